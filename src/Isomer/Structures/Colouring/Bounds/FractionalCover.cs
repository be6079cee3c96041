using Isomer.Collections;

namespace Isomer.Structures.Colouring;

/// <summary>
/// Proposes weights for the vertices: near-optimal duals of covering them fractionally by given stable sets. The linear
/// program is smoothed by the entropy of its solution, so a set of weight w is taken exp(sharpness · (w − 1)) times.
/// Iterative scaling then adjusts one weight at a time so that its vertex is covered once. Unlike the simplex method
/// this starts from any weights, is of use after a few sweeps, and tends to the middle of the optimal face.
/// </summary>
internal sealed class FractionalCover(StableSets pool, Tuning tuning)
{
    // Sets with less than this are left out, and no weight rises so far that they would come to matter much.
    private const double LowestExponent = -8, HighestRise = 3;

    // Keeps the amounts finite. It binds only while the weights are far off.
    private const double HighestExponent = 100;

    private readonly int[] starts = new int[pool.Order + 1];
    private readonly double[] rises = new double[pool.Order];
    private Vec<int> active = new();
    private Vec<double> amounts = new();

    // The active sets of each vertex in turn.
    private Vec<int> setsByVertex = new();

    public long Work { get; private set; }

    /// <summary>New weights, which are 0 outside the given vertices. The sets get theirs too.</summary>
    /// <param name="sets">The sets, with their present weights.</param>
    /// <param name="vertices">The vertices to be covered.</param>
    /// <param name="weights">The present weights.</param>
    /// <param name="sharpness">The higher, the nearer the optimum and the slower the way there.</param>
    public Weighting Reweigh(Span<WeighedSet> sets, int[] vertices, long[] weights, double sharpness)
    {
        double perUnit = sharpness / Weighting.Unit;
        Activate(sets, perUnit);
        IndexByVertex();
        Array.Clear(rises);
        for (int sweep = 0; sweep < tuning.ScalingSweeps; sweep++)
            foreach (int vertex in vertices) Adjust(vertex, weights[vertex] * perUnit);
        Work += pool.Order + (tuning.ScalingSweeps * ((2 * vertices.Length) + (setsByVertex.Count / 9L)));

        long[] adjusted = new long[pool.Order];
        foreach (int vertex in vertices)
            adjusted[vertex] = Math.Clamp(weights[vertex] + (long)(rises[vertex] / perUnit), 0, Weighting.Unit);
        return Weigh(sets, adjusted);
    }

    /// <summary>Gives the sets their weights.</summary>
    public Weighting Weigh(Span<WeighedSet> sets, long[] weights)
    {
        long heaviest = 0;
        foreach (ref var set in sets)
        {
            set = set with { Weight = pool.WeightOf(set.Set, weights) };
            heaviest = Math.Max(heaviest, set.Weight);
        }
        Work += sets.Length;
        return new Weighting(weights, weights.Sum(), heaviest);
    }

    /// <summary>Takes the sets whose amounts matter.</summary>
    private void Activate(ReadOnlySpan<WeighedSet> sets, double perUnit)
    {
        active.Clear();
        amounts.Clear();
        foreach (var (set, weight) in sets)
        {
            double exponent = (weight - Weighting.Unit) * perUnit;
            if (exponent < LowestExponent) continue;
            active.Add(set);
            amounts.Add(Math.Exp(Math.Min(exponent, HighestExponent)));
        }
        Work += (sets.Length / 8) + active.Count;
    }

    private void IndexByVertex()
    {
        Array.Clear(starts);
        foreach (int set in active.Span)
            foreach (int vertex in pool[set]) starts[vertex]++;
        for (int vertex = 1; vertex < starts.Length; vertex++) starts[vertex] += starts[vertex - 1];
        setsByVertex.Clear();
        setsByVertex.Extend(starts[^1]);
        for (int index = 0; index < active.Count; index++)
            foreach (int vertex in pool[active[index]]) setsByVertex[--starts[vertex]] = index;
        Work += active.Count + (setsByVertex.Count / 4);
    }

    /// <summary>Weights are in units of the exponent here.</summary>
    private void Adjust(int vertex, double firstWeight)
    {
        var sets = setsByVertex.Span[starts[vertex]..starts[vertex + 1]];
        var all = amounts;
        double cover = double.Epsilon;
        foreach (int set in sets) cover += all[set];
        double rise = Math.Clamp(rises[vertex] - Math.Log(cover), -firstWeight, HighestRise);
        double factor = Math.Exp(rise - rises[vertex]);
        rises[vertex] = rise;
        foreach (int set in sets) all[set] *= factor;
    }
}
