using System.Diagnostics;

namespace Isomer.Engine;

/// <summary>Turns causes into reasons.</summary>
internal sealed class Explainer(Store store, ClauseDatabase clauses, Scheduler scheduler)
{
    public bool IsCheap(Cause cause) => cause.Source < 0 || scheduler[cause.Source].ExplainsCheaply;

    /// <summary>Adds earlier atoms that imply a bound which the change at a position gave its variable.</summary>
    public void ExplainChange(int position, long bound, Reason reason)
    {
        ref var change = ref store.ChangeAt(position);
        Explain(change.Cause, new Atom(change.Var, Math.Min(bound, change.Claimed)), position, reason);
    }

    /// <summary>Adds true atoms that contradict the constraints.</summary>
    public void ExplainConflict(Reason reason)
    {
        var (implied, cause) = store.Conflict;
        // A lazy reason can be cut to fit the opposite bound; any other lets that bound be weakened instead.
        if (cause.Source >= 0) implied = implied with { Bound = store.Max(implied.Var) + 1 };
        Explain(cause, implied, store.TrailLength, reason);
        reason.Add(!implied);
    }

    private void Explain(Cause cause, Atom needed, int position, Reason reason)
    {
        switch (cause.Source)
        {
            case >= 0:
                scheduler[cause.Source].Explain(cause.Payload, needed, new Snapshot(store, position), reason);
                break;
            case Cause.LiteralSource:
                reason.Add(new Lit(cause.Payload));
                break;
            case Cause.ClauseSource:
                foreach (var literal in clauses.Literals(cause.Payload)[1..]) reason.Add(!literal);
                break;
            case Cause.FalseClauseSource:
                foreach (var literal in clauses.Literals(cause.Payload)) reason.Add(!literal);
                break;
            case Cause.RecordedSource:
                foreach (var atom in store.RecordedReason(cause.Payload)) reason.Add(atom);
                break;
            case Cause.SkippedValuesSource:
                long from = store.ChangeAt(position).OldMin;
                reason.Add(needed with { Bound = from });
                foreach (var entry in store.OrderEntriesBetween(needed.Var, from, needed.Bound))
                    if (entry.ValueBelow != OrderEntry.None) reason.Add(!entry.ValueBelow);
                break;
            case Cause.PassedValueSource:
                store.IsEquality(needed.Var, out _, out long passed);
                var side = new IntVar(cause.Payload);
                reason.Add(new Atom(side, (side.IsNegated ? -passed : passed) + 1));
                break;
            case Cause.BoundsMetSource:
                store.IsEquality(needed.Var, out var owner, out long value);
                reason.Add(new Atom(owner, value));
                reason.Add(new Atom(-owner, -value));
                break;
            default:
                throw new UnreachableException("A decision has no reason.");
        }
    }
}
