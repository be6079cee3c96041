using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>What the estimators share: bounds as premises, and rows that are rounded outward.</summary>
internal static class Estimates
{
    /// <summary>Coefficients beyond this, or below its inverse, would cost the simplex method its accuracy.</summary>
    public const double LargestSlope = 1e9;

    private const double LeastViolation = 1e-9;

    public static ColumnOperand Negated(this ColumnOperand x) => new(x.Column, -x.Scale, -x.Offset);

    /// <summary>The least value within the present bounds.</summary>
    public static double Min(this ColumnOperand x, RelaxedProgram program) =>
        x.ValueIn(x.Scale > 0 ? program.Lower : program.Upper);

    public static double Max(this ColumnOperand x, RelaxedProgram program) => -x.Negated().Min(program);

    /// <summary>The least value in any solution that is still wanted.</summary>
    public static double RootMin(this ColumnOperand x, RelaxedProgram program) =>
        x.ValueIn(x.Scale > 0 ? program.RootLower : program.RootUpper);

    /// <summary>
    /// The row Σ weight · operand ≤ limit, if the optimum violates it and its numbers are moderate.
    /// </summary>
    /// <param name="program">The program.</param>
    /// <param name="terms">The weights and operands.</param>
    /// <param name="limit">The limit.</param>
    /// <param name="magnitude">The size of the numbers that the limit was computed from.</param>
    /// <param name="floors">The operands on whose present lower bounds the row rests.</param>
    public static Row? IfViolated(
        RelaxedProgram program,
        ReadOnlySpan<(double Weight, ColumnOperand Operand)> terms,
        double limit,
        double magnitude,
        params ReadOnlySpan<ColumnOperand> floors)
    {
        double activity = 0;
        foreach (var (weight, x) in terms)
        {
            if (Math.Abs(weight) is not (0 or (>= 1 / LargestSlope and <= LargestSlope))) return null;
            activity += weight * (x.ValueIn(program.Values) - x.Offset);
            limit -= weight * x.Offset;
            magnitude += Math.Abs(weight * x.Offset);
        }
        limit += Tolerances.Slack * magnitude;
        bool isViolated = activity - limit > LeastViolation * Math.Max(0.1, Math.Abs(limit));
        if (!isViolated || !(Math.Abs(limit) < Column.FloatLimit)) return null;

        OrderedDictionary<int, double> merged = [];
        foreach (var (weight, x) in terms)
        {
            if (x.Column < 0 || weight == 0) continue;
            merged[x.Column] = merged.GetValueOrDefault(x.Column) + (weight * x.Scale);
        }
        if (merged.Count == 0 || merged.ContainsValue(0)) return null;
        List<RowPremise> premises = [];
        foreach (var (column, scale, _) in floors)
        {
            if (column < 0) continue;
            premises.Add(scale > 0 ? new(column, 1, program.Lower[column]) : new(column, -1, -program.Upper[column]));
        }
        return new Row([.. merged.Keys], [.. merged.Values], double.NegativeInfinity, limit)
        {
            Kind = RowKind.Global,
            Premises = [.. premises],
        };
    }
}
