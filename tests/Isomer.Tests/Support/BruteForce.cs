using Isomer.Modeling;

namespace Isomer.Tests.Support;

internal static class BruteForce
{
    /// <summary>Every way to pick one value from each list. The array is reused.</summary>
    public static IEnumerable<long[]> Assignments(IReadOnlyList<long[]> domains)
    {
        if (domains.Any(domain => domain.Length == 0)) yield break;
        int[] picks = new int[domains.Count];
        long[] values = [.. domains.Select(domain => domain[0])];
        while (true)
        {
            yield return values;
            int i = 0;
            for (; i < picks.Length; i++)
            {
                picks[i] = (picks[i] + 1) % domains[i].Length;
                values[i] = domains[i][picks[i]];
                if (picks[i] > 0) break;
            }
            if (i == picks.Length) yield break;
        }
    }

    public static IEnumerable<long[]> Assignments(Model model) =>
        Assignments([.. model.Domains.Select(domain => domain.Values.ToArray())]);
}
