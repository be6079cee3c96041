namespace Isomer.Structures.Symmetry;

/// <summary>Elements of a group that are close to its generators.</summary>
internal static class ShortProducts
{
    /// <summary>The seeds, and then their conjugates, which move equally few points, up to a count.</summary>
    public static List<Permutation> Conjugates(
        IEnumerable<Permutation> seeds, IReadOnlyList<Permutation> generators, int count, Effort effort) =>
        Close(seeds, generators, count, effort, (element, generator) => element.ConjugateBy(generator));

    /// <summary>The generators, and then their products by rising length, up to a count.</summary>
    public static List<Permutation> Products(IReadOnlyList<Permutation> generators, int count, Effort effort) =>
        Close(generators, generators, count, effort, (element, generator) => element.Then(generator));

    private static List<Permutation> Close(
        IEnumerable<Permutation> seeds, IReadOnlyList<Permutation> generators, int count, Effort effort,
        Func<Permutation, Permutation, Permutation> combine)
    {
        HashSet<Permutation> seen = [];
        List<Permutation> elements = [.. seeds.Where(seen.Add)];
        for (int i = 0; i < elements.Count; i++)
        {
            foreach (var generator in generators)
            {
                if (elements.Count >= count || effort.IsUsedUp) return elements;
                var element = combine(elements[i], generator);
                effort.Spent += 20 + (5L * element.Moved.Length);
                if (!element.IsIdentity && seen.Add(element)) elements.Add(element);
            }
        }
        return elements;
    }
}
