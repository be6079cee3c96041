namespace Isomer.Tests.MiniZinc;

/// <summary>What the global constraints mean, on values. An absent value is -1.</summary>
internal static class Meanings
{
    public const int Absent = -1;

    public static bool Distinct(IEnumerable<int> x) => x.CountBy(value => value).All(count => count.Value == 1);

    public static int Count(int[] x, int value) => x.Count(other => other == value);

    public static bool Among(int[] x, params int[][] rows) => rows.Any(row => row.SequenceEqual(x));

    public static bool Subcircuit(int[] x, int first)
    {
        int[] next = [.. x.Select(node => node - first)];
        if (!next.Order().SequenceEqual(Enumerable.Range(0, x.Length))) return false;
        HashSet<int> left = [.. next.Where(node => next[node] != node)];
        int at = left.FirstOrDefault();
        while (left.Remove(at)) at = next[at];
        return left.Count == 0;
    }

    public static bool Circuit(int[] x, int first) =>
        Subcircuit(x, first) && x.Index().All(arc => arc.Item != first + arc.Index);

    /// <summary>State 1 is the start, and state 0 rejects.</summary>
    public static bool Accepts(int[] word, int firstLetter, int[][] next, params int[] accepting)
    {
        int state = 1;
        foreach (int letter in word)
        {
            state = next[state - 1].ElementAtOrDefault(letter - firstLetter);
            if (state == 0) return false;
        }
        return accepting.Contains(state);
    }

    public static bool Precedes(int[] x, params int[] chain) => chain.Zip(chain.Skip(1))
        .All(pair => x.Index().All(place => place.Item != pair.Second || x.Take(place.Index).Contains(pair.First)));

    public static int Lex(int[] x, int[] y) => x.AsSpan().SequenceCompareTo(y);

    public static bool Inverse(int[] f, int firstOfF, int[] g, int firstOfG) =>
        Undoes(f, firstOfF, g, firstOfG) && Undoes(g, firstOfG, f, firstOfF);

    public static int Load(int[] bins, int[] weights, int bin) => weights.Where((_, item) => bins[item] == bin).Sum();

    public static bool Cumulative(int[] starts, int[] lengths, int[] needs, int capacity) =>
        capacity >= 0 && starts.All(time => capacity >= needs
            .Where((_, i) => starts[i] != Absent && starts[i] <= time && time < starts[i] + lengths[i]).Sum());

    public static bool Disjunctive(int[] starts, int[] lengths, bool isStrict) =>
        lengths.All(length => length >= 0) && AllPairs(starts.Length, (i, j) =>
            starts[i] == Absent || starts[j] == Absent || Apart(starts, lengths, i, j, isStrict));

    public static bool Diffn(int[] x, int[] y, int[] widths, int[] heights, bool isStrict) =>
        AllPairs(x.Length, (i, j) => Apart(x, widths, i, j, isStrict) || Apart(y, heights, i, j, isStrict));

    private static bool Undoes(int[] f, int firstOfF, int[] g, int firstOfG) => f.Index().All(arc =>
        arc.Item == Absent || g.Cast<int?>().ElementAtOrDefault(arc.Item - firstOfG) == firstOfF + arc.Index);

    private static bool Apart(int[] starts, int[] lengths, int i, int j, bool isStrict) =>
        (!isStrict && lengths[i] * lengths[j] == 0)
        || starts[i] + lengths[i] <= starts[j] || starts[j] + lengths[j] <= starts[i];

    private static bool AllPairs(int count, Func<int, int, bool> holds) =>
        Enumerable.Range(0, count).All(j => Enumerable.Range(0, j).All(i => holds(i, j)));
}
