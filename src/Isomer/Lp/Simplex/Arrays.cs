using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Isomer.Lp.Simplex;

/// <summary>Array access for the inner loops, and arrays that only grow.</summary>
internal static class Arrays
{
    /// <summary>An element whose index only debug builds check.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this T[] array, int index)
    {
        Debug.Assert(index >= 0 && index < array.Length);
        return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), unchecked((uint)index));
    }

    /// <summary>Makes an array at least this long, and keeps its contents.</summary>
    public static void Reserve<T>(ref T[] array, int length)
    {
        if (array.Length < length) Array.Resize(ref array, Math.Max(length, array.Length + array.Length / 2));
    }
}
