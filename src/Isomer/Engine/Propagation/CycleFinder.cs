using Isomer.Collections;

namespace Isomer.Engine;

/// <summary>A push that holds for any bound of its source: under some conditions, the target is at least Source + Offset.</summary>
internal readonly record struct Step(IntVar Source, Int128 Offset);

/// <summary>
/// Stops bounds from creeping. Constraints such as x &lt; y &lt; x push each other a little at a time across the whole domain.
/// If the latest pushes form a cycle of steps whose offsets add up to more than zero, their conditions are a conflict.
/// </summary>
internal sealed class CycleFinder
{
    private const int StartsTried = 4;

    private readonly Store store;
    private readonly Scheduler scheduler;
    private readonly Nogood noAtoms = new();
    private readonly Reason conditions;
    private Vec<Visit> visits = new();
    private long walk;

    public CycleFinder(Store store, Scheduler scheduler)
    {
        (this.store, this.scheduler) = (store, scheduler);
        conditions = new Reason(store, noAtoms);
    }

    /// <summary>Looks behind the latest changes, back to a trail position; false if it has recorded a conflict.</summary>
    public bool Check(int earliest)
    {
        visits.GrowTo(store.IdCount, default);
        noAtoms.Reset(store.IdCount);
        for (int position = store.TrailLength - 1, tried = 0; position >= earliest && tried < StartsTried; position--)
        {
            if (store.IsBoolean(store.ChangeAt(position).Var)) continue;
            if (!WalkBack(position, earliest)) return false;
            tried++;
        }
        return true;
    }

    private bool WalkBack(int position, int earliest)
    {
        walk++;
        conditions.Atoms.Clear();
        for (Int128 length = 0; position >= earliest;)
        {
            var change = store.ChangeAt(position);
            ref var visit = ref visits[change.Var.Id];
            if (visit.Walk == walk)
                return length <= visit.Length || store.Fail(store.Because(conditions.Atoms.Span[visit.FirstCondition..]));
            visit = new Visit(length, walk, conditions.Atoms.Count);

            var then = new Snapshot(store, position);
            if (change.Cause.Source < 0 || scheduler[change.Cause.Source].AsStep(change.Cause.Payload, then, conditions) is not { } step)
                break;
            length += step.Offset;
            position = then.LastChange(step.Source);
            store.Work += 4;
        }
        return true;
    }

    private readonly record struct Visit(Int128 Length, long Walk, int FirstCondition);
}
