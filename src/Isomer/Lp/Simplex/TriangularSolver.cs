using System.Numerics;
using System.Runtime.CompilerServices;

namespace Isomer.Lp.Simplex;

/// <summary>
/// Substitution with a triangular factor whose pivots have a given order. For a sparse result, a bit set over that
/// order leads from one nonzero to the next: unlike a graph search, it visits each entry once and skips what cancels.
/// </summary>
internal sealed class TriangularSolver(Effort effort)
{
    /// <summary>Above this share of nonzeros, it is cheaper to look at every pivot than to mark them.</summary>
    private const double DenseShare = 0.25;

    // The row of each rank, or -1 where an update has moved it to the end.
    private int[] order = [];
    private int[] ranks = [];
    private ulong[] pending = [];
    private int size;
    private int length;

    private interface IDirection
    {
        static abstract bool IsForward { get; }
    }

    public void Reset(ReadOnlySpan<int> pivotRows, int spare)
    {
        size = pivotRows.Length;
        length = size;
        Arrays.Reserve(ref order, size + spare);
        Arrays.Reserve(ref ranks, size);
        Arrays.Reserve(ref pending, (size + spare) / 64 + 1);
        pivotRows.CopyTo(order);
        for (int rank = 0; rank < size; rank++) ranks.At(pivotRows[rank]) = rank;
    }

    public void MoveToEnd(int row)
    {
        order[ranks[row]] = -1;
        ranks[row] = length;
        order[length++] = row;
    }

    /// <summary>
    /// Solves with a factor whose lists lead to later pivots. Without a diagonal, that is all ones. Pivots before the
    /// first rank are known to be 1 and to have empty lists.
    /// </summary>
    public void Forward(SparseLists factor, double[]? inverseDiagonal, SparseVector vector, int firstRank)
    {
        if (IsDense(vector)) SolveDense<Ascending>(factor, inverseDiagonal, vector, firstRank);
        else SolveSparse<Ascending>(factor, inverseDiagonal, vector);
    }

    /// <summary>Solves with a factor whose lists lead to earlier pivots.</summary>
    public void Backward(SparseLists factor, double[]? inverseDiagonal, SparseVector vector, int firstRank)
    {
        if (IsDense(vector)) SolveDense<Descending>(factor, inverseDiagonal, vector, firstRank);
        else SolveSparse<Descending>(factor, inverseDiagonal, vector);
    }

    public void Transfer(Snapshot snapshot)
    {
        snapshot.Transfer(ref size);
        snapshot.Transfer(ref length);
        snapshot.Transfer(order, length);
        snapshot.Transfer(ranks, size);
    }

    private bool IsDense(SparseVector vector) => vector.Density > DenseShare || vector.Count > DenseShare * size;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void SolveDense<T>(SparseLists factor, double[]? inverseDiagonal, SparseVector vector, int firstRank)
        where T : struct, IDirection
    {
        double[] x = vector.Values, values = factor.Values;
        int[] indices = factor.Indices, rows = order;
        var segments = factor.Segments;
        int ticks = 0, end = T.IsForward ? length : firstRank - 1;
        for (int rank = T.IsForward ? firstRank : length - 1; rank != end; rank += T.IsForward ? 1 : -1)
        {
            int row = rows.At(rank);
            if (row < 0) continue;
            double value = x.At(row);
            if (Math.Abs(value) <= SparseVector.Negligible) continue;
            if (inverseDiagonal != null)
            {
                value *= inverseDiagonal.At(row);
                x.At(row) = value;
            }
            ref var segment = ref segments.At(row);
            ticks += 6 + segment.Count;
            for (int k = segment.Start, last = k + segment.Count; k < last; k++)
            {
                x.At(indices.At(k)) -= value * values.At(k);
            }
        }
        vector.Reindex(size);
        effort.Ticks += 20 + length - firstRank + size + ticks;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void SolveSparse<T>(SparseLists factor, double[]? inverseDiagonal, SparseVector vector)
        where T : struct, IDirection
    {
        double[] x = vector.Values, values = factor.Values;
        int[] indices = factor.Indices, rankOf = ranks;
        ulong[] marks = pending;
        foreach (int row in vector.Nonzeros) marks.At(rankOf.At(row) >> 6) |= 1UL << rankOf.At(row);
        int count = 0, visited = 0, words = (length + 63) >> 6, end = T.IsForward ? words : -1;
        for (int word = T.IsForward ? 0 : words - 1; word != end; word += T.IsForward ? 1 : -1)
        {
            for (ulong bits = marks.At(word); bits != 0; bits = marks.At(word))
            {
                int bit = T.IsForward ? BitOperations.TrailingZeroCount(bits) : BitOperations.Log2(bits);
                marks.At(word) = bits ^ (1UL << bit);
                int row = order.At((word << 6) + bit);
                double value = x.At(row);
                if (Math.Abs(value) <= SparseVector.Negligible)
                {
                    x.At(row) = 0;
                    continue;
                }
                if (inverseDiagonal != null) value *= inverseDiagonal.At(row);
                x.At(row) = value;
                vector.Indices.At(count++) = row;
                ref var segment = ref factor.Segments.At(row);
                visited += segment.Count;
                for (int k = segment.Start, last = k + segment.Count; k < last; k++)
                {
                    int target = indices.At(k), rank = rankOf.At(target);
                    x.At(target) -= value * values.At(k);
                    marks.At(rank >> 6) |= 1UL << rank;
                }
            }
        }
        vector.Count = count;
        effort.Ticks += 10 + words + 10L * count + 2L * visited;
    }

    private struct Ascending : IDirection
    {
        public static bool IsForward => true;
    }

    private struct Descending : IDirection
    {
        public static bool IsForward => false;
    }
}
