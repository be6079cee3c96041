using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Isomer.Lp.Simplex;

/// <summary>The rows or the columns of a changing sparse matrix. A list that is full moves to the pool's end.</summary>
internal sealed class SparseLists
{
    public Segment[] Segments = [];
    public int[] Indices = [];
    public double[] Values = [];

    private int lists;
    private int used;

    public struct Segment
    {
        public int Start;
        public int Count;
        public int Capacity;
    }

    public bool IsEmpty => used == 0;

    public ReadOnlySpan<int> IndicesOf(int list) => Indices.AsSpan(Segments.At(list).Start, Segments.At(list).Count);

    public void Reset(int count)
    {
        Arrays.Reserve(ref Segments, count);
        Array.Clear(Segments, 0, count);
        lists = count;
        used = 0;
    }

    /// <summary>Fills the lists from triples: the list, the index and the value of each entry.</summary>
    public void Fill(int count, ReadOnlySpan<int> owners, int[] indices, double[] values, int spare)
    {
        Reset(count);
        var segments = Segments;
        foreach (int owner in owners) segments.At(owner).Capacity++;
        int end = 0;
        foreach (ref var segment in segments.AsSpan(0, count))
        {
            segment.Start = end;
            segment.Capacity += spare;
            end += segment.Capacity;
        }
        Allocate(end);
        for (int k = 0; k < owners.Length; k++)
        {
            ref var segment = ref segments.At(owners[k]);
            int place = segment.Start + segment.Count++;
            Indices.At(place) = indices.At(k);
            Values.At(place) = values.At(k);
        }
    }

    /// <summary>Makes room for more entries in a list. This may replace the pool's arrays.</summary>
    public void MakeRoom(int list, int extra)
    {
        ref var segment = ref Segments.At(list);
        if (segment.Count + extra <= segment.Capacity) return;
        segment.Capacity = 2 * segment.Count + extra + 2;
        int start = Allocate(segment.Capacity);
        Indices.AsSpan(segment.Start, segment.Count).CopyTo(Indices.AsSpan(start));
        Values.AsSpan(segment.Start, segment.Count).CopyTo(Values.AsSpan(start));
        segment.Start = start;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(int list, int index, double value)
    {
        ref var segment = ref Segments.At(list);
        if (segment.Count == segment.Capacity) MakeRoom(list, 1);
        int place = segment.Start + segment.Count++;
        Indices.At(place) = index;
        Values.At(place) = value;
    }

    /// <summary>The place in the pool of an entry that exists.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(int list, int index)
    {
        int offset = IndicesOf(list).IndexOf(index);
        Debug.Assert(offset >= 0);
        return Segments.At(list).Start + offset;
    }

    /// <summary>Removes an entry that exists, and returns its value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Remove(int list, int index)
    {
        int place = Find(list, index);
        ref var segment = ref Segments.At(list);
        int last = segment.Start + --segment.Count;
        double value = Values.At(place);
        Indices.At(place) = Indices.At(last);
        Values.At(place) = Values.At(last);
        return value;
    }

    public void Transfer(Snapshot snapshot)
    {
        snapshot.Transfer(ref lists);
        snapshot.Transfer(ref used);
        snapshot.Transfer(Segments, lists);
        snapshot.Transfer(Indices, used);
        snapshot.Transfer(Values, used);
    }

    private int Allocate(int count)
    {
        int start = used;
        used += count;
        Arrays.Reserve(ref Indices, used);
        Arrays.Reserve(ref Values, used);
        return start;
    }
}
