using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Turns a schedule into precedences between the jobs that a fragment keeps, which can then move together. Jobs are
/// those of cumulatives, and the variables that guarded differences keep apart.
/// </summary>
internal sealed class ScheduleOrders
{
    private readonly Cumulative[] resources;
    private readonly (Condition Guard, int Before, int After)[] disjuncts;

    public ScheduleOrders(Model model)
    {
        resources = [.. model.Constraints.OfType<Cumulative>()];
        disjuncts = [.. model.Constraints.OfType<Linear>().SelectMany(linear => DisjunctsOf(model, linear))];
        var starts = resources.SelectMany(resource => resource.Jobs).Select(job => job.Start.Variable);
        var ends = disjuncts.SelectMany(disjunct => (int[])[disjunct.Before, disjunct.After]);
        Times = new DecisionSet(model, starts.Concat(ends).Order());
    }

    public DecisionSet Times { get; }

    /// <summary>Constraints that the fragment's solution satisfies.</summary>
    public List<Constraint> KeptBy(Fragment fragment)
    {
        List<Constraint> kept = [];
        foreach (var (guard, before, after) in disjuncts)
        {
            bool isKept = !fragment.Contains(before) && !fragment.Contains(after);
            if (isKept && guard.HoldsIn(fragment.Solution)) kept.Add(new Clause(guard));
        }
        foreach (var resource in resources) Chain(resource, fragment, kept);
        return kept;
    }

    /// <summary>The senses of a guarded difference in which it puts one variable strictly before another.</summary>
    private static IEnumerable<(Condition, int, int)> DisjunctsOf(Model model, Linear linear)
    {
        if (linear is not { IsUnconditional: false, Relation: Relation.AtMost, Terms: [var x, var y] }) yield break;
        if (x.Coefficient != -y.Coefficient) yield break;
        if (model.Domains[x.Variable].IsBoolean || model.Domains[y.Variable].IsBoolean) yield break;
        if (linear.Constant < 0) yield return (linear.Guard, x.Variable, y.Variable);
        else if (linear.IsEquivalence && linear.Constant == 0) yield return (!linear.Guard, y.Variable, x.Variable);
    }

    /// <summary>
    /// Lets each kept job take its capacity from jobs that have ended, the latest first, and makes each such transfer
    /// a precedence (Godard, Laborie and Nuijten 2005).
    /// </summary>
    private static void Chain(Cumulative resource, Fragment fragment, List<Constraint> kept)
    {
        long[] solution = fragment.Solution;
        List<Holder> holders = [];
        var jobs = resource.Jobs.Where(job => !fragment.Contains(job.Start.Variable));
        foreach (var job in jobs.OrderBy(job => job.Start.ValueIn(solution)))
        {
            long start = job.Start.ValueIn(solution);
            long duration = job.Duration.ValueIn(solution);
            long usage = job.Usage.ValueIn(solution);
            if (!job.Usage.IsConstant) kept.Add(new Clause(job.Usage.EqualTo(usage)));
            if (duration == 0 || usage == 0) continue;
            long wanted = usage;
            fragment.Work += 10 + holders.Count;
            for (int i = holders.Count - 1; i >= 0 && wanted > 0; i--)
            {
                var holder = holders[i];
                if (holder.End > start) continue;
                kept.Add(Linear.Of([1, 1, -1], [holder.Job.Start, holder.Job.Duration, job.Start], Relation.AtMost, 0));
                if (holder.Amount <= wanted) holders.RemoveAt(i);
                else holders[i] = holder with { Amount = holder.Amount - wanted };
                wanted -= holder.Amount;
            }
            Int128 end = (Int128)start + duration;
            holders.Insert(holders.FindLastIndex(holder => holder.End <= end) + 1, new Holder(job, end, usage));
        }
    }

    /// <summary>A job with the part of its usage that it has not passed on yet.</summary>
    private readonly record struct Holder(Job Job, Int128 End, long Amount);
}
