using Isomer.Collections;

namespace Isomer.Engine;

/// <summary>A difference constraint: under some conditions, a push's target is at least Source + Offset.</summary>
internal readonly record struct Step(IntVar Source, Int128 Offset);

/// <summary>
/// Positive-cycle detection, against slow convergence. Constraints such as x &lt; y &lt; x push each other a little at
/// a time across the whole domain. If the latest pushes form a cycle of steps whose offsets add up to more than zero,
/// their conditions are a conflict.
/// </summary>
internal sealed class PositiveCycleDetector
{
    private readonly Store store;
    private readonly Scheduler scheduler;
    private readonly int startsToTry;
    private readonly Reason conditions;
    private readonly Dictionary<int, Visit> visits = [];
    private Vec<int> visited = new();

    public PositiveCycleDetector(Store store, Scheduler scheduler, Tuning tuning)
    {
        this.store = store;
        this.scheduler = scheduler;
        startsToTry = tuning.CycleSearchStarts;
        conditions = new Reason(store, nogood: null);
    }

    /// <summary>Looks behind the changes from a trail position on; false if it has recorded a conflict.</summary>
    public bool Check(int earliest)
    {
        int tried = 0;
        for (int position = store.TrailLength - 1; position >= earliest && tried < startsToTry; position--)
        {
            if (store.IsBoolean(store.ChangeAt(position).Var)) continue;
            if (!WalkBack(position, earliest)) return false;
            tried++;
        }
        return true;
    }

    private bool WalkBack(int position, int earliest)
    {
        while (visited.Count > 0) visits.Remove(visited.Pop());
        conditions.Atoms.Clear();
        Int128 length = 0;
        while (position >= earliest)
        {
            var change = store.ChangeAt(position);
            if (visits.TryGetValue(change.Var.Id, out var visit))
            {
                if (length <= visit.Length) return true;
                return store.Fail(store.Because(conditions.Atoms.Span[visit.FirstCondition..]));
            }
            visits.Add(change.Var.Id, new Visit(length, conditions.Atoms.Count));
            visited.Add(change.Var.Id);

            if (change.Cause.Source < 0) break;
            var then = new Snapshot(store, position);
            if (scheduler[change.Cause.Source].AsStep(change.Cause.Payload, then, conditions) is not { } step) break;
            length += step.Offset;
            position = then.LastChange(step.Source);
            store.Work += 4;
        }
        return true;
    }

    private readonly record struct Visit(Int128 Length, int FirstCondition);
}
