using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Isomer.Collections;

/// <summary>
/// A growable array for the inner loop. It is a mutable struct: keep it in a field that is not readonly, and take
/// references again after anything that may grow it. Indices are checked in debug builds only.
/// </summary>
internal struct Vec<T>()
{
    private T[] items = [];

    public int Count { get; private set; }

    public readonly Span<T> Span => MemoryMarshal.CreateSpan(ref MemoryMarshal.GetArrayDataReference(items), Count);

    public readonly ref T Last => ref this[Count - 1];

    public readonly ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert((uint)index < (uint)Count);
            return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(items), (uint)index);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item)
    {
        if (Count == items.Length) Reserve(Count + 1);
        this[Count++] = item;
    }

    public T Pop()
    {
        var item = Last;
        Count--;
        return item;
    }

    public void Insert(int index, T item)
    {
        Add(item);
        Span[index..^1].CopyTo(Span[(index + 1)..]);
        this[index] = item;
    }

    /// <summary>Appends items of unspecified content and returns the index of the first.</summary>
    public int Extend(int count)
    {
        int start = Count;
        if (checked(start + count) > items.Length) Reserve(start + count);
        Count += count;
        return start;
    }

    public void GrowTo(int count, T filler)
    {
        if (count > items.Length) Reserve((int)Math.Min(count + (count / 4L), Array.MaxLength));
        while (Count < count) Add(filler);
    }

    public void Truncate(int count)
    {
        Debug.Assert((uint)count <= (uint)Count);
        Count = count;
    }

    public void Clear() => Count = 0;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Reserve(int count)
    {
        // An outgrown array stays in memory until the next full collection, whereas pages that are not written to take
        // none. So arrays of middle size grow in longer strides.
        long bytes = (long)items.Length * Unsafe.SizeOf<T>();
        bool strides = bytes is >= 1 << 16 and < 1 << 24 && !RuntimeHelpers.IsReferenceOrContainsReferences<T>();
        int capacity = (int)Math.Clamp((strides ? 4L : 2L) * items.Length, Math.Max(count, 4), Array.MaxLength);
        var larger = GC.AllocateUninitializedArray<T>(capacity);
        Span.CopyTo(larger);
        items = larger;
    }
}
