namespace Isomer.Lp.Simplex;

/// <summary>
/// Gaussian elimination of a basis: slacks and singletons first, which cause no fill, and then the nucleus. The basis
/// is reordered so that each variable's position is its pivot row, and the factors need no permutation.
/// </summary>
internal sealed class Elimination(Effort effort)
{
    /// <summary>A column with no larger entry left counts as dependent on the others.</summary>
    public const double LeastPivot = 1e-11;

    private readonly Triples active = new();
    private readonly SparseLists activeRows = new();
    private readonly Markowitz markowitz = new(effort);
    private int[] rowOfPosition = [];
    private int[] positionOfRow = [];
    private int[] counts = [];
    private int[] stack = [];
    private int size;

    /// <summary>The multipliers below the diagonal, by row and pivot row.</summary>
    public Triples Lower { get; } = new();

    /// <summary>The entries above the diagonal, by row and pivot row.</summary>
    public Triples Upper { get; } = new();

    /// <summary>The rows in the order of their pivots.</summary>
    public int[] Order = [];

    public double[] InverseDiagonal = [];

    public int Pivots { get; private set; }

    /// <summary>How many of the first pivots are slacks.</summary>
    public int Slacks { get; private set; }

    /// <summary>How many of the first pivots are slacks or column singletons, and so have no part in L.</summary>
    public int UpperOnly { get; private set; }

    /// <summary>Factorises, and reorders the head. Returns how many dependent columns gave way to slacks.</summary>
    public int Run(ScaledMatrix matrix, int[] head, double threshold)
    {
        Reset(matrix.Rows);
        for (int position = 0; position < size; position++)
        {
            if (head[position] >= matrix.Columns) Record(head[position] - matrix.Columns, position, 1);
        }
        Slacks = Pivots;
        CollectActive(matrix, head);
        active.FillRows(activeRows, size, 0);
        PeelColumnSingletons(matrix, head);
        UpperOnly = Pivots;
        PeelRowSingletons(matrix, head);
        effort.Ticks += 25L * size + 6L * Upper.Count + 15L * active.Count;
        if (Pivots < size) EliminateNucleus(threshold);
        return Reorder(matrix, head);
    }

    public void Record(int row, int position, double pivot)
    {
        rowOfPosition.At(position) = row;
        positionOfRow.At(row) = position;
        InverseDiagonal.At(row) = 1 / pivot;
        Order.At(Pivots++) = row;
    }

    private void Reset(int rows)
    {
        size = rows;
        Arrays.Reserve(ref rowOfPosition, size);
        Arrays.Reserve(ref positionOfRow, size);
        Arrays.Reserve(ref counts, size);
        Arrays.Reserve(ref stack, size);
        Arrays.Reserve(ref Order, size);
        Arrays.Reserve(ref InverseDiagonal, size);
        rowOfPosition.AsSpan(0, size).Fill(-1);
        positionOfRow.AsSpan(0, size).Fill(-1);
        Pivots = 0;
        Lower.Count = 0;
        Upper.Count = 0;
        active.Count = 0;
    }

    private void CollectActive(ScaledMatrix matrix, int[] head)
    {
        for (int position = 0; position < size; position++)
        {
            int before = active.Count, column = head[position];
            if (column < matrix.Columns)
            {
                for (int k = matrix.ColumnStart[column], end = matrix.ColumnStart[column + 1]; k < end; k++)
                {
                    int row = matrix.ColumnRows.At(k);
                    var part = positionOfRow.At(row) < 0 ? active : Upper;
                    part.Add(row, position, matrix.ColumnValues.At(k));
                }
            }
            counts[position] = active.Count - before;
        }
    }

    private void PeelColumnSingletons(ScaledMatrix matrix, int[] head)
    {
        int top = 0;
        for (int position = 0; position < size; position++)
        {
            if (counts[position] == 1) stack[top++] = position;
        }
        // First in, first out keeps the chains of dependent pivots short.
        for (int next = 0; next < top; next++)
        {
            int position = stack[next];
            if (counts[position] != 1) continue;
            int entry = matrix.ColumnStart[head[position]];
            while (positionOfRow.At(matrix.ColumnRows.At(entry)) >= 0) entry++;
            if (Math.Abs(matrix.ColumnValues[entry]) < LeastPivot) continue;
            int row = matrix.ColumnRows[entry];
            Record(row, position, matrix.ColumnValues[entry]);
            var segment = activeRows.Segments[row];
            for (int k = segment.Start; k < segment.Start + segment.Count; k++)
            {
                int other = activeRows.Indices.At(k);
                if (other == position) continue;
                Upper.Add(row, other, activeRows.Values.At(k));
                if (--counts.At(other) == 1) stack[top++] = other;
            }
        }
    }

    private void PeelRowSingletons(ScaledMatrix matrix, int[] head)
    {
        int top = 0;
        for (int row = 0; row < size; row++)
        {
            counts[row] = positionOfRow[row] < 0 ? activeRows.Segments[row].Count : 0;
            if (counts[row] == 1) stack[top++] = row;
        }
        for (int next = 0; next < top; next++)
        {
            int row = stack[next];
            if (counts[row] != 1) continue;
            int entry = activeRows.Segments[row].Start;
            while (rowOfPosition.At(activeRows.Indices.At(entry)) >= 0) entry++;
            double pivot = activeRows.Values[entry];
            if (Math.Abs(pivot) < LeastPivot) continue;
            int position = activeRows.Indices[entry], column = head[position];
            Record(row, position, pivot);
            for (int k = matrix.ColumnStart[column], end = matrix.ColumnStart[column + 1]; k < end; k++)
            {
                int other = matrix.ColumnRows.At(k);
                if (positionOfRow.At(other) >= 0) continue;
                Lower.Add(other, row, matrix.ColumnValues.At(k) / pivot);
                if (--counts.At(other) == 1) stack[top++] = other;
            }
        }
    }

    private void EliminateNucleus(double threshold)
    {
        int total = active.Count;
        active.Count = 0;
        for (int k = 0; k < total; k++)
        {
            int row = active.Rows.At(k), position = active.Columns.At(k);
            if (positionOfRow.At(row) >= 0 || rowOfPosition.At(position) >= 0) continue;
            active.Add(row, position, active.Values.At(k));
        }
        markowitz.Run(active, size, threshold, this);
    }

    private int Reorder(ScaledMatrix matrix, int[] head)
    {
        int dependent = size - Pivots;
        Upper.MapColumns(rowOfPosition);
        head.AsSpan(0, size).CopyTo(stack);
        for (int row = 0; row < size; row++)
        {
            if (positionOfRow[row] >= 0)
            {
                head[row] = stack[positionOfRow[row]];
                continue;
            }
            head[row] = matrix.Columns + row;
            InverseDiagonal[row] = 1;
            Order[Pivots++] = row;
        }
        return dependent;
    }
}
