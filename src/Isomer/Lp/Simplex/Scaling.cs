namespace Isomer.Lp.Simplex;

/// <summary>
/// Powers of two, which cause no rounding, that bring the coefficients near 1. The scaled coefficient is the row's
/// factor times the coefficient times the column's factor.
/// </summary>
internal sealed class Scaling(ProgramData data, Effort effort)
{
    private const int Passes = 4;
    private const double WideSpread = 1e6;

    // A large factor widens the tolerance on the column's bounds by as much.
    private const double LargestColumnFactor = 1 << 10;
    private const double LeastColumnFactor = 1.0 / (1 << 20);

    public double[] RowFactors = [];
    public double[] ColumnFactors = [];

    private double[] least = [];
    private double[] greatest = [];
    private int rows;
    private int columns;
    private int nonzerosWhenScaled;
    private double toleratedSpread = WideSpread;
    private bool hasBadRow;

    public double CostFactor { get; private set; } = 1;

    /// <summary>The power of two that is nearest to a positive number by ratio.</summary>
    public static double PowerOfTwo(double value) =>
        Math.ScaleB(1, Math.Clamp(Math.ILogB(value * Math.Sqrt(2)), -500, 500));

    /// <summary>Gives factors to new rows and columns, and leaves the others as they are.</summary>
    public void Extend()
    {
        Arrays.Reserve(ref RowFactors, data.Rows.Count);
        Arrays.Reserve(ref ColumnFactors, data.Columns.Count);
        for (; columns < data.Columns.Count; columns++) ColumnFactors[columns] = 1;
        for (; rows < data.Rows.Count; rows++) hasBadRow |= Equilibrate(rows) > toleratedSpread;
    }

    public void KeepRows(ReadOnlySpan<int> newIndices)
    {
        int before = rows;
        rows = 0;
        for (int row = 0; row < before; row++)
        {
            if (newIndices[row] >= 0) RowFactors[rows++] = RowFactors[row];
        }
    }

    /// <summary>
    /// Scales afresh if the matrix has doubled since the last time, or a new row fits the columns' factors far worse
    /// than the others. Returns whether a factor changed.
    /// </summary>
    public bool Renew()
    {
        if (!hasBadRow && data.Entries.Count <= 2L * nonzerosWhenScaled) return false;
        hasBadRow = false;
        toleratedSpread = WideSpread;
        nonzerosWhenScaled = data.Entries.Count;
        if (IsWellScaled()) return false;
        double[] before = ColumnFactors[..columns];
        ColumnFactors.AsSpan(0, columns).Fill(1);
        for (int pass = 0; pass < Passes; pass++) ScaleGeometrically();
        for (int column = 0; column < columns; column++) ColumnFactors[column] = PowerOfTwo(ColumnFactors[column]);
        for (int row = 0; row < rows; row++) toleratedSpread = Math.Max(toleratedSpread, 100 * Equilibrate(row));
        effort.Ticks += 8L * Passes * (data.Entries.Count + rows + columns);
        return !before.AsSpan().SequenceEqual(ColumnFactors.AsSpan(0, columns));
    }

    /// <summary>Brings the typical cost to where an absolute tolerance is neither loose nor out of reach.</summary>
    public void ScaleCosts()
    {
        double largest = 0;
        long exponents = 0;
        int count = 0;
        for (int column = 0; column < columns; column++)
        {
            double cost = Math.Abs(data.Costs[column]) * ColumnFactors[column];
            if (cost == 0) continue;
            largest = Math.Max(largest, cost);
            exponents += Math.ILogB(cost);
            count++;
        }
        CostFactor = 1;
        if (count == 0) return;
        double typical = Math.ScaleB(1, (int)(exponents / count));
        CostFactor = PowerOfTwo(Math.Min(Math.Clamp(typical, 1, 128) / typical, 1e9 / largest));
    }

    private bool IsWellScaled()
    {
        for (int row = 0; row < rows; row++)
        {
            var (smallest, largest) = Extremes(row);
            if (largest > 16 * smallest) return false;
        }
        return true;
    }

    private void ScaleGeometrically()
    {
        Arrays.Reserve(ref least, columns);
        Arrays.Reserve(ref greatest, columns);
        least.AsSpan(0, columns).Fill(double.PositiveInfinity);
        Array.Clear(greatest);
        for (int row = 0; row < rows; row++)
        {
            var (smallest, largest) = Extremes(row);
            double factor = 1 / Middle(smallest, largest);
            for (int k = data.RowStart[row]; k < data.RowStart[row + 1]; k++)
            {
                int column = data.Entries.Indices[k];
                double magnitude = Math.Abs(data.Entries.Values[k]) * factor;
                least[column] = double.MinNative(least[column], magnitude);
                greatest[column] = double.MaxNative(greatest[column], magnitude);
            }
        }
        for (int column = 0; column < columns; column++)
        {
            if (greatest[column] == 0) continue;
            double factor = 1 / Middle(least[column], greatest[column]);
            ColumnFactors[column] = Math.Clamp(factor, LeastColumnFactor, LargestColumnFactor);
        }
    }

    /// <summary>The geometric mean, except that a tiny entry, which matters little, cannot pull it far down.</summary>
    private static double Middle(double smallest, double largest) =>
        largest * Math.Sqrt(Math.Max(smallest / largest, 1e-3));

    /// <summary>Brings a row's largest entry to about 1, and returns the ratio of that to its smallest.</summary>
    private double Equilibrate(int row)
    {
        var (smallest, largest) = Extremes(row);
        RowFactors[row] = largest == 0 ? 1 : 1 / PowerOfTwo(largest);
        return largest / smallest;
    }

    private (double Smallest, double Largest) Extremes(int row)
    {
        double smallest = double.PositiveInfinity, largest = 0;
        for (int k = data.RowStart[row]; k < data.RowStart[row + 1]; k++)
        {
            double magnitude = Math.Abs(data.Entries.Values[k]) * ColumnFactors[data.Entries.Indices[k]];
            smallest = double.MinNative(smallest, magnitude);
            largest = double.MaxNative(largest, magnitude);
        }
        return (smallest, largest);
    }
}
