using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>The rows of a cumulative resource: its total energy, and cuts on the times of its jobs.</summary>
internal static class EnergyRows
{
    public static void Add(Cumulative cumulative, RelaxationBuilder lp)
    {
        var model = lp.Model;
        var jobs = cumulative.Jobs;
        double first = jobs.Min(job => model.Min(job.Start).AsFloat);
        double last = jobs.Max(job => model.Max(job.Start).AsFloat + model.Max(job.Duration).AsFloat);
        if (Math.Abs(first) + Math.Abs(last) < Column.ExactLimit)
        {
            var excess = lp.Sum().Plus(cumulative.Capacity, first - last);
            foreach (var (_, duration, usage) in jobs)
            {
                // McCormick's bound under duration · usage, which is exact if either is constant.
                double shortest = model.Min(duration).AsFloat, least = model.Min(usage).AsFloat;
                excess.Plus(usage, shortest).Plus(duration, least).Plus(-shortest * least);
            }
            lp.AtMost(excess, 0, RowKind.Lazy);
        }

        var certain = Array.FindAll(jobs, job => model.Min(job.Start)
            .Fits && model.Min(job.Duration) > 0 && model.Min(job.Usage) > 0);
        if (certain.Length > 1 && model.Max(cumulative.Capacity).Fits)
            lp.AddSeparator(new CompletionTimeCuts(certain, model.Max(cumulative.Capacity).AsFloat, lp));
    }

    /// <summary>
    /// Jobs with energy E fill the resource no earlier than a solid block from their earliest start would, so their
    /// middles, weighted by energy, add up to at least E · start + E² / (2 · capacity) (after Queyranne 1993).
    /// </summary>
    private sealed class CompletionTimeCuts(Job[] jobs, double capacity, RelaxationBuilder lp) : ISeparator
    {
        private readonly ColumnOperand[] starts = Array.ConvertAll(jobs, job => lp.Read(job.Start));
        private readonly double[] earliest = Array.ConvertAll(jobs, job => lp.Model.Min(job.Start).AsFloat);
        private readonly double[] lengths = Array.ConvertAll(jobs, job => lp.Model.Min(job.Duration).AsFloat);
        private readonly double[] energies =
            Array.ConvertAll(jobs, job => lp.Model.Min(job.Duration).AsFloat * lp.Model.Min(job.Usage).AsFloat);
        private readonly int[] order = [.. Enumerable.Range(0, jobs.Length)];
        private readonly double[] middles = new double[jobs.Length];

        public long Separate(ReadOnlySpan<double> point, List<Row> cuts)
        {
            for (int i = 0; i < order.Length; i++)
                middles[i] = starts[order[i]].ValueIn(point) + (lengths[order[i]] / 2);
            Array.Sort(middles, order);
            double energy = 0, moment = 0, from = double.PositiveInfinity;

            // A job that is early by less than one unit of time is left to the search.
            var best = (Count: 0, From: 0.0, Earliness: 1.0);
            for (int count = 1; count <= order.Length; count++)
            {
                int job = order[count - 1];
                energy += energies[job];
                moment += energies[job] * middles[count - 1];
                from = Math.Min(from, earliest[job]);
                double earliness = from + (energy / (2 * capacity)) - (moment / energy);
                if (earliness > best.Earliness) best = (count, from, earliness);
            }
            if (best.Count > 0 && CutOf(order.AsSpan(0, best.Count), best.From) is { } cut) cuts.Add(cut);
            return 4 * order.Length;
        }

        private Row? CutOf(ReadOnlySpan<int> chosen, double from)
        {
            var excess = lp.Sum();
            double energy = 0;
            foreach (int job in chosen)
            {
                double weight = capacity * energies[job];
                excess.Plus(jobs[job].Start, 2 * weight).Plus(-2 * weight * from).Plus(weight * lengths[job]);
                energy += energies[job];
            }
            return excess.Plus(-energy * energy).ToRow(0, double.PositiveInfinity, RowKind.Global);
        }
    }
}
