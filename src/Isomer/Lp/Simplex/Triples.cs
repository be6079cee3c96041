namespace Isomer.Lp.Simplex;

/// <summary>The entries of a sparse matrix, in any order.</summary>
internal sealed class Triples
{
    public int[] Rows = [];
    public int[] Columns = [];
    public double[] Values = [];
    public int Count;

    public void Add(int row, int column, double value)
    {
        if (Count == Rows.Length) Grow();
        Rows.At(Count) = row;
        Columns.At(Count) = column;
        Values.At(Count) = value;
        Count++;
    }

    public void FillRows(SparseLists lists, int size, int spare) =>
        lists.Fill(size, Rows.AsSpan(0, Count), Columns, Values, spare);

    public void FillColumns(SparseLists lists, int size, int spare) =>
        lists.Fill(size, Columns.AsSpan(0, Count), Rows, Values, spare);

    /// <summary>Renumbers the columns, and drops those whose new number is negative.</summary>
    public void MapColumns(int[] map)
    {
        int kept = 0;
        for (int k = 0; k < Count; k++)
        {
            int column = map.At(Columns.At(k));
            Rows.At(kept) = Rows.At(k);
            Columns.At(kept) = column;
            Values.At(kept) = Values.At(k);
            kept += column >= 0 ? 1 : 0;
        }
        Count = kept;
    }

    private void Grow()
    {
        Arrays.Reserve(ref Rows, Count + 64);
        Arrays.Reserve(ref Columns, Count + 64);
        Arrays.Reserve(ref Values, Count + 64);
    }
}
