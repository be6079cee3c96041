using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// Finds the floats that sums, products, maxima and lookups compute from integers and fractions. Each becomes an integer over a
/// divisor, with the integer form of its definition.
/// </summary>
internal sealed class ExactDefinitions(FloatWorkspace workspace)
{
    /// <summary>Takes the constraints on floats, and leaves a null for each that it has restated.</summary>
    public void Apply(Constraint?[] constraints, ILookup<int, int> occurrences, int[] floats)
    {
        foreach (int variable in floats)
            if (workspace.Domains[variable] is { IsSingleton: true } domain) workspace.Images[variable] = new(Affine.Constant(domain.Min.Value));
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
        if (Fractions.CommonDenominator(operands.Select(x => x.IsConstant ? x.Value : 1 / x.Divisor)) is not { } divisor
            || Array.Exists(operands, x => divisor * workspace.Magnitude(x) > FloatWorkspace.LargestWhole))
            return null;
        return (Array.ConvertAll(operands, x => x.IsConstant ? Affine.Constant((long)Math.Round(x.Value * divisor))
            : x.Divisor == divisor ? x.Operand
            : workspace.Total(new WholeSum([(long)Math.Round(divisor / x.Divisor)], [x.Operand], divisor))), divisor);
    }

    private Constraint Simplify(FloatFunction function)
    {
        var (x, y) = (workspace.Resolve(function.Left), workspace.Resolve(function.Right));
        return function.Operation switch
        {
            FloatOperation.Power when y is { IsConstant: true, Value: 2 } =>
                Simplify(function with { Operation = FloatOperation.Times, Right = function.Left }),
            FloatOperation.Times when x.IsConstant || y.IsConstant => new FloatSum(
                [x.IsConstant ? new(y, x.Value) : new(x, y.Value), new(function.Result, -1)], FloatRelation.Equal, 0)
            { Line = function.Line },
            _ => function,
        };
    }

    private (Real Defined, Real Image)? Define(Constraint constraint) => constraint switch
    {
        FloatSum { Relation: FloatRelation.Equal, IsUnconditional: true } equation => Solve(workspace.Resolve(equation)),
        FloatFunction { Operation: FloatOperation.Times } product when IsOpen(product.Result) => Multiply(product),
        FloatMaximum(var operands, var result) when IsOpen(result) && Align(operands) is var (whole, divisor) =>
            (result, Choose(whole, divisor, chosen => new Maximum(whole, chosen))),
        FloatElement(var index, var entries, var result) when IsOpen(result) && Align(entries) is var (whole, divisor) =>
            (result, Choose(whole, divisor, chosen => new Element(index, whole, chosen))),
        _ => null,
    };

    private bool IsOpen(Real x) => FloatWorkspace.IsContinuous(workspace.Resolve(x));

    private (Real, Real)? Solve(FloatSum equation)
    {
        if (Array.FindAll(equation.Terms, term => term.Operand.IsOrdinal) is not [var (defined, coefficient)]) return null;
        FloatTerm[] others =
            [.. equation.Terms.Where(term => !term.Operand.IsOrdinal)
                .Select(term => term with { Coefficient = -term.Coefficient / coefficient })];
        double constant = equation.Constant / coefficient;
        if (others.Length == 0) return double.IsFinite(constant) ? (defined, Real.Constant(constant)) : null;
        if (others is [{ Coefficient: 1 } same] && constant == 0) return (defined, same.Operand);
        if (workspace.MakeWhole(others, constant) is not { } sum) return null;
        return (defined, new Real(workspace.Total(sum, (long)Math.Round(constant * sum.Divisor)), sum.Divisor));
    }

    private (Real, Real)? Multiply(FloatFunction product)
    {
        var (x, y) = (workspace.Resolve(product.Left), workspace.Resolve(product.Right));
        double divisor = x.Divisor * y.Divisor, magnitude = Math.Ceiling(divisor * workspace.Magnitude(x) * workspace.Magnitude(y));
        if (x.IsOrdinal || y.IsOrdinal || Math.Max(divisor, magnitude) > FloatWorkspace.LargestWhole) return null;
        var result = workspace.NewVariable(IntSet.Range(-(long)magnitude, (long)magnitude));
        workspace.Constraints.Add(new Arithmetic(Operation.Times, x.Operand, y.Operand, result));
        return (product.Result, new Real(result, divisor));
    }

    /// <summary>A new integer that a constraint makes equal to one of some operands.</summary>
    private Real Choose(Affine[] operands, double divisor, Func<Affine, Constraint> constrain)
    {
        var result = workspace.NewVariable(operands.Length == 0 ? IntSet.Boolean : IntSet.Range(
            operands.Min(x => x.MinOver(workspace.Domains[x.Variable])),
            operands.Max(x => x.MaxOver(workspace.Domains[x.Variable]))));
        workspace.Constraints.Add(constrain(result));
        return new Real(result, divisor);
    }

    /// <summary>Passes the variable's domain on to its image.</summary>
    private void Adopt(int variable, Real image)
    {
        workspace.Images[variable] = image;
        var allowed = FloatWorkspace.ValuesWithin(image, workspace.Domains[variable], Tolerances.Slack, floor: 1);
        workspace.Constraints.Add(new Membership(image.Operand, allowed));
    }
}
