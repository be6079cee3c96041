using System.Runtime.InteropServices;

namespace Isomer.Constraints;

/// <summary>
/// One column of a table, indexed by value. The rows of a value are a bit set without its empty words, so a column
/// takes room in proportion to its rows. It never changes, and all constraints and kernels share it.
/// </summary>
internal sealed class TableColumn
{
    // Where the pieces of each value begin.
    private readonly int[] starts;
    private readonly Piece[] pieces;

    public TableColumn(long[] cells, int arity, int column)
    {
        long[] sorted = new long[cells.Length / arity];
        long[] order = new long[sorted.Length];
        for (int row = 0; row < sorted.Length; row++) sorted[row] = cells[(row * arity) + column];
        Array.Sort(sorted);
        int count = 0;
        foreach (long value in sorted)
            if (count == 0 || sorted[count - 1] != value) sorted[count++] = value;
        Values = sorted[..count];

        Positions = new int[order.Length];
        for (int row = 0; row < order.Length; row++)
        {
            Positions[row] = Array.BinarySearch(Values, cells[(row * arity) + column]);
            order[row] = ((long)Positions[row] << 32) + row;
        }
        Array.Sort(order);
        starts = new int[count + 1];
        List<Piece> found = new(count);
        foreach (long key in order)
        {
            int position = (int)(key >> 32);
            int row = (int)(key & int.MaxValue);
            ulong bit = 1UL << (row & 63);
            bool continues = found.Count > starts[position] && found[^1].Word == row >> 6;
            if (continues) found[^1] = new Piece(row >> 6, found[^1].Rows | bit);
            else found.Add(new Piece(row >> 6, bit));
            starts[position + 1] = found.Count;
        }
        pieces = [.. found];
    }

    /// <summary>The distinct values, in ascending order.</summary>
    public long[] Values { get; }

    /// <summary>For each row, the position of its value among the <see cref="Values"/>.</summary>
    public int[] Positions { get; }

    /// <summary>Whether a value tells the row.</summary>
    public bool IsKey => Values.Length == Positions.Length;

    public ReadOnlySpan<Piece> RowsOf(int position) => pieces.AsSpan(starts[position]..starts[position + 1]);

    /// <summary>One word of a set of rows.</summary>
    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    public readonly record struct Piece(int Word, ulong Rows);
}
