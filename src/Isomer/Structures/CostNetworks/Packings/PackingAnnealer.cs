using Isomer.Collections;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Simulated annealing on a packing. A move chooses an item and drops those that it conflicts with. Each cooling is
/// longer than the last, up to a limit, and its best choice is crossed with the best assignment.
/// </summary>
internal sealed class PackingAnnealer : IHeuristic
{
    private const int StepsPerUnitOfWork = 7, StepsOfTrial = 6;
    private const double Cooling = 0.9, Lengthening = 1.3;

    // A loss of more than so many temperatures is never accepted.
    private const double LargestLoss = 14;

    private readonly Packing packing;
    private readonly BestAssignment best;
    private readonly SplitMix random;
    private readonly long[] weights;
    private readonly (int First, int Second)[][] triples;
    private readonly double[] temperatures;
    private readonly long mostSweeps;

    // 1 for each item that is chosen, now and in the best choice of this cooling.
    private readonly byte[] chosen, heaviest;

    // What choosing an item would drop. An item that is in several of its triples counts for each.
    private readonly long[] losses;
    private long weight, record, steps, otherWork;
    private (int Stage, long Sweep, long Sweeps) schedule = (0, 0, 4);

    public PackingAnnealer(Packing packing, BestAssignment best, Tuning tuning, SplitMix random)
    {
        this.packing = packing;
        this.best = best;
        this.random = random;
        weights = packing.Weights;
        mostSweeps = tuning.PackingSweeps;
        temperatures = [.. Temperatures(weights, tuning)];
        chosen = new byte[weights.Length];
        heaviest = new byte[weights.Length];
        losses = new long[weights.Length];
        var lists = Array.ConvertAll(packing.Triples, pairs => pairs.ToList());
        for (int item = 0; item < weights.Length; item++)
        {
            foreach (var (first, second) in packing.Triples[item])
            {
                lists[first].Add((item, second));
                lists[second].Add((item, first));
            }
        }
        triples = Array.ConvertAll(lists, list => list.ToArray());
    }

    public long Moves { get; private set; }

    public long Work => (steps / StepsPerUnitOfWork) + otherWork;

    public void Run(long budget)
    {
        for (long end = Work + budget; Work < end;)
        {
            if (schedule.Stage == temperatures.Length) EndCooling();
            else Sweep(temperatures[schedule.Stage]);
        }
    }

    /// <summary>A geometric series, without the stretches in which every weight is either frozen or molten.</summary>
    private static IEnumerable<double> Temperatures(long[] weights, Tuning tuning)
    {
        double temperature = double.MaxValue;
        foreach (long size in weights.Distinct().OrderDescending())
        {
            temperature = Math.Min(temperature, tuning.HottestPacking * size);
            for (; temperature >= tuning.ColdestPacking * size; temperature *= Cooling) yield return temperature;
        }
    }

    private void Sweep(double temperature)
    {
        steps += (long)StepsOfTrial * weights.Length;
        for (int trial = 0; trial < weights.Length; trial++)
        {
            int item = random.Below(weights.Length);
            double loss = losses[item] - weights[item];
            if (loss > LargestLoss * temperature || chosen[item] == 1) continue;
            if (loss > 0 && random.Below(1 << 30) >= (1 << 30) * Math.Exp(-loss / temperature)) continue;
            Push(item);
        }
        schedule.Sweep++;
        if (schedule.Sweep == schedule.Sweeps) schedule = (schedule.Stage + 1, 0, schedule.Sweeps);
    }

    private void EndCooling()
    {
        int[] items = [.. Enumerable.Range(0, weights.Length).Where(item => heaviest[item] == 1)];
        otherWork += PartitionCrossover.Improve(packing.Network, best, packing.Assignment(items));
        record = 0;
        schedule = (0, 0, Math.Min(mostSweeps, (long)(Lengthening * schedule.Sweeps)));
    }

    private void Push(int item)
    {
        Moves++;
        if (losses[item] > 0) DropConflicts(item);
        Flip(item, +1);
        if (weight <= record) return;
        record = weight;
        chosen.CopyTo(heaviest, 0);
        steps += chosen.Length / 16;
    }

    private void DropConflicts(int item)
    {
        steps += packing.Exclusions[item].Length + triples[item].Length;
        foreach (int other in packing.Exclusions[item])
            if (chosen[other] == 1) Flip(other, -1);
        foreach (var (first, second) in triples[item])
        {
            if ((chosen[first] & chosen[second]) == 0) continue;
            bool dropsFirst = weights[first] == weights[second] ? random.NextBool() : weights[first] < weights[second];
            Flip(dropsFirst ? first : second, -1);
        }
    }

    private void Flip(int item, int sign)
    {
        long own = weights[item];
        chosen[item] ^= 1;
        weight += sign * own;
        steps += 20 + packing.Exclusions[item].Length + (2 * triples[item].Length);
        foreach (int other in packing.Exclusions[item]) losses[other] += sign * own;
        foreach (var (first, second) in triples[item])
        {
            if (chosen[first] == 1) losses[second] += sign * Math.Min(own, weights[first]);
            if (chosen[second] == 1) losses[first] += sign * Math.Min(own, weights[second]);
        }
    }
}
