namespace Isomer.Lp.Simplex;

/// <summary>A list of indices with a value for each.</summary>
internal sealed class PackedVector
{
    public int[] Indices = [];
    public double[] Values = [];
    public int Count;

    public void Reserve(int size)
    {
        Arrays.Reserve(ref Indices, size);
        Arrays.Reserve(ref Values, size);
    }

    public void Add(int index, double value)
    {
        if (Count == Indices.Length) Reserve(Count + 16);
        Indices.At(Count) = index;
        Values.At(Count) = value;
        Count++;
    }

    public void CopyFrom(SparseVector vector)
    {
        Reserve(vector.Count);
        int[] indices = Indices;
        double[] values = Values, source = vector.Values;
        int count = 0;
        foreach (int index in vector.Nonzeros)
        {
            double value = source.At(index);
            indices.At(count) = index;
            values.At(count) = value;
            count += Math.Abs(value) > SparseVector.Negligible ? 1 : 0;
        }
        Count = count;
    }

    public void Transfer(Snapshot snapshot)
    {
        snapshot.Transfer(ref Count);
        snapshot.Transfer(Indices, Count);
        snapshot.Transfer(Values, Count);
    }
}
