using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Isomer.Collections;

/// <summary>Many short lists in one array. Blocks have power-of-two sizes, and outgrown ones are reused.</summary>
internal sealed class ListPool<T> where T : unmanaged
{
    private const int SmallestReclaimed = 1 << 16;

    private readonly Vec<int>[] freeBlocks = [.. Enumerable.Range(0, 32).Select(_ => new Vec<int>())];
    private Vec<Header> headers = new();
    private Vec<T> items = new();
    private Vec<long> byStart = new();

    // An empty list points at this item, so that it has an address too.
    public ListPool() => items.Add(default);

    public int ListCount => headers.Count;

    /// <summary>For how many items the lists and the free blocks have room.</summary>
    public int Room => items.Count;

    /// <summary>The items of a list. Adding to any list may move them.</summary>
    public Span<T> this[int list]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ref var header = ref headers[list];
            return MemoryMarshal.CreateSpan(ref items[header.Start], header.Count);
        }
    }

    public void EnsureLists(int count) => headers.GrowTo(count, default);

    /// <summary>Appends an item and tells whether the lists may have moved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(int list, T item)
    {
        ref var header = ref headers[list];
        bool full = header.Count == header.Capacity;
        if (full) Enlarge(ref header);
        items[header.Start + header.Count++] = item;
        return full;
    }

    public void Truncate(int list, int count) => headers[list].Count = count;

    /// <summary>
    /// Packs the lists if most of the array is unused, as it comes to be when items wander from list to list.
    /// </summary>
    public void ReclaimSpace()
    {
        long needed = 0;
        foreach (var header in headers.Span) needed += BitOperations.RoundUpToPowerOf2((uint)header.Count);
        if (items.Count <= (2 * needed) + headers.Count + SmallestReclaimed) return;

        byStart.Clear();
        for (int list = 0; list < headers.Count; list++)
            if (headers[list].Capacity > 0) byStart.Add(((long)headers[list].Start << 32) | (uint)list);
        byStart.Span.Sort();
        int end = 1;
        foreach (long key in byStart.Span)
        {
            ref var header = ref headers[unchecked((int)key)];
            items.Span.Slice(header.Start, header.Count).CopyTo(items.Span[end..]);
            header.Start = header.Count == 0 ? 0 : end;
            header.Capacity = (int)BitOperations.RoundUpToPowerOf2((uint)header.Count);
            end += header.Capacity;
        }
        items.Truncate(end);
        foreach (ref var free in freeBlocks.AsSpan()) free.Clear();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Enlarge(ref Header header)
    {
        int capacity = Math.Max(1, 2 * header.Capacity);
        ref var free = ref freeBlocks[BitOperations.Log2((uint)capacity)];
        int start = free.Count > 0 ? free.Pop() : items.Extend(capacity);
        items.Span.Slice(header.Start, header.Count).CopyTo(items.Span[start..]);
        if (header.Capacity > 0) freeBlocks[BitOperations.Log2((uint)header.Capacity)].Add(header.Start);
        header.Start = start;
        header.Capacity = capacity;
    }

    private struct Header
    {
        public int Start;
        public int Count;
        public int Capacity;
    }
}
