using System.Runtime.CompilerServices;

namespace Isomer.Lp.Simplex;

/// <summary>
/// The scaled matrix [A I] by columns, and A by rows. Variables are the columns followed by the rows' slacks. Each row
/// has its active columns first, which are those that could enter the basis, so pricing skips basic and fixed ones.
/// </summary>
internal sealed class ScaledMatrix(Effort effort)
{
    public int[] ColumnStart = [0];
    public int[] ColumnRows = [];
    public double[] ColumnValues = [];

    private int[] rowStart = [];
    private int[] activeEnd = [];
    private int[] rowColumns = [];
    private double[] rowValues = [];
    private bool[] isActive = [];

    // Each entry's place in the other copy.
    private int[] placeInRows = [];
    private int[] placeInColumns = [];

    // Scratch space of pricing; the sums are all 0 between calls.
    private double[] sums = [];
    private int[] touched = [];

    public int Rows { get; private set; }

    public int Columns { get; private set; }

    public int Nonzeros => ColumnStart[Columns];

    /// <summary>Copies the matrix in, with every column active.</summary>
    public void Load(ProgramData data, Scaling scaling)
    {
        Rows = data.Rows.Count;
        Columns = data.Columns.Count;
        int nonzeros = data.Entries.Count;
        Reserve(nonzeros);
        data.RowStart.AsSpan(0, Rows + 1).CopyTo(rowStart);
        data.RowStart.AsSpan(1, Rows).CopyTo(activeEnd);
        data.Entries.Indices.AsSpan(0, nonzeros).CopyTo(rowColumns);
        isActive.AsSpan(0, Columns).Fill(true);
        Array.Clear(ColumnStart);
        foreach (int column in rowColumns.AsSpan(0, nonzeros)) ColumnStart.At(column)++;
        for (int column = 0; column < Columns; column++) ColumnStart[column + 1] += ColumnStart[column];
        for (int row = Rows - 1; row >= 0; row--)
        {
            double factor = scaling.RowFactors[row];
            for (int k = rowStart[row], end = rowStart[row + 1]; k < end; k++)
            {
                int column = rowColumns.At(k), place = --ColumnStart.At(column);
                double value = factor * data.Entries.Values.At(k) * scaling.ColumnFactors.At(column);
                rowValues.At(k) = value;
                ColumnValues.At(place) = value;
                ColumnRows.At(place) = row;
                placeInRows.At(place) = k;
                placeInColumns.At(k) = place;
            }
        }
        effort.Ticks += 6L * nonzeros + 5L * Rows + Columns;
    }

    public bool IsActive(int column) => isActive.At(column);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetActive(int variable, bool active)
    {
        if (variable < Columns && isActive.At(variable) != active) Toggle(variable);
    }

    /// <summary>Adds a multiple of a variable's column to a vector.</summary>
    public void AddColumn(int variable, double factor, SparseVector vector)
    {
        if (variable >= Columns)
        {
            vector.Add(variable - Columns, factor);
            return;
        }
        int start = ColumnStart.At(variable), end = ColumnStart.At(variable + 1);
        for (int k = start; k < end; k++) vector.Add(ColumnRows.At(k), factor * ColumnValues.At(k));
        effort.Ticks += 5 + 2 * (end - start);
    }

    /// <summary>Adds [A I]·x to a vector, as if summed in twice the precision (Ogita, Rump and Oishi, 2005).</summary>
    public void AddPreciseProduct(double[] x, SparseVector vector)
    {
        for (int row = 0; row < Rows; row++)
        {
            double sum = x[Columns + row], error = 0;
            for (int k = rowStart[row]; k < rowStart[row + 1]; k++)
            {
                double value = x[rowColumns[k]], term = rowValues[k] * value;
                if (term == 0) continue;
                double next = sum + term, absorbed = next - sum;
                error += Math.FusedMultiplyAdd(rowValues[k], value, -term);
                error += (sum - (next - absorbed)) + (term - absorbed);
                sum = next;
            }
            if (sum + error != 0) vector.Add(row, sum + error);
        }
        effort.Ticks += 4L * (Nonzeros + Rows);
    }

    /// <summary>The product of a column of A with a vector whose rows begin at an offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(int column, double[] vector, int offset)
    {
        int[] rows = ColumnRows;
        double[] values = ColumnValues;
        double sum = 0;
        for (int k = ColumnStart.At(column), end = ColumnStart.At(column + 1); k < end; k++)
        {
            sum += values.At(k) * vector.At(offset + rows.At(k));
        }
        return sum;
    }

    public int Length(int column) => ColumnStart.At(column + 1) - ColumnStart.At(column);

