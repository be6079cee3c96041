using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>
/// Keeps the bounds of a variable from creeping across a wide domain. At each node it allows only so many steps that
/// are tiny beside the domain, and leaves the rest to search. It never holds back a conflict.
/// </summary>
internal sealed class TinySteps(Kernel kernel, int most)
{
    private const long WidthPerTinyStep = 1024;

    private readonly Store store = kernel.Store;
    private long lastNode;
    private int count;

    /// <summary>Whether to raise a lower bound to a higher one.</summary>
    public bool Allows(View x, long bound)
    {
        long min = store.Min(x);
        if (bound - min > (store.Max(x) - min) / WidthPerTinyStep) return true;
        long node = kernel.Statistics.Decisions + kernel.Statistics.Conflicts;
        if (node != lastNode) count = 0;
        lastNode = node;
        if (count == most) return false;
        count++;
        return true;
    }
}
