using Isomer.Evaluation;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// The violation of a circuit: the nodes that are neither their own successor nor on the longest cycle.
/// </summary>
internal sealed class StrayNodes(Affine[] successors) : Measure(successors)
{
    // When each node was reached, counting from 1.
    private readonly int[] reachedAt = new int[successors.Length];

    public override int Effort => 2 * Values.Length;

    public override long Violation()
    {
        Array.Clear(reachedAt);
        int time = 0, longest = 0;
        for (int start = 0; start < Values.Length; start++)
        {
            int before = time;
            long node = start;
            while (IsVisited(node) && reachedAt[node] == 0)
            {
                reachedAt[node] = ++time;
                node = Values[node];
            }
            if (IsVisited(node) && reachedAt[node] > before) longest = Math.Max(longest, time - reachedAt[node] + 1);
        }
        return time - longest;
    }

    private bool IsVisited(long node) => node >= 0 && node < Values.Length && Values[node] != node;
}