    /// <summary>Forms yᵀ[A I] for the slacks and for the active columns, or else for all columns.</summary>
    public void Price(SparseVector multipliers, PackedVector result, bool activeOnly = true)
    {
        int[] ends = activeOnly ? activeEnd : rowStart;
        int shift = activeOnly ? 0 : 1, entries = 0;
        foreach (int row in multipliers.Nonzeros) entries += ends.At(row + shift) - rowStart.At(row);
        result.Reserve(Columns + Rows + 1);
        bool isSparse = entries < Columns / 2;
        int count = isSparse
            ? PriceSparse(multipliers, ends.AsSpan(shift), result)
            : PriceDense(multipliers, ends.AsSpan(shift), result);
        foreach (int row in multipliers.Nonzeros)
        {
            result.Indices.At(count) = Columns + row;
            result.Values.At(count++) = multipliers.Values.At(row);
        }
        result.Count = count;
        effort.Ticks += 20 + 6L * multipliers.Count + (isSparse ? 3L * entries : entries + Columns);
    }

    private int PriceSparse(SparseVector multipliers, ReadOnlySpan<int> ends, PackedVector result)
    {
        double[] sum = sums, values = rowValues;
        int[] columns = rowColumns, list = touched;
        int listed = 0;
        foreach (int row in multipliers.Nonzeros)
        {
            double multiplier = multipliers.Values.At(row);
            for (int k = rowStart.At(row), end = ends[row]; k < end; k++)
            {
                int column = columns.At(k);
                double before = sum.At(column);
                list.At(listed) = column;
                listed += BitConverter.DoubleToInt64Bits(before) == 0 ? 1 : 0;
                sum.At(column) = before + multiplier * values.At(k);
            }
        }
        // A column whose sum passed through 0 is listed twice, but is 0 when it is met again.
        int count = 0;
        int[] resultIndices = result.Indices;
        double[] resultValues = result.Values;
        foreach (int column in list.AsSpan(0, listed))
        {
            double value = sum.At(column);
            sum.At(column) = 0;
            resultIndices.At(count) = column;
            resultValues.At(count) = value;
            count += Math.Abs(value) > SparseVector.Negligible ? 1 : 0;
        }
        return count;
    }

    private int PriceDense(SparseVector multipliers, ReadOnlySpan<int> ends, PackedVector result)
    {
        double[] sum = sums, values = rowValues;
        int[] columns = rowColumns;
        foreach (int row in multipliers.Nonzeros)
        {
            double multiplier = multipliers.Values.At(row);
            for (int k = rowStart.At(row), end = ends[row]; k < end; k++)
            {
                sum.At(columns.At(k)) += multiplier * values.At(k);
            }
        }
        int count = 0;
        int[] resultIndices = result.Indices;
        double[] resultValues = result.Values;
        for (int column = 0, end = Columns; column < end; column++)
        {
            double value = sum.At(column);
            resultIndices.At(count) = column;
            resultValues.At(count) = value;
            count += Math.Abs(value) > SparseVector.Negligible ? 1 : 0;
        }
        Array.Clear(sum, 0, Columns);
        return count;
    }

    /// <summary>Swaps each of a column's entries across the border of its row's active part.</summary>
    private void Toggle(int column)
    {
        bool activating = !isActive.At(column);
        isActive.At(column) = activating;
        int start = ColumnStart.At(column), end = ColumnStart.At(column + 1);
        for (int k = start; k < end; k++)
        {
            ref int border = ref activeEnd.At(ColumnRows.At(k));
            int target = activating ? border++ : --border;
            int source = placeInRows.At(k), displaced = placeInColumns.At(target);
            rowColumns.At(source) = rowColumns.At(target);
            rowValues.At(source) = rowValues.At(target);
            placeInColumns.At(source) = displaced;
            placeInRows.At(displaced) = source;
            rowColumns.At(target) = column;
            rowValues.At(target) = ColumnValues.At(k);
            placeInColumns.At(target) = k;
            placeInRows.At(k) = target;
        }
        effort.Ticks += 5 + 4 * (end - start);
    }

    private void Reserve(int nonzeros)
    {
        Arrays.Reserve(ref ColumnStart, Columns + 1);
        Arrays.Reserve(ref isActive, Columns);
        Arrays.Reserve(ref sums, Columns);
        Arrays.Reserve(ref touched, Columns + 1);
        Arrays.Reserve(ref rowStart, Rows + 1);
        Arrays.Reserve(ref activeEnd, Rows);
        Arrays.Reserve(ref ColumnRows, nonzeros);
        Arrays.Reserve(ref ColumnValues, nonzeros);
        Arrays.Reserve(ref rowColumns, nonzeros);
        Arrays.Reserve(ref rowValues, nonzeros);
        Arrays.Reserve(ref placeInRows, nonzeros);
        Arrays.Reserve(ref placeInColumns, nonzeros);
    }
}
