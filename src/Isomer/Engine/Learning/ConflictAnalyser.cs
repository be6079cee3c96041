using System.Diagnostics;
using Isomer.Collections;

namespace Isomer.Engine;

/// <summary>Resolves a conflict over atoms to its first unique implication point, and makes a clause of that.</summary>
internal sealed class ConflictAnalyser
{
    private readonly Store store;
    private readonly Explainer explainer;
    private readonly ClauseDatabase clauses;
    private readonly Activity activity;
    private readonly Nogood nogood = new();
    private readonly Reason reason;
    private readonly Minimiser minimiser;
    private Vec<Lit> clause = new();
    private Vec<long> levelSeenIn = new();
    private long round;
    private int levelStart;
    private int atomsOnLevel;

    public ConflictAnalyser(Store store, Explainer explainer, ClauseDatabase clauses, Activity activity, Tuning tuning)
    {
        this.store = store;
        this.explainer = explainer;
        this.clauses = clauses;
        this.activity = activity;
        reason = new Reason(store, nogood);
        minimiser = new Minimiser(store, explainer, nogood, reason, tuning);
    }

    /// <summary>The asserting literal comes first, and one of the backjump level second.</summary>
    public ReadOnlySpan<Lit> Clause => clause.Span;

    public int BackjumpLevel { get; private set; }

    /// <summary>The literal block distance: the number of decision levels in the clause.</summary>
    public int Lbd { get; private set; }

    /// <summary>The variables that the last conflict was traced through.</summary>
    public ReadOnlySpan<IntVar> Involved => nogood.Candidates;

    /// <summary>Whether some conflict rested on a bound that only the narrowing of a variable gives.</summary>
    public bool UsedNarrowing { get; private set; }

    /// <summary>Analyses the store's conflict; false if it depends on no decision.</summary>
    public bool Analyse()
    {
        Reset();
        explainer.ExplainConflict(reason);
        clauses.Bump(store.Conflict.Cause);
        int position = -1;
        foreach (var atom in reason.Atoms.Span) position = Math.Max(position, store.PositionOf(atom));
        if (position < 0 || store.Level == 0)
        {
            UsedNarrowing |= reason.Atoms.Count > 0;
            return false;
        }

        // Weakened reasons can place the conflict on an earlier level than the present one.
        levelStart = store.LevelStart(store.ChangeAt(position).Level);
        atomsOnLevel = 0;
        RequireReason();
        for (; ; position--)
        {
            ref var change = ref store.ChangeAt(position);
            if (nogood.PositionOf(change.Var) != position) continue;
            if (atomsOnLevel == 1) break;
            var resolved = nogood.AtomOf(change.Var);
            if (store.TryFindLiteral(resolved, out var literal)) activity.Bump(literal);
            clauses.Bump(change.Cause);
            nogood.Remove(change.Var);
            atomsOnLevel--;
            explainer.ExplainChange(position, resolved.Bound, reason);
            RequireReason();
        }

        var implicationPoint = store.ChangeAt(position).Var;
        foreach (var x in nogood.Candidates)
            if (nogood.Has(x) && store.IsBoolean(x)) activity.Bump(Store.LiteralOfBoolean(x));
        BuildClause(minimiser.Minimise(implicationPoint));
        activity.Age();
        return true;
    }

    /// <summary>Whether the change at a position, made at the root, follows from root facts alone.</summary>
    public bool FollowsFromRootFacts(int position)
    {
        Reset();
        explainer.ExplainChange(position, long.MaxValue, reason);
        return reason.Atoms.Count == 0;
    }

    /// <summary>Whether the reason of a change below the root cites a bound that only narrowing gives.</summary>
    public bool CitesNarrowing(int position)
    {
        if (store.ChangeAt(position).Cause == Cause.Decision) return false;
        Reset();
        explainer.ExplainChange(position, long.MaxValue, reason);
        store.Work += reason.Atoms.Count;
        foreach (var atom in reason.Atoms.Span)
            if (store.HoldsByNarrowing(atom)) return true;
        return false;
    }

    public void FindDecisionsBehind(Atom atom, List<Atom> decisions)
    {
        Reset();
        decisions.Clear();
        Debug.Assert(store.Holds(atom));
        reason.Add(atom);
        RequireReason();
        for (int position = store.TrailLength - 1; position >= 0; position--)
        {
            var change = store.ChangeAt(position);
            if (nogood.PositionOf(change.Var) != position) continue;
            long bound = nogood.BoundOf(change.Var);
            nogood.Remove(change.Var);
            if (change.Cause == Cause.Decision) decisions.Add(new Atom(change.Var, change.Claimed));
            else explainer.ExplainChange(position, bound, reason);
            RequireReason();
        }
    }

    private void Reset()
    {
        nogood.Reset(store.IdCount);
        reason.Atoms.Clear();
    }

    private void RequireReason()
    {
        store.Work += reason.Atoms.Count;
        foreach (var atom in reason.Atoms.Span)
        {
            Debug.Assert(store.Holds(atom), "A reason consists of true atoms.");
            if (nogood.Implies(atom)) continue;
            int position = store.PositionOf(atom);
            if (position < 0)
            {
                UsedNarrowing = true;
                continue;
            }
            if (position >= levelStart && nogood.PositionOf(atom.Var) < levelStart) atomsOnLevel++;
            nogood.Put(atom, position);
        }
        reason.Atoms.Clear();
    }

    private void BuildClause(IntVar implicationPoint)
    {
        round++;
        levelSeenIn.GrowTo(store.Level + 1, 0);
        BackjumpLevel = 0;
        Lbd = 1;
        clause.Clear();
        AddToClause(implicationPoint);
        foreach (var x in nogood.Candidates)
        {
            if (x == implicationPoint || !nogood.Has(x)) continue;
            AddToClause(x);
            int level = store.ChangeAt(nogood.PositionOf(x)).Level;
            if (levelSeenIn[level] != round) Lbd++;
            levelSeenIn[level] = round;
            if (level <= BackjumpLevel) continue;
            BackjumpLevel = level;
            (clause[1], clause.Last) = (clause.Last, clause[1]);
        }
    }

    private void AddToClause(IntVar x)
    {
        var literal = store.TransientLiteral(nogood.AtomOf(x));
        // Booleans were credited before minimisation; a bound may have had no literal until now.
        if (!store.IsBoolean(x)) activity.Bump(literal);
        clause.Add(!literal);
    }
}
