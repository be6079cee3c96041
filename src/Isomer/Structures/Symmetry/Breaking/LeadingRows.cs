using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// Fails if the rows of a matrix that are fixed so far can be made lexicographically less by permuting them and the
/// columns together, as in orderly generation (Read 1978). Ordering neighbours leaves exponentially many such images.
/// </summary>
/// <remarks>
/// It tries each row at each position. The columns need no search: they are sorted within the classes that the rows
/// above cannot tell apart.
/// </remarks>
internal sealed class LeadingRows(View[][] matrix, long workPerCheck) : Propagator
{
    private readonly int width = matrix[0].Length;
    private readonly long[][] values = Array.ConvertAll(matrix, row => new long[row.Length]);

    // The image: the row at each position, and the order of the columns once that row has sorted them.
    private readonly int[] rowAt = new int[matrix.Length];
    private readonly int[][] columnsAt = Array.ConvertAll(matrix, row => new int[row.Length]);
    private readonly int[] identity = [.. Enumerable.Range(0, matrix[0].Length)];
    private readonly bool[] isUsed = new bool[matrix.Length];

    // For each column, the first row in which it differs from the one before.
    private readonly int[] splitAt = new int[matrix[0].Length];
    private Vec<Atom> reason = new();
    private Reversible fixedCells;
    private int height, lastRow, lastColumn;
    private long work;

    public override Priority Priority => Priority.Slow;

    public override void Subscribe(Subscriptions on)
    {
        fixedCells = on.NewReversible(0);
        foreach (var row in matrix)
            foreach (var cell in row) on.Fixed(cell);
    }

    public override bool Propagate(Store store)
    {
        int known = (int)store[fixedCells];
        int count = known;
        while (count < matrix.Length * width && store.IsFixed(matrix[count / width][count % width])) count++;
        if (count != known) store[fixedCells] = count;
        height = count / width;
        if (height == known / width) return true;

        Read(store);
        bool isBeaten = FindLesserImage();
        store.Work += work;
        return !isBeaten || Fail(store);
    }

    private void Read(Store store)
    {
        Array.Fill(splitAt, height);
        for (int row = height - 1; row >= 0; row--)
        {
            for (int column = 0; column < width; column++)
            {
                values[row][column] = store.Min(matrix[row][column]);
                if (column > 0 && values[row][column] != values[row][column - 1]) splitAt[column] = row;
            }
        }
        work = height * width / 2;
    }

    /// <summary>
    /// Later positions come first. An image that ties throughout then shows that its branch holds nothing new.
    /// </summary>
    private bool FindLesserImage()
    {
        for (int row = 0; row < height; row++)
        {
            rowAt[row] = row;
            isUsed[row] = true;
        }
        for (int position = height - 1; position >= 0; position--)
        {
            isUsed[position] = false;
            for (int row = position + 1; row < height && work < workPerCheck; row++)
                if (Place(row, position, identity) < 0) return true;
        }
        return false;
    }

    /// <summary>Compares the first image that is no greater with the matrix; positive if there is none.</summary>
    private int Place(int row, int position, int[] columns)
    {
        rowAt[position] = row;
        int comparison = SortAndCompare(values[row], position, columns);
        if (comparison != 0 || position + 1 == height) return comparison;
        isUsed[row] = true;
        comparison = 1;
        for (int next = 0; next < height && comparison > 0 && work < workPerCheck; next++)
            if (!isUsed[next]) comparison = Place(next, position + 1, columnsAt[position]);
        isUsed[row] = false;
        return comparison;
    }

    private int SortAndCompare(long[] row, int position, int[] columns)
    {
        int[] sorted = columnsAt[position];
        long[] own = values[position];
        int start = 0;
        for (int end = 1; end <= width; end++)
        {
            int column = columns[end - 1];
            int place = end - 1;
            for (; place > start && row[sorted[place - 1]] > row[column]; place--) sorted[place] = sorted[place - 1];
            sorted[place] = column;
            if (end < width && splitAt[end] >= position) continue;
            while (start < end && row[sorted[start]] == own[start]) start++;
            if (start == end) continue;

            work += 1 + (end / 2);
            columns.AsSpan(end).CopyTo(sorted.AsSpan(end));
            lastRow = position;
            lastColumn = start;
            return row[sorted[start]].CompareTo(own[start]);
        }
        work += 1 + (width / 2);
        return 0;
    }

    /// <summary>Cites that no cell is below its image, up to one that is above it.</summary>
    private bool Fail(Store store)
    {
        reason.Clear();
        for (int cell = 0; cell <= (lastRow * width) + lastColumn; cell++)
        {
            var (position, column) = Math.DivRem(cell, width);
            var own = matrix[position][column];
            var image = matrix[rowAt[position]][columnsAt[lastRow][column]];
            if (own == image) continue;
            long value = store.Min(image);
            Cite(image.AtMost(value));
            Cite(own.AtLeast(position == lastRow && column == lastColumn ? value + 1 : value));
        }
        return store.Infer(store.AtomOf(Lit.False), reason.Span);

        void Cite(Atom atom)
        {
            if (!store.HoldsAtRoot(atom)) reason.Add(atom);
        }
    }
}
