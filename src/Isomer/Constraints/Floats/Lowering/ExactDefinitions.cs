using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// Finds the floats that sums, products, maxima and lookups compute from integers and fractions. Each becomes an
/// integer over a divisor, with the integer form of its definition.
/// </summary>
internal sealed class ExactDefinitions(FloatWorkspace workspace)
{
    /// <summary>Takes the constraints on floats, and leaves a null for each that it has restated.</summary>
    public void Apply(Constraint?[] constraints, ILookup<int, int> occurrences, int[] floats)
    {
        foreach (int variable in floats)
        {
            var domain = workspace.Domains[variable];
            if (domain.IsSingleton) workspace.Images[variable] = new Real(Affine.Constant(domain.Min.Value));
        }
        Queue<int> due = new(Enumerable.Range(0, constraints.Length));
        bool[] isDue = Array.ConvertAll(constraints, _ => true);
        while (due.TryDequeue(out int index))
        {
            isDue[index] = false;
            if (constraints[index] is FloatFunction function) constraints[index] = Simplify(function);
            if (constraints[index] is not { } constraint || Define(constraint) is not var (defined, image)) continue;
            constraints[index] = null;
            Adopt(defined.Operand.Variable, defined.Operand.Scale > 0 ? image : -image);
            foreach (int next in occurrences[defined.Operand.Variable].Where(next => !isDue[next]))
            {
                isDue[next] = true;
                due.Enqueue(next);
            }
        }
    }

    /// <summary>The operands as integers over one divisor, or null if they have none.</summary>
    public (Affine[] Operands, double Divisor)? Align(Real[] operands)
    {
        operands = Array.ConvertAll(operands, workspace.Resolve);
        if (Array.Exists(operands, FloatWorkspace.IsContinuous)) return null;
        var units = operands.Select(x => x.IsConstant ? x.Value : 1 / x.Divisor);
        if (Fractions.CommonDenominator(units) is not { } divisor) return null;
        if (Array.Exists(operands, x => divisor * workspace.Magnitude(x) > FloatWorkspace.LargestWhole)) return null;
        return (Array.ConvertAll(operands, x => Numerator(x, divisor)), divisor);
    }

    private Affine Numerator(Real x, double divisor)
    {
        if (x.IsConstant) return Affine.Constant((long)Math.Round(x.Value * divisor));
        if (x.Divisor == divisor) return x.Operand;
        return workspace.Total(new WholeSum([(long)Math.Round(divisor / x.Divisor)], [x.Operand], divisor));
    }

    /// <summary>Turns a square into a product, and a product with a constant into a sum.</summary>
    private Constraint Simplify(FloatFunction function)
    {
        var x = workspace.Resolve(function.Left);
        var y = workspace.Resolve(function.Right);
        if (function.Operation == FloatOperation.Power && y is { IsConstant: true, Value: 2 })
            return Simplify(function with { Operation = FloatOperation.Times, Right = function.Left });
        if (function.Operation != FloatOperation.Times || !(x.IsConstant || y.IsConstant)) return function;
        var multiple = x.IsConstant ? new FloatTerm(y, x.Value) : new FloatTerm(x, y.Value);
        return new FloatSum([multiple, new(function.Result, -1)], FloatRelation.Equal, 0) { Line = function.Line };
    }

    private (Real Defined, Real Image)? Define(Constraint constraint) => constraint switch
    {
        FloatSum { Relation: FloatRelation.Equal, IsUnconditional: true } equation =>
            Solve(workspace.Resolve(equation)),
        FloatFunction { Operation: FloatOperation.Times } product when IsOpen(product.Result) => Multiply(product),
        FloatMaximum(var operands, var result) =>
            Choose(operands, result, (whole, chosen) => new Maximum(whole, chosen)),
        FloatElement(var index, var entries, var result) =>
            Choose(entries, result, (whole, chosen) => new Element(index, whole, chosen)),
        _ => null,
    };

    private bool IsOpen(Real x) => FloatWorkspace.IsContinuous(workspace.Resolve(x));

    private (Real, Real)? Solve(FloatSum equation)
    {
        var continuous = Array.FindAll(equation.Terms, term => term.Operand.IsOrdinal);
        if (continuous is not [var (defined, coefficient)]) return null;
        var whole = Array.FindAll(equation.Terms, term => !term.Operand.IsOrdinal);
        var others = Array.ConvertAll(whole, term => term with { Coefficient = -term.Coefficient / coefficient });
        double constant = equation.Constant / coefficient;
        if (others.Length == 0) return double.IsFinite(constant) ? (defined, Real.Constant(constant)) : null;
        if (others is [{ Coefficient: 1 } same] && constant == 0) return (defined, same.Operand);
        if (workspace.MakeWhole(others, constant) is not { } sum) return null;
        return (defined, new Real(workspace.Total(sum, (long)Math.Round(constant * sum.Divisor)), sum.Divisor));
    }

    private (Real, Real)? Multiply(FloatFunction product)
    {
        var x = workspace.Resolve(product.Left);
        var y = workspace.Resolve(product.Right);
        double divisor = x.Divisor * y.Divisor;
        double magnitude = Math.Ceiling(divisor * workspace.Magnitude(x) * workspace.Magnitude(y));
        if (x.IsOrdinal || y.IsOrdinal || Math.Max(divisor, magnitude) > FloatWorkspace.LargestWhole) return null;
        var result = workspace.NewVariable(IntSet.Range(-(long)magnitude, (long)magnitude));
        workspace.Constraints.Add(new Arithmetic(Operation.Times, x.Operand, y.Operand, result));
        return (product.Result, new Real(result, divisor));
    }

    /// <summary>Defines a float by a new integer that a constraint makes equal to one of some choices.</summary>
    private (Real, Real)? Choose(Real[] choices, Real defined, Func<Affine[], Affine, Constraint> constrain)
    {
        if (!IsOpen(defined) || Align(choices) is not var (operands, divisor)) return null;
        var domain = operands.Length == 0
            ? IntSet.Boolean
            : IntSet.Range(operands.Min(workspace.Min), operands.Max(workspace.Max));
        var result = workspace.NewVariable(domain);
        workspace.Constraints.Add(constrain(operands, result));
        return (defined, new Real(result, divisor));
    }

    /// <summary>Passes the variable's domain on to its image.</summary>
    private void Adopt(int variable, Real image)
    {
        workspace.Images[variable] = image;
        var allowed = FloatWorkspace.ValuesWithin(image, workspace.Domains[variable], Tolerances.Slack, floor: 1);
        workspace.Constraints.Add(new Membership(image.Operand, allowed));
    }
}
