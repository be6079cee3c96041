using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Isomer.Collections;

/// <summary>Many short lists in one array. Blocks have power-of-two sizes, and outgrown ones are reused.</summary>
internal sealed class ListPool<T> where T : unmanaged
{
    private readonly Vec<int>[] freeBlocks = [.. Enumerable.Range(0, 32).Select(_ => new Vec<int>())];
    private Vec<Header> headers = new();
    private Vec<T> items = new();

    // An empty list points at this item, so that it has an address too.
    public ListPool() => items.Add(default);

    public int ListCount => headers.Count;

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
