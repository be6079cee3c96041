namespace Isomer.Constraints;

/// <summary>Compares, hashes and searches the arrays of constraints.</summary>
internal static class Sequences
{
    public static bool AreEqual<T>(T[] first, T[] second) where T : IEquatable<T> =>
        first.AsSpan().SequenceEqual(second);

    /// <summary>How many of some distinct ascending values are less than a bound.</summary>
    public static int CountBelow(this long[] ascending, long bound)
    {
        int index = ascending.AsSpan().BinarySearch(bound);
        return index < 0 ? ~index : index;
    }

    public static int Hash<T>(ReadOnlySpan<T> items) where T : struct
    {
        HashCode hash = default;
        foreach (var item in items) hash.Add(item);
        return hash.ToHashCode();
    }
}
