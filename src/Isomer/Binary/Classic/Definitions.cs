using Isomer.Modeling;

namespace Isomer.Binary.Classic;

/// <summary>
/// The variables that flattening introduced for the parts of an expression. Each is the last variable of a constraint that
/// computes it, and depends in the end on at most two others, its roots.
/// </summary>
internal sealed class Definitions
{
    private readonly Constraint?[] definers;
    private readonly int[][] roots;
    private readonly List<int> scope = [];

    public Definitions(Model model)
    {
        definers = new Constraint?[model.Domains.Length];
        foreach (var constraint in model.Constraints)
        {
            constraint.CollectVariables(scope);
            int last = scope.DefaultIfEmpty().Max();
            if (last != 0 && scope.Count(variable => variable == last) == 1 && Computes(constraint, last, model))
                definers[last] ??= constraint;
        }
        roots = new int[definers.Length][];
        roots[0] = [];
        for (int variable = 1; variable < definers.Length; variable++)
        {
            roots[variable] = [];
            if (definers[variable] is { } definer && RootsOf(definer) is { Length: 1 or 2 } found) roots[variable] = found;
            else (definers[variable], roots[variable]) = (null, [variable]);
        }
    }

    public bool IsDefined(int variable) => definers[variable] is not null;

    public int[] RootsOf(int variable) => roots[variable];

    public int[] RootsOf(Constraint constraint)
    {
        constraint.CollectVariables(scope);
        return [.. scope.SelectMany(variable => roots[variable]).Distinct().Order()];
    }

    /// <summary>Computes a defined variable from earlier ones. Where there is no such value, its definition is left violated.</summary>
    public void Evaluate(int variable, long[] values)
    {
        var definer = definers[variable]!;
        values[variable] = 0;
        values[variable] = definer switch
        {
            Reifiable { IsUnconditional: false } or Parity => SolutionChecker.Holds(definer, values) ? 0 : 1,
            Linear linear => SolveFor(linear, values),
            Maximum maximum => Invert(maximum.Result, maximum.Operands.Max(operand => operand.ValueIn(values))),
            Element element =>
                Invert(element.Result,
                    element.Entries[Math.Clamp(element.Index.ValueIn(values), 1, element.Entries.Length) - 1].ValueIn(values)),
            Arithmetic product =>
                Invert(product.Result, IntMath.SaturatingProduct(product.Left.ValueIn(values), product.Right.ValueIn(values))),
            _ => LookUp((Table)definer, values),
        };
    }

    private static bool Computes(Constraint constraint, int last, Model model) => constraint switch
    {
        Reifiable { IsUnconditional: false } reified =>
            reified.IsEquivalence && reified.Guard.Variable == last && model.Domains[last].IsBoolean,
        Parity => model.Domains[last].IsBoolean,
        Linear linear => linear.Relation == Relation.Equal,
        Maximum maximum => maximum.Result.Variable == last,
        Element element => element.Result.Variable == last,
        Arithmetic arithmetic => arithmetic.Operation == Operation.Times && arithmetic.Result.Variable == last,
        Table table => table.Operands[^1].Variable == last && IsFunctional(table),
        _ => false,
    };

    private static bool IsFunctional(Table table)
    {
        // Rows that differ in the last column alone are as a rule next to each other, which spares most tables the full test.
        for (int row = 1; row < table.RowCount; row++)
            if (table.Row(row)[..^1].SequenceEqual(table.Row(row - 1)[..^1])) return false;
        return table.Cells.Chunk(table.Operands.Length).DistinctBy(row => string.Join(' ', row[..^1])).Count() == table.RowCount;
    }

    private static long Invert(Affine result, long value) => (value - result.Offset) / result.Scale;

    private static long SolveFor(Linear linear, long[] values)
    {
        var rest = linear.Constant;
        foreach (var (variable, coefficient) in linear.Terms) rest -= Math.BigMul(coefficient, values[variable]);
        return IntMath.Saturate(rest / linear.Terms.MaxBy(term => term.Variable).Coefficient);
    }

    private static long LookUp(Table table, long[] values)
    {
        long[] key = Array.ConvertAll(table.Operands[..^1], operand => operand.ValueIn(values));
        for (int row = 0; row < table.RowCount; row++)
            if (table.Row(row)[..^1].SequenceEqual(key)) return Invert(table.Operands[^1], table.Row(row)[^1]);
        return 0;
    }
}
