namespace Isomer.Lp;

/// <summary>
/// Gomory's mixed-integer cuts: the rounding of the tableau's rows whose variables are the most fractional.
/// </summary>
internal static class GomoryCuts
{
    private const double LeastFraction = 0.01;

    public static void Separate(
        RelaxedProgram program, IRounding rounding, List<Row> cuts, Tuning tuning, long workLimit)
    {
        List<(double Fraction, int Position)> candidates = [];
        for (int position = 0; position < program.Rows.Count; position++)
        {
            int column = program.BasicColumn(position);
            if (column < 0 || !program.Relaxation.Columns[column].IsWhole) continue;
            double fraction = Math.Abs(program.Values[column] - Math.Round(program.Values[column]));
            if (fraction >= LeastFraction) candidates.Add((fraction, position));
        }

        // Dense rows slow every later pivot down.
        double longest = tuning.LongestGomoryCut + (tuning.GomoryDensity * program.Live.Length);
        long end = program.Work + workLimit;
        foreach (var (_, position) in candidates.OrderDescending().Take(tuning.CutsPerRound))
        {
            if (program.Work > end) break;
            var cut = rounding.Round(program.InverseRow(position), program.BasicColumn(position), RowKind.Gomory);
            if (cut is not null && cut.Columns.Length <= longest) cuts.Add(cut);
        }
    }
}
