using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Isomer.Lp.Simplex;

/// <summary>A dense array with the list of its nonzeros.</summary>
internal sealed class SparseVector
{
    /// <summary>Results below this are taken for rounding errors.</summary>
    public const double Negligible = 1e-14;

    /// <summary>Stands for a listed entry that has cancelled, so that it is not listed twice.</summary>
    private const double Cancelled = 1e-100;

    public double[] Values = [];
    public int[] Indices = [];
    public int Count;

    /// <summary>The moving average of the share of nonzeros in the results of solves with this vector.</summary>
    public double Density;

    public ReadOnlySpan<int> Nonzeros => Indices.AsSpan(0, Count);

    public void Reserve(int size)
    {
        Arrays.Reserve(ref Values, size);
        Arrays.Reserve(ref Indices, size + 1);
    }

    public void Clear()
    {
        double[] values = Values;
        if (Count * 8 > values.Length) Array.Clear(values);
        else foreach (int index in Nonzeros) values.At(index) = 0;
        Count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int index, double amount)
    {
        ref double value = ref Values.At(index);
        Indices.At(Count) = index;
        Count += value == 0 ? 1 : 0;
        double sum = value + amount;
        value = sum == 0 ? Cancelled : sum;
    }

    public void CopyFrom(SparseVector other)
    {
        Clear();
        double[] values = Values, source = other.Values;
        foreach (int index in other.Nonzeros) values.At(index) = source.At(index);
        other.Nonzeros.CopyTo(Indices);
        Count = other.Count;
    }

    /// <summary>Lists the nonzeros afresh and clears negligible entries, without a branch to mispredict.</summary>
    public void Reindex(int size)
    {
        int[] indices = Indices;
        var bits = MemoryMarshal.Cast<double, long>(Values.AsSpan(0, size));
        long threshold = BitConverter.DoubleToInt64Bits(Negligible);
        int count = 0;
        for (int index = 0; index < bits.Length; index++)
        {
            long keep = (threshold - (bits[index] & long.MaxValue)) >> 63;
            bits[index] &= keep;
            indices.At(count) = index;
            count -= (int)keep;
        }
        Count = count;
    }

    public double SquaredNorm()
    {
        double[] values = Values;
        double sum = 0;
        foreach (int index in Nonzeros) sum += values.At(index) * values.At(index);
        return sum;
    }

    /// <summary>Scales the largest entry to about 1, so that a solve drops nothing. Returns the divisor.</summary>
    public double Normalise()
    {
        double largest = 1e-50;
        foreach (int index in Nonzeros) largest = Math.Max(largest, Math.Abs(Values[index]));
        double divisor = Scaling.PowerOfTwo(Math.Min(largest, 1));
        foreach (int index in Nonzeros) Values[index] /= divisor;
        return divisor;
    }
}
