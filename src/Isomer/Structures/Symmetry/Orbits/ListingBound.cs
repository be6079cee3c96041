using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// Bounds the cost of a whole orbit from its leader, while that is only partly assigned. The first levels of the chain
/// cut the group into a few cosets. Each costs at least a sum over the leader's marks, and some sum must stay within
/// the ceiling.
/// </summary>
/// <remarks>
/// In a coset the marks still move within the orbits of a subgroup. If a leader has those of an orbit sorted, as it has
/// for interchangeable variables, the weights are sorted the other way. Otherwise all count with the least weight.
/// </remarks>
internal sealed class ListingBound
{
    private readonly PointSpace space;
    private readonly StabiliserChain chain;
    private readonly long constant;
    private readonly List<long[]> sums = [];

    public ListingBound(PointSpace space, StabiliserChain chain, PointCosts costs, Tuning tuning)
    {
        this.space = space;
        this.chain = chain;
        constant = costs.Constant;
        var subgroups = ChainOrbits.Of(chain, costs);
        List<int[]> cosets = [[.. Enumerable.Range(0, chain.Degree)]];
        for (int depth = 0; !Weigh(cosets, subgroups[depth]); depth++)
        {
            var level = chain.Levels[depth];
            if ((long)cosets.Count * level.Orbit.Count > tuning.MostBoundingCosets) return;
            cosets =
            [
                .. from coset in cosets
                   from point in level.Orbit
                   select Array.ConvertAll(level.Transversal(point), inner => coset[inner]),
            ];
        }
        IsTight = true;
    }

    /// <summary>Whether no weight had to be lowered.</summary>
    public bool IsTight { get; }

    /// <summary>
    /// Adds the bound to a model of the symmetric part, and returns the variable that is the ceiling.
    /// </summary>
    public Affine AddTo(ModelBuilder model)
    {
        var marks = new Affine?[space.Points.Length];
        var ceiling = model.NewVariable(IntSet.Range(constant, constant + sums.Max(Largest)));
        List<Condition> guards = [];
        foreach (long[] weights in sums)
        {
            int[] points = [.. Enumerable.Range(0, weights.Length).Where(point => weights[point] > 0)];
            Affine[] operands = [.. points.Select(point => marks[point] ??= MarkOf(point, model)), ceiling];
            long[] coefficients = [.. points.Select(point => weights[point]), -1];
            var guard = sums.Count == 1 ? Condition.True : model.NewVariable(IntSet.Boolean).IsTrue;
            model.Add(Linear.Of(coefficients, operands, Relation.AtMost, -constant) with { Guard = guard });
            guards.Add(guard);
        }
        if (sums.Count > 1) model.Add(new Clause([.. guards]));
        return ceiling;
    }

    /// <summary>Makes the sum of each coset; false if some weight had to be lowered.</summary>
    private bool Weigh(List<int[]> cosets, ChainOrbits subgroup)
    {
        sums.Clear();
        bool isTight = true;
        foreach (int[] coset in cosets)
        {
            long[] sum = new long[chain.Degree];
            foreach (var (points, weights) in subgroup.Weighted)
            {
                int[] sources = [.. points.Select(point => coset[point]).Order()];
                bool falls = AreDescending(sources);
                bool isSorted = falls || AreAscending(sources);
                if (falls) Array.Reverse(sources);
                for (int i = 0; i < sources.Length; i++) sum[sources[i]] = isSorted ? weights[i] : weights[^1];
                isTight &= isSorted || weights[0] == weights[^1];
            }
            if (!sums.Exists(other => other.AsSpan().SequenceEqual(sum))) sums.Add(sum);
        }
        return isTight;
    }

    /// <summary>A leader's mark at a base point is the greatest of that level's orbit.</summary>
    private bool AreDescending(int[] points) =>
        points.Zip(points.Skip(1)).All(pair => chain.LevelAt(pair.First)?.Reaches(pair.Second) == true);

    /// <summary>The second of a variable's two marks rises as the first falls.</summary>
    private bool AreAscending(int[] points) =>
        Array.TrueForAll(points, point => space.BlockOf(space.Points[point].Variable) == (point - 1, 2))
        && AreDescending(Array.ConvertAll(points, point => point - 1));

    private long Largest(long[] weights) => weights.Index()
        .Sum(term => term.Item * (space.Points[term.Index].IsValue ? 1 : space.DomainAt(term.Index).Span));

    private Affine MarkOf(int index, ModelBuilder model)
    {
        var point = space.Points[index];
        var x = Affine.Of(point.Variable);
        if (!point.IsValue) return point.Distance;
        if (space.DomainAt(index).IsBoolean) return point.Value == 1 ? x : -x + 1;
        var mark = model.NewVariable(IntSet.Boolean);
        model.Add(new Parity(mark.IsTrue, !x.EqualTo(point.Value)));
        return mark;
    }
}
