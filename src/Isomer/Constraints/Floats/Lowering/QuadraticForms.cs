using Isomer.Collections;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// Completes the squares. If the products in a sum make up a convex or concave function, it adds that they amount to a
/// sum of squares. Tangents enclose a square at once, where products need branching.
/// </summary>
internal sealed class QuadraticForms(FloatWorkspace workspace, Affine cost)
{
    // Up to this size, the rounding errors of the factorisation stay below the slack of a sum.
    private const int MostVariables = 100;

    // Multiplying sums out gives terms far larger than the products, so it takes a well-conditioned form.
    private const double LeastExpandedPivot = 1e-3;

    private static readonly Real One = Real.Constant(1);

    // For a variable, the number of the product that it is the result of, and a sum that it equals.
    private readonly Dictionary<int, int> products = [];
    private readonly Dictionary<int, FloatTerm[]> definitions = [];
    private readonly Dictionary<int, int> uses = [];

    public void Apply()
    {
        var constraints = workspace.Constraints;
        foreach (var (index, constraint) in constraints.Index())
        {
            if (constraint is not FloatFunction(FloatOperation.Times, var left, var right, var result)) continue;
            if (left.IsConstant || right.IsConstant || !FloatWorkspace.IsContinuous(result)) continue;
            products.TryAdd(result.Operand.Variable, index);
        }
        if (products.Count == 0) return;
        List<int> scope = [];
        foreach (var constraint in constraints)
        {
            if (constraint is FloatSum { Relation: FloatRelation.Equal, IsUnconditional: true } equation)
                Define(equation);
            if (constraint is Linear { Relation: Relation.Equal, IsUnconditional: true } alias) Define(alias);
            constraint.CollectVariables(scope);
            foreach (int variable in scope.Where(products.ContainsKey))
                uses[variable] = uses.GetValueOrDefault(variable) + 1;
        }
        foreach (var sum in constraints.OfType<FloatSum>().ToArray())
        {
            var terms = Array.FindAll(sum.Terms, term => products.ContainsKey(VariableOf(term)));
            if (Array.TrueForAll(terms, IsSquare)) continue;
            // The factors as they stand keep the numbers small, so they are multiplied out only if that is not enough.
            var forms = Forms(Array.ConvertAll(terms, AsStated));
            var expanded = forms.Exists(form => form.Squares is null) ? Forms(Array.ConvertAll(terms, Expanded)) : [];
            if (expanded.Count > 0 && expanded.TrueForAll(form => form.Squares?.LeastPivot >= LeastExpandedPivot))
                forms = expanded;
            foreach (var form in forms) Add(form, sum);
        }
    }

    private static int VariableOf(FloatTerm term) => term.Operand.Operand.Variable;

    private static FloatTerm[] Scaled(IEnumerable<FloatTerm> terms, double factor) =>
        [.. terms.Select(term => term with { Coefficient = factor * term.Coefficient })];

    private static FloatTerm[] Itself(Real x) => [x.Operand.Scale < 0 ? new(-x, -1) : new(x, 1)];

    /// <summary>The factor that turns the second sum into the first, if there is one.</summary>
    private static double? Ratio(FloatTerm[] first, FloatTerm[] second)
    {
        double ratio = first[0].Coefficient / second[0].Coefficient;
        bool Matches(FloatTerm a, FloatTerm b) => a.Operand == b.Operand
            && Math.Abs(a.Coefficient - (ratio * b.Coefficient)) <= Tolerances.Data * Math.Abs(a.Coefficient);
        return first.Length == second.Length && first.Zip(second, Matches).All(matches => matches) ? ratio : null;
    }

    private static Real[] VariablesOf(IEnumerable<Part> parts) =>
        [.. parts.SelectMany(part => part.Left.Concat(part.Right), (_, term) => term.Operand).Except([One])];

    private static Dictionary<Real, int> Number(IEnumerable<Real> operands) =>
        operands.Index().ToDictionary(entry => entry.Item, entry => entry.Index);

    /// <summary>A form for each group of parts that shares no variable with another.</summary>
    private static List<Form> Forms(Part[] parts)
    {
        var numbers = Number(VariablesOf(parts));
        var sets = new DisjointSets(numbers.Count);
        foreach (var part in parts)
            foreach (var x in VariablesOf([part])) sets.Join(numbers[x], numbers[part.Left[0].Operand]);
        return [.. parts.GroupBy(part => sets.Find(numbers[part.Left[0].Operand])).Select(group => FormOf([.. group]))];
    }

    private static Form FormOf(Part[] parts)
    {
        Real[] operands = [.. VariablesOf(parts), One];
        if (operands.Length > MostVariables + 1) return new(parts, operands, 1, null);
        var numbers = Number(operands);
        double[][] matrix = Array.ConvertAll(operands, _ => new double[operands.Length]);
        foreach (var part in parts)
        {
            foreach (var (x, first) in part.Left)
            {
                foreach (var (y, second) in part.Right)
                {
                    matrix[numbers[x]][numbers[y]] += first * second / 2;
                    matrix[numbers[y]][numbers[x]] += first * second / 2;
                }
            }
        }
        int sign = matrix[0][0] < 0 ? -1 : 1;
        double[][] signed = Array.ConvertAll(matrix, row => Array.ConvertAll(row, entry => sign * entry));
        return new(parts, operands, sign, SumOfSquares.Of(signed));
    }

