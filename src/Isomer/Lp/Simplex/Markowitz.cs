namespace Isomer.Lp.Simplex;

/// <summary>
/// Eliminates the nucleus of a basis by Markowitz's rule with threshold pivoting (Suhl and Suhl, 1990).
/// </summary>
internal sealed class Markowitz(Effort effort)
{
    private const int Candidates = 4;

    // Only the columns' values are kept up to date; the rows give the pattern.
    private readonly SparseLists columns = new();
    private readonly SparseLists rows = new();
    private readonly CountBuckets columnBuckets = new();
    private readonly CountBuckets rowBuckets = new();

    // The largest magnitude in each column, or 0 if it has to be found again.
    private double[] largest = [];

    // The pivot column's multipliers by row, and 0 elsewhere.
    private double[] multipliers = [];
    private int[] visits = [];
    private int visit;

    public void Run(Triples nucleus, int size, double threshold, Elimination result)
    {
        Load(nucleus, size);
        while (result.Pivots < size)
        {
            var (row, column) = ChoosePivot(size - result.Pivots, threshold);
            if (row < 0) return;
            Eliminate(row, column, result);
        }
    }

    private void Load(Triples nucleus, int size)
    {
        nucleus.FillColumns(columns, size, 2);
        nucleus.FillRows(rows, size, 2);
        columnBuckets.Reset(size);
        rowBuckets.Reset(size);
        Arrays.Reserve(ref largest, size);
        Arrays.Reserve(ref multipliers, size);
        Arrays.Reserve(ref visits, size);
        Array.Clear(largest, 0, size);
        Array.Clear(visits, 0, size);
        visit = 0;
        for (int i = 0; i < size; i++)
        {
            if (columns.Segments[i].Count > 0) columnBuckets.Add(i, columns.Segments[i].Count);
            if (rows.Segments[i].Count > 0) rowBuckets.Add(i, rows.Segments[i].Count);
        }
        effort.Ticks += 8L * size + 10L * nucleus.Count;
    }

    private (int Row, int Column) ChoosePivot(int remaining, double threshold)
    {
        (int Row, int Column) best = (-1, -1);
        long leastFill = long.MaxValue;
        int searched = 0;
        for (int count = 1; count <= remaining; count++)
        {
            long unbeatable = (long)(count - 1) * (count - 1);
            for (int column = columnBuckets.First(count); column >= 0; column = columnBuckets.Next(column))
            {
                double least = LeastPivot(column, threshold);
                for (int k = columns.Segments.At(column).Start, end = k + count; k < end; k++)
                {
                    int row = columns.Indices.At(k);
                    long fill = (long)(count - 1) * (rows.Segments.At(row).Count - 1);
                    if (fill >= leastFill || Math.Abs(columns.Values.At(k)) < least) continue;
                    leastFill = fill;
                    best = (row, column);
                }
                effort.Ticks += 10 + 3 * count;
                if (best.Row >= 0 && (++searched >= Candidates || leastFill <= unbeatable)) return best;
            }
            for (int row = rowBuckets.First(count); row >= 0; row = rowBuckets.Next(row))
            {
                foreach (int column in rows.IndicesOf(row))
                {
                    long fill = (long)(count - 1) * (columns.Segments.At(column).Count - 1);
                    if (fill >= leastFill) continue;
                    double value = columns.Values.At(columns.Find(column, row));
                    if (Math.Abs(value) < LeastPivot(column, threshold)) continue;
                    leastFill = fill;
                    best = (row, column);
                }
                effort.Ticks += 10 + 6 * count;
                if (best.Row >= 0 && (++searched >= Candidates || leastFill <= unbeatable + count - 1)) return best;
            }
        }
        return best;
    }

    private double LeastPivot(int column, double threshold)
    {
        ref double magnitude = ref largest.At(column);
        if (magnitude == 0)
        {
            var segment = columns.Segments.At(column);
            foreach (double value in columns.Values.AsSpan(segment.Start, segment.Count))
            {
                magnitude = double.MaxNative(magnitude, Math.Abs(value));
            }
        }
        return double.MaxNative(threshold * magnitude, Elimination.LeastPivot);
    }

    private void Eliminate(int pivotRow, int pivotColumn, Elimination result)
    {
        columnBuckets.Remove(pivotColumn);
        rowBuckets.Remove(pivotRow);
        double pivot = columns.Remove(pivotColumn, pivotRow);
        rows.Remove(pivotRow, pivotColumn);
        result.Record(pivotRow, pivotColumn, pivot);

        var below = columns.Segments[pivotColumn];
        for (int k = below.Start; k < below.Start + below.Count; k++)
        {
            int row = columns.Indices.At(k);
            multipliers.At(row) = columns.Values.At(k) / pivot;
            result.Lower.Add(row, pivotRow, multipliers.At(row));
            rowBuckets.Remove(row);
            rows.Remove(row, pivotColumn);
        }
        var right = rows.Segments[pivotRow];
        for (int k = right.Start; k < right.Start + right.Count; k++)
        {
            int column = rows.Indices.At(k);
            double value = columns.Remove(column, pivotRow);
            result.Upper.Add(pivotRow, column, value);
            if (below.Count > 0) SubtractPivotColumn(column, value, pivotColumn);
            largest.At(column) = 0;
            columnBuckets.Remove(column);
            columnBuckets.Add(column, columns.Segments.At(column).Count);
        }
        foreach (int row in columns.IndicesOf(pivotColumn))
        {
            multipliers.At(row) = 0;
            rowBuckets.Add(row, rows.Segments.At(row).Count);
        }
        columns.Segments[pivotColumn].Count = 0;
        rows.Segments[pivotRow].Count = 0;
        effort.Ticks += 40 + 25 * (below.Count + right.Count);
    }

    private void SubtractPivotColumn(int column, double factor, int pivotColumn)
    {
        int[] indices = columns.Indices, visited = visits;
        double[] values = columns.Values, multiplier = multipliers;
        int stamp = ++visit;
        ref var segment = ref columns.Segments.At(column);
        for (int k = segment.Start + segment.Count - 1; k >= segment.Start; k--)
        {
            int row = indices.At(k);
            double value = values.At(k) - factor * multiplier.At(row);
            values.At(k) = value;
            visited.At(row) = stamp;
            // Only the pivot column's rows are out of their buckets, so only they may lose an entry.
            if (Math.Abs(value) > SparseVector.Negligible || multiplier.At(row) == 0) continue;
            columns.Remove(column, row);
            rows.Remove(row, column);
        }
        var below = columns.IndicesOf(pivotColumn);
        foreach (int row in below)
        {
            if (visited.At(row) == stamp) continue;
            double value = -factor * multiplier.At(row);
            if (Math.Abs(value) <= SparseVector.Negligible) continue;
            columns.Append(column, row, value);
            rows.Append(row, column, 0);
        }
        effort.Ticks += 2 * segment.Count + 3 * below.Length;
    }
}
