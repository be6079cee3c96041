namespace Isomer.Lp.Simplex;

/// <summary>
/// Makes a solution accurate in the caller's terms, by iterative refinement and ever tighter tolerances.
/// </summary>
internal sealed class Refinement(ProgramData data, Tableau tableau, SimplexDriver driver, Effort effort)
{
    /// <summary>The violation of a row that is accepted, relative to 1 + Σ |terms|.</summary>
    private const double AcceptedViolation = 5e-11;

    private readonly Snapshot start = new();

    public bool Run(long workLimit, CancellationToken cancellation)
    {
        effort.Allow(long.MaxValue, workLimit, cancellation);
        if (!Solve()) return false;
        driver.Save(start);

        // Tolerances near the rounding errors may be out of reach, which must not take long to find out.
        effort.LimitIterations(1000 + 2L * tableau.Rows);
        double primalTolerance = tableau.PrimalTolerance, dualTolerance = tableau.DualTolerance;
        tableau.IsRefining = true;
        tableau.DualTolerance = Math.Min(dualTolerance, 1e-9);
        bool accurate = Tighten();
        tableau.DualTolerance = dualTolerance;
        if (!accurate)
        {
            driver.Restore(start);
            tableau.PrimalTolerance = primalTolerance;
            driver.Invalidate();
            effort.LimitIterations(1000 + 2L * tableau.Rows);
            accurate = Solve() && ClampAndMeasure() <= AcceptedViolation;
        }
        tableau.IsRefining = false;
        tableau.PrimalTolerance = primalTolerance;
        if (!accurate) driver.Restore(start);
        driver.Invalidate();
        return accurate;
    }

    private bool Tighten()
    {
        foreach (double tolerance in (ReadOnlySpan<double>)[1e-9, 1e-11, 1e-13, 1e-15])
        {
            tableau.PrimalTolerance = Math.Min(tableau.PrimalTolerance, tolerance);
            driver.Recompute();
            if (!Solve()) return false;
            if (ClampAndMeasure() <= AcceptedViolation) return true;
        }
        return false;
    }

    private bool Solve() => driver.Solve(double.PositiveInfinity) is LpStatus.Optimal or LpStatus.Unbounded;

    /// <summary>Moves the columns into their bounds, and returns the largest relative violation of a row.</summary>
    private double ClampAndMeasure()
    {
        for (int column = 0; column < tableau.Columns; column++)
        {
            tableau.Value[column] = Math.Clamp(tableau.Value[column], tableau.Lower[column], tableau.Upper[column]);
        }
        double largest = 0;
        for (int row = 0; row < tableau.Rows; row++)
        {
            double activity = 0, magnitude = 0;
            for (int k = data.RowStart[row]; k < data.RowStart[row + 1]; k++)
            {
                int column = data.Entries.Indices[k];
                double term = data.Entries.Values[k] * (tableau.Value[column] * tableau.Scaling.ColumnFactors[column]);
                activity += term;
                magnitude += Math.Abs(term);
            }
            double violation = Math.Max(data.Rows.Lower[row] - activity, activity - data.Rows.Upper[row]);
            largest = Math.Max(largest, violation / (1 + magnitude));
        }
        effort.Ticks += 3L * (data.Entries.Count + tableau.Variables);
        return largest;
    }
}