    private static bool IsModerate(double factor) =>
        Math.Abs(factor) is 0 or (>= 1 / Limits.FloatFactor and <= Limits.FloatFactor);

    /// <summary>Flattening declares the result of a sum after its terms.</summary>
    private void Define(FloatSum equation)
    {
        var result = equation.Terms.MaxBy(VariableOf);
        if (!result.Operand.IsOrdinal || equation.Terms.Length < 2 || equation.Terms.Length > MostVariables) return;
        FloatTerm[] constant = equation.Constant == 0 ? [] : [new(One, -equation.Constant)];
        var others = equation.Terms.Except([result]).OrderBy(VariableOf).Concat(constant);
        definitions.TryAdd(VariableOf(result), Scaled(others, -1 / result.Coefficient));
    }

    /// <summary>Lowering states on their ordinals that two floats are equal.</summary>
    private void Define(Linear alias)
    {
        if (alias.Constant != 0 || alias.Terms is not [var x, var y]) return;
        if (Math.Abs(x.Coefficient) != 1 || Math.Abs(y.Coefficient) != 1) return;
        if (x.Variable < y.Variable) (x, y) = (y, x);
        definitions.TryAdd(x.Variable, [new(new Real(Affine.Of(y.Variable)), -x.Coefficient * y.Coefficient)]);
    }

    private FloatFunction ProductOf(FloatTerm term) => (FloatFunction)workspace.Constraints[products[VariableOf(term)]];

    private bool IsSquare(FloatTerm term) => ProductOf(term).Left == ProductOf(term).Right;

    private FloatTerm[] SumFor(Real x) => x.IsOrdinal && definitions.TryGetValue(x.Operand.Variable, out var sum)
        ? Scaled(sum, x.Operand.Scale)
        : Itself(x);

    private FloatTerm[] MultipleFor(Real x) => SumFor(x) is [var only] ? [only] : Itself(x);

    /// <summary>
    /// Flattening reads 3 · (x - y) · (x - y) as a product of two variables, of which one is a multiple.
    /// </summary>
    private Part AsStated(FloatTerm term)
    {
        var product = ProductOf(term);
        var right = MultipleFor(product.Right);
        double? ratio = Ratio(SumFor(product.Left), SumFor(product.Right));
        return PartOf(term, ratio is { } factor ? Scaled(right, factor) : MultipleFor(product.Left), right);
    }

    private Part Expanded(FloatTerm term) => PartOf(term, SumFor(ProductOf(term).Left), SumFor(ProductOf(term).Right));

    private Part PartOf(FloatTerm term, FloatTerm[] left, FloatTerm[] right) =>
        new(term, Scaled(left, term.Coefficient * ProductOf(term).Result.Operand.Scale), right);

    /// <summary>States that the squares are at most the products, or for a concave form their negation.</summary>
    private void Add(Form form, FloatSum sum)
    {
        if (form.Squares is not var (squares, rest, _)) return;
        if (Array.TrueForAll(form.Parts, part => IsSquare(part.Term))) return;
        if (!squares.SelectMany(square => square.Row.Append(square.Weight)).Concat(rest).All(IsModerate)) return;
        List<FloatTerm> terms = [.. Scaled(form.Parts.Select(part => part.Term), -form.Sign), .. TermsOf(rest)];
        foreach (var (weight, row) in squares)
        {
            var root = Total(TermsOf(row));
            var square = NewFloat();
            workspace.Constraints.Add(new FloatFunction(FloatOperation.Times, root, root, square));
            terms.Add(new FloatTerm(square, weight));
        }
        workspace.Constraints.Add(workspace.Resolve(new FloatSum([.. terms], FloatRelation.AtMost, 0)));

        if (!PressesDown(sum, form.Sign)) return;
        // A product's own definition is one of its uses.
        foreach (var part in form.Parts.Where(part => uses[VariableOf(part.Term)] == 2))
            workspace.Constraints[products[VariableOf(part.Term)]] = ProductOf(part.Term) with { IsEnclosed = true };

        FloatTerm[] TermsOf(double[] row) =>
            [.. form.Operands.Zip(row, (x, factor) => new FloatTerm(x, factor)).Where(term => term.Coefficient != 0)];
    }

    /// <summary>Whether a sum, times a sign, only gains by terms that are smaller.</summary>
    private bool PressesDown(FloatSum sum, int sign) => sum.Relation != FloatRelation.Equal
        ? sign > 0
        : sum.Terms.Any(term => VariableOf(term) == cost.Variable && sign * term.Coefficient * cost.Scale < 0);

    private Real Total(FloatTerm[] terms)
    {
        if (terms is [{ Coefficient: 1 } only]) return only.Operand;
        var total = NewFloat();
        workspace.Constraints.Add(workspace.Resolve(new FloatSum([.. terms, new(total, -1)], FloatRelation.Equal, 0)));
        return total;
    }

    private Real NewFloat()
    {
        var x = workspace.NewVariable(Ordinals.All);
        workspace.NewFloats.Add(x.Variable);
        return new Real(x);
    }

    /// <summary>A term of a sum, which equals the product of two sums. Each starts with a variable.</summary>
    private sealed record Part(FloatTerm Term, FloatTerm[] Left, FloatTerm[] Right);

    /// <summary>Parts whose total, times the sign, is a sum of squares in the operands, if it is convex.</summary>
    private sealed record Form(Part[] Parts, Real[] Operands, int Sign, SumOfSquares? Squares);
}
