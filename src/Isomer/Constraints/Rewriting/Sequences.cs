namespace Isomer.Constraints;

/// <summary>Compares and hashes the arrays of constraints by their contents.</summary>
internal static class Sequences
{
    public static bool AreEqual<T>(T[] first, T[] second) where T : IEquatable<T> =>
        first.AsSpan().SequenceEqual(second);

    public static int Hash<T>(ReadOnlySpan<T> items) where T : struct
    {
        HashCode hash = default;
        foreach (var item in items) hash.Add(item);
        return hash.ToHashCode();
    }
}
