using Isomer.Collections;
using Isomer.Lp.Simplex;

namespace Isomer.Lp;

/// <summary>
/// Proposes sums of rows for rounding, by Marchand and Wolsey's heuristic: from one tight row on, each further row
/// cancels the wide variable that is furthest from its bounds. A variable bound, such as x ≤ M · y, counts as a bound.
/// </summary>
internal sealed class RowAggregation
{
    private const double Tolerance = 1e-6;
    private const int MostRows = 6;

    private readonly RelaxedProgram program;
    private readonly IRounding rounding;

    // For each wide column, the rows that could cancel it, and the tightest of its variable bounds.
    private readonly Dictionary<int, List<(int Row, double Coefficient)>> occurrences = [];
    private readonly Dictionary<int, (int Row, double Coefficient, double Distance)> variableBounds = [];
    private readonly Dictionary<int, double> wideWeights = [];
    private readonly List<Entry> multipliers = [], withBounds = [];
    private readonly double[] slacks;

    public RowAggregation(RelaxedProgram program, IRounding rounding)
    {
        this.program = program;
        this.rounding = rounding;
        slacks = new double[program.Rows.Count];
        for (int number = 0; number < slacks.Length; number++)
        {
            var row = program.Rows[number];
            double activity = program.RowActivity(number);
            bool isUsable = !row.IsConditional && (!row.IsCut || row.Kind == RowKind.ImpliedBound);
            slacks[number] = isUsable ? Math.Min(row.Upper - activity, activity - row.Lower) : double.PositiveInfinity;
            if (isUsable) Index(number, row);
        }
    }

    public void Separate(List<Row> cuts, SplitMix random, long workLimit)
    {
        long end = program.Work + workLimit;
        foreach (int start in random.Sample(slacks.Length, slacks.Length))
        {
            if (program.Work > end) break;
            var row = program.Rows[start];
            if (slacks[start] > 0.1 * row.Norm || row.IsCut || IsVariableBound(row)) continue;
            multipliers.Clear();
            wideWeights.Clear();
            Add(start, 1);
            // A longer sum often gives a deeper cut, so each length is tried.
            do Round(cuts);
            while (multipliers.Count < MostRows && TryCancel());
        }
    }

    private bool IsWide(int column) =>
        !program.Relaxation.Columns[column].IsWhole || program.RootUpper[column] - program.RootLower[column] > 1;

    private bool IsVariableBound(Row row) => row.Columns is [var a, var b] && IsWide(a) != IsWide(b);

    private double DistanceToSimpleBound(int column) =>
        Math.Min(
            program.Values[column] - program.RootLower[column], program.RootUpper[column] - program.Values[column]);

    private void Index(int number, Row row)
    {
        program.Charge(1 + (row.Columns.Length / 2));
        for (int i = 0; i < row.Columns.Length; i++)
        {
            int column = row.Columns[i];
            double coefficient = row.Coefficients[i];
            if (!IsWide(column)) continue;
            if (IsVariableBound(row))
            {
                double distance = slacks[number] / Math.Abs(coefficient);
                bool isTighter = !variableBounds.TryGetValue(column, out var known) || distance < known.Distance;
                if (isTighter && distance <= DistanceToSimpleBound(column) + Tolerance)
                    variableBounds[column] = (number, coefficient, distance);
            }
            else if (DistanceToSimpleBound(column) > Tolerance)
            {
                if (!occurrences.TryGetValue(column, out var rows)) occurrences[column] = rows = [];
                rows.Add((number, coefficient));
            }
        }
    }

    private void Add(int number, double multiplier)
    {
        multipliers.Add(new Entry(number, multiplier));
        var row = program.Rows[number];
        program.Charge(row.Columns.Length);
        for (int i = 0; i < row.Columns.Length; i++)
        {
            int column = row.Columns[i];
            if (IsWide(column))
                wideWeights[column] = wideWeights.GetValueOrDefault(column) + (multiplier * row.Coefficients[i]);
        }
    }

    private bool TryCancel()
    {
        var best = (Row: -1, Multiplier: 0.0, Distance: Tolerance);
        foreach (var (column, weight) in wideWeights)
        {
            if (Math.Abs(weight) < Tolerance || !occurrences.TryGetValue(column, out var rows)) continue;
            double distance = variableBounds.TryGetValue(column, out var bound)
                ? bound.Distance
                : DistanceToSimpleBound(column);
            if (distance <= best.Distance) continue;
            program.Charge(2 * rows.Count);
            var (row, coefficient) = rows
                .Where(entry => !multipliers.Exists(used => used.Index == entry.Row))
                .DefaultIfEmpty((-1, 0))
                .MinBy(entry => entry.Item1 < 0 ? default : Merit(entry.Item1));
            if (row >= 0) best = (row, -weight / coefficient, distance);
        }
        if (best.Row >= 0) Add(best.Row, best.Multiplier);
        return best.Row >= 0;
    }

    /// <summary>Tight rows first, and of those the short ones.</summary>
    private (double, int) Merit(int row) =>
        (Math.Max(Tolerance, slacks[row] / program.Rows[row].Norm), program.Rows[row].Columns.Length);

    /// <summary>
    /// Rounds the sum with its variable bounds substituted, and also without those of variables at a simple bound.
    /// </summary>
    private void Round(List<Row> cuts)
    {
        int tried = -1;
        foreach (bool takesAll in (ReadOnlySpan<bool>)[false, true])
        {
            withBounds.Clear();
            withBounds.AddRange(multipliers);
            foreach (var (column, weight) in wideWeights)
            {
                if (Math.Abs(weight) < Tolerance || !variableBounds.TryGetValue(column, out var bound)) continue;
                if (takesAll || DistanceToSimpleBound(column) > Tolerance)
                    withBounds.Add(new Entry(bound.Row, -weight / bound.Coefficient));
            }
            if (withBounds.Count == tried) return;
            tried = withBounds.Count;
            if (rounding.Round([.. withBounds], divisorColumn: -1, RowKind.Mir) is { } cut) cuts.Add(cut);
        }
    }
}
