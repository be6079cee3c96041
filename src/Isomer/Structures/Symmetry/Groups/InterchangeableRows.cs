namespace Isomer.Structures.Symmetry;

/// <summary>
/// Three or more disjoint rows of points, any two of which the group can swap while all else stays: the rows or the
/// columns of a matrix, or interchangeable values. Each swap is a conjugate of a generator, so it needs no chain and no
/// test.
/// </summary>
internal sealed class InterchangeableRows
{
    private readonly Dictionary<int, (int Row, int Column)> places = [];

    // For each row but the first, the element that swaps it with the first. It moves points beyond the rows too.
    private readonly List<Permutation?> swapsWithFirst = [null];

    private InterchangeableRows(int[][] rows, Permutation second, Permutation third)
    {
        foreach (int[] row in rows) Add(row);
        swapsWithFirst.AddRange(second, third);
    }

    public List<int[]> Rows { get; } = [];

    /// <summary>
    /// The sets of rows that the generators show on the points below a degree, and the generators that do more there
    /// than permute one of them.
    /// </summary>
    public static (List<InterchangeableRows> Matrices, Permutation[] Loose) Find(
        int degree, Permutation[] generators, Effort effort)
    {
        var movers = new List<Permutation>?[degree];
        foreach (var generator in generators)
            foreach (int point in generator.Restrict(degree).Moved) (movers[point] ??= []).Add(generator);

        List<InterchangeableRows> found = [];
        var owners = new List<InterchangeableRows>?[degree];
        foreach (var swap in generators)
        {
            if (effort.IsUsedUp) break;
            if (!IsLoose(swap) || !swap.Restrict(degree).IsInvolution) continue;
            var neighbours = movers[swap.Moved[0]]!.Union(movers[swap.Images[0]]!);
            var seeds = neighbours.Select(other => Seed(swap, other, degree, effort));
            if (seeds.FirstOrDefault(seed => seed is not null) is not { } matrix) continue;
            for (int row = 0; row < matrix.Rows.Count && !effort.IsUsedUp; row++)
                foreach (var generator in movers[matrix.Rows[row][0]]!) matrix.Extend(row, generator, effort);
            foreach (int point in matrix.places.Keys) (owners[point] ??= []).Add(matrix);
            found.Add(matrix);
        }
        return (found, Array.FindAll(generators, IsLoose));

        bool IsLoose(Permutation generator) =>
            owners[generator.Moved[0]]?.Exists(known => known.Permutes(generator.Restrict(degree))) != true;
    }

    /// <summary>The swaps of rows that are neighbours by their least points.</summary>
    public IEnumerable<Permutation> AdjacentSwaps()
    {
        int[] sorted = [.. Enumerable.Range(0, Rows.Count).OrderBy(row => Rows[row].Min())];
        return sorted.Zip(sorted.Skip(1), Swap);
    }

    private Permutation Swap(int row, int other) => (swapsWithFirst[row], swapsWithFirst[other]) switch
    {
        (null, var only) => only!,
        (var only, null) => only,
        var (own, others) => own.ConjugateBy(others),
    };

    /// <summary>Whether a permutation only moves whole rows onto each other.</summary>
    private bool Permutes(Permutation permutation)
    {
        if (!Array.TrueForAll(permutation.Moved, places.ContainsKey)) return false;
        return permutation.Moved.Select(point => places[point].Row).Distinct().All(row =>
            permutation.Map(Rows[row]).AsSpan().SequenceEqual(Rows[places[permutation[Rows[row][0]]].Row]));
    }

    /// <summary>Three rows, if the swap and its conjugate have exactly one in common.</summary>
    private static InterchangeableRows? Seed(Permutation whole, Permutation other, int degree, Effort effort)
    {
        var swap = whole.Restrict(degree);
        effort.Spent += 10L * swap.Moved.Length;
        var conjugate = swap.ConjugateBy(other);
        int[] shared = Array.FindAll(swap.Moved, point => conjugate[point] != point);
        if (2 * shared.Length != swap.Moved.Length) return null;
        int[][] rows = [shared, swap.Map(shared), conjugate.Map(shared)];
        bool areDisjoint = rows.SelectMany(row => row).Distinct().Count() == 3 * shared.Length;
        return areDisjoint ? new InterchangeableRows(rows, whole, whole.ConjugateBy(other)) : null;
    }

    /// <summary>Adds the image of a row, if it is new and the generator maps some other row onto a known one.</summary>
    private void Extend(int row, Permutation generator, Effort effort)
    {
        effort.Spent += 4;
        if (places.ContainsKey(generator[Rows[row][0]])) return;
        effort.Spent += 10L * Rows[row].Length;
        int[] image = generator.Map(Rows[row]);
        if (Array.Exists(image, places.ContainsKey)) return;
        foreach (var (source, anchor) in Rows.Take(3).Select(generator.Map).Index())
        {
            if (!places.TryGetValue(anchor[0], out var first)) continue;
            if (!Array.TrueForAll(anchor, point => IsInRow(point, first.Row))) continue;
            int[] aligned = new int[image.Length];
            for (int i = 0; i < image.Length; i++) aligned[places[anchor[i]].Column] = image[i];
            var swap = Swap(row, source).ConjugateBy(generator);
            swapsWithFirst.Add(swapsWithFirst[first.Row] is { } toFirst ? swap.ConjugateBy(toFirst) : swap);
            Add(aligned);
            return;
        }
    }

    private bool IsInRow(int point, int row) => places.TryGetValue(point, out var place) && place.Row == row;

    private void Add(int[] row)
    {
        for (int column = 0; column < row.Length; column++) places[row[column]] = (Rows.Count, column);
        Rows.Add(row);
    }
}
