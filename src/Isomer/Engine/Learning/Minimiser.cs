using Isomer.Collections;

namespace Isomer.Engine;

/// <summary>Drops the atoms of a nogood that the others imply, by their meaning or through their reasons.</summary>
internal sealed class Minimiser(Store store, Explainer explainer, Nogood nogood, Reason reason, Tuning tuning)
{
    private readonly int maxDepth = tuning.MinimisationDepth;
    private readonly int fewestFolded = tuning.FewestFoldedAtoms;
    private Vec<Verdict> verdicts = new();
    private Vec<long> levelUsedIn = new();

    // These two have an item for each id, so they are kept narrow and cleared after use.
    private Vec<bool> isFixed = new();
    private Vec<int> followers = new();
    private Vec<(IntVar Var, Lit Cause)> implied = new();
    private Vec<IntVar> fixedOwners = new();
    private Vec<IntVar> redundant = new();
    private long round;
    private IntVar implicationPoint;

    /// <summary>Returns the variable of the implication point, which changes if it is fused into an equality.</summary>
    public IntVar Minimise(IntVar point)
    {
        round++;
        implicationPoint = point;
        verdicts.GrowTo(store.TrailLength, default);
        levelUsedIn.GrowTo(store.Level + 1, 0);
        isFixed.GrowTo(store.IdCount, false);
        followers.GrowTo(store.IdCount, 0);
        FoldSharedCauses();
        DropByMeaning();
        DropByReasons();
        FuseEqualBounds();
        while (fixedOwners.Count > 0) isFixed[fixedOwners.Pop().Id] = false;
        return implicationPoint;
    }

    // One literal often implies many, as a value does the rows of a table that it rules out. It then replaces them.
    private void FoldSharedCauses()
    {
        implied.Clear();
        foreach (var x in nogood.Candidates)
        {
            if (!nogood.Has(x) || x == implicationPoint) continue;
            var cause = store.ChangeAt(nogood.PositionOf(x)).Cause;
            if (cause.Source != Cause.LiteralSource) continue;
            if (store.IsNarrowed && store.HoldsByNarrowing(store.AtomOf(new Lit(cause.Payload)))) continue;
            followers[cause.Payload]++;
            implied.Add((x, new Lit(cause.Payload)));
        }
        // All go before any cause is put in, as a cause may be a bound on the variable of another.
        foreach (var (x, cause) in implied.Span)
            if (followers[cause.Id] >= fewestFolded) nogood.Remove(x);
        foreach (var (_, cause) in implied.Span)
        {
            if (followers[cause.Id] < fewestFolded) continue;
            var atom = store.AtomOf(cause);
            if (!nogood.Implies(atom) && !store.HoldsAtRoot(atom)) nogood.Put(atom, store.PositionOf(atom));
        }
        foreach (var (_, cause) in implied.Span) followers[cause.Id] = 0;
    }

    // [x = v] covers all else on x, and a bound covers the removed values beyond it.
    private void DropByMeaning()
    {
        foreach (var x in nogood.Candidates)
        {
            if (x.IsNegated || !nogood.Has(x) || !store.IsEquality(x, out var owner, out _)) continue;
            isFixed[owner.Id] = true;
            fixedOwners.Add(owner);
        }
        foreach (var x in nogood.Candidates)
        {
            if (!nogood.Has(x) || x == implicationPoint) continue;
            if (IsCovered(x)) nogood.Remove(x);
            else levelUsedIn[store.ChangeAt(nogood.PositionOf(x)).Level] = round;
        }
    }

    private bool IsCovered(IntVar x)
    {
        bool isRemovedValue = store.IsEquality(x, out var owner, out long value) && x.IsNegated;
        if (!isRemovedValue) return isFixed[x.Positive.Id];
        return isFixed[owner.Id]
            || nogood.Implies(new Atom(owner, value + 1))
            || nogood.Implies(new Atom(-owner, 1 - value));
    }

    private void DropByReasons()
    {
        redundant.Clear();
        foreach (var x in nogood.Candidates)
        {
            if (!nogood.Has(x) || x == implicationPoint) continue;
            if (IsImplied(nogood.PositionOf(x), nogood.BoundOf(x), 0)) redundant.Add(x);
        }
        foreach (var x in redundant.Span) nogood.Remove(x);
    }

    private bool IsImplied(int position, long bound, int depth)
    {
        ref var verdict = ref verdicts[position];
        if (verdict.Round == round && (verdict.IsImplied ? bound <= verdict.Bound : bound >= verdict.Bound))
            return verdict.IsImplied;
        ref var change = ref store.ChangeAt(position);
        if (depth >= maxDepth || change.Cause.Source == Cause.DecisionSource) return false;
        if (levelUsedIn[change.Level] != round || !explainer.IsCheap(change.Cause)) return false;

        int start = reason.Atoms.Count;
        explainer.ExplainChange(position, bound, reason);
        int end = reason.Atoms.Count;
        bool follows = true;
        for (int i = start; follows && i < end; i++)
        {
            var atom = reason.Atoms[i];
            // A later atom may be dropped because of this one, so only earlier ones, or one that stays, may vouch.
            if (nogood.Implies(atom) && (nogood.PositionOf(atom.Var) < position || atom.Var == implicationPoint))
                continue;
            int earlier = store.PositionOf(atom);
            follows = earlier >= 0 && IsImplied(earlier, atom.Bound, depth + 1);
        }
        reason.Atoms.Truncate(start);
        store.Work += end - start;
        verdict = new Verdict(round, bound, follows);
        return follows;
    }

    private void FuseEqualBounds()
    {
        for (int i = 0, count = nogood.Candidates.Length; i < count; i++)
        {
            var x = nogood.Candidates[i];
            if (x.IsNegated || !nogood.Has(x) || !nogood.Has(-x) || nogood.BoundOf(x) != -nogood.BoundOf(-x)) continue;
            if (!store.TryFindEquality(x, nogood.BoundOf(x), out var equality)) continue;
            var atom = store.AtomOf(equality);
            nogood.Remove(x);
            nogood.Remove(-x);
            nogood.Put(atom, store.PositionOf(atom));
            if (implicationPoint.Positive == x) implicationPoint = atom.Var;
        }
    }

    private readonly record struct Verdict(long Round, long Bound, bool IsImplied);
}
