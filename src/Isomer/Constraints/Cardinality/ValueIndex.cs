using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Finds the values of a cover that lie within an operand's bounds, without looking at the others.</summary>
internal sealed class ValueIndex(long[] cover)
{
    private readonly long[] sorted = [.. cover.Distinct().Order()];

    public ReadOnlySpan<long> Between(Bound min, Bound max)
    {
        int first = min.IsAbsent ? 0 : Array.BinarySearch(sorted, min.Value);
        int last = max.IsAbsent ? ~sorted.Length : Array.BinarySearch(sorted, max.Value);
        return sorted.AsSpan((first < 0 ? ~first : first)..(last < 0 ? ~last : last + 1));
    }
}
