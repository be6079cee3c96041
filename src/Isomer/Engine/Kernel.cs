using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;
using Isomer.Collections;

namespace Isomer.Engine;

/// <summary>The clause-learning engine. It propagates, learns and backtracks; all choices are a search's.</summary>
internal sealed class Kernel
{
    private const int LongestRootHistory = 1 << 18;

    private readonly ClauseDatabase clauses;
    private readonly PositiveCycleDetector cycles;
    private readonly Scheduler scheduler;
    private readonly ConflictAnalyser analyser;
    private readonly CancellationToken cancellation;
    private readonly int runsBeforeCycleCheck;
    private Vec<Lit> scratch = new();
    private Vec<long> byLevel = new();
    private bool droppedNarrowedLiteral;

    public Kernel(Tuning? tuning = null, CancellationToken cancellation = default)
    {
        Tuning = tuning ?? Tuning.Default;
        this.cancellation = cancellation;
        runsBeforeCycleCheck = Tuning.RunsBeforeCycleCheck;
        clauses = new ClauseDatabase(Store, Tuning, Statistics);
        scheduler = new Scheduler(Store);
        cycles = new PositiveCycleDetector(Store, scheduler, Tuning);
        Explainer = new Explainer(Store, clauses, scheduler);
        Activity = new Activity(Store, Tuning);
        analyser = new ConflictAnalyser(Store, Explainer, clauses, Activity, Tuning);
    }

    /// <summary>Tells of each learnt clause, whose first literal has just been made true, and of its LBD.</summary>
    public event Action<ReadOnlySpan<Lit>, int>? Learnt;

    public Tuning Tuning { get; }

    public Store Store { get; } = new();

    public Explainer Explainer { get; }

    public Activity Activity { get; }

    public KernelStatistics Statistics { get; } = new();

    public int PropagatorCount => scheduler.Count;

    /// <inheritdoc cref="ClauseDatabase.LearntBytes"/>
    public long LearntBytes => clauses.LearntBytes;

    /// <summary>No solution is left.</summary>
    public bool IsRefuted { get; private set; }

    /// <summary>Whether a refutation would hold only for the narrowed domains, and not for the model.</summary>
    public bool UsedNarrowing => droppedNarrowedLiteral || analyser.UsedNarrowing;

    /// <summary>Once this is set, propagation may stop short of its fixpoint and the search must end.</summary>
    public bool IsCancelled => cancellation.IsCancellationRequested;

    /// <summary>The variables that the last conflict was traced through.</summary>
    public ReadOnlySpan<IntVar> LastConflictVariables => analyser.Involved;

    /// <summary>Adds a propagator at the root, where what it finds fixed stays so.</summary>
    public void Add(Propagator propagator)
    {
        Debug.Assert(Store.Level == 0);
        scheduler.Add(propagator);
    }

    /// <summary>Has a propagator run although nothing that it subscribed to has changed.</summary>
    public void Schedule(Propagator propagator) => scheduler.Schedule(propagator.Id);

    /// <summary>Adds a clause at the root.</summary>
    public void AddClause(params ReadOnlySpan<Lit> literals)
    {
        Debug.Assert(Store.Level == 0);
        scratch.Clear();
        foreach (var literal in literals)
        {
            if (Store.IsTrue(literal)) return;
            if (Store.IsOpen(literal)) scratch.Add(literal);
            else droppedNarrowedLiteral |= !Store.HoldsAtRoot(Store.AtomOf(!literal));
        }
        int count = 0;
        MemoryMarshal.Cast<Lit, int>(scratch.Span).Sort();
        foreach (var literal in scratch.Span)
        {
            if (count > 0 && literal == !scratch[count - 1]) return;
            if (count == 0 || literal != scratch[count - 1]) scratch[count++] = literal;
        }
        if (count == 0) IsRefuted = true;
        else if (count == 1) AddFact(Store.AtomOf(scratch[0]));
        else clauses.Add(scratch.Span[..count]);
    }

    /// <summary>Adds, at the root, a nogood that another kernel has learnt.</summary>
    public void Import(ReadOnlySpan<Atom> nogood)
    {
        Debug.Assert(Store.Level == 0);
        scratch.Clear();
        foreach (var atom in nogood)
        {
            if (Store.Holds(!atom)) return;
            if (!Store.Holds(atom)) scratch.Add(Store.TransientLiteral(!atom));
            else if (!Store.HoldsAtRoot(atom)) return;
        }
        Statistics.ImportedClauses++;
        if (scratch.Count == 0) IsRefuted = true;
        else if (scratch.Count == 1) AddFact(Store.AtomOf(scratch[0]));
        else clauses.AddLearnt(scratch.Span, lbd: scratch.Count);
    }

    /// <summary>Lists the decisions from which a true atom follows.</summary>
    public void FindDecisionsBehind(Atom atom, List<Atom> decisions) => analyser.FindDecisionsBehind(atom, decisions);

    /// <summary>Whether all that the decisions have implied follows from them in the model itself.</summary>
    public bool AreImplicationsExact()
    {
        if (!Store.IsNarrowed) return true;
        for (int position = Store.LevelStart(1); position < Store.TrailLength; position++)
            if (analyser.CitesNarrowing(position)) return false;
        return true;
    }

    /// <summary>Returns to the root and makes an atom true there.</summary>
    public void AddFact(Atom fact)
    {
        Backtrack(0);
        if (Store.Set(fact, Cause.Fact)) SettleRoot();
        else Learn();
    }

    public void Decide(Atom atom)
    {
        Debug.Assert(!Store.Holds(atom) && !Store.Holds(!atom));
        Store.OpenLevel();
        scheduler.OpenLevel();
        Store.Set(atom, Cause.Decision);
        Statistics.Decisions++;
        Statistics.PeakDepth = Math.Max(Statistics.PeakDepth, Store.Level);
    }

    /// <summary>Runs clauses and propagators to their fixpoint; false on a conflict.</summary>
    public bool Propagate()
    {
        for (long runs = 1; clauses.Propagate(); runs++)
        {
            Statistics.Propagations += Store.Events.Count;
            scheduler.Dispatch();
            // Each time that the runs without a fixpoint have doubled, bounds may be converging slowly.
            if (runs >= runsBeforeCycleCheck && BitOperations.IsPow2(runs) && FindsPositiveCycle()) break;
            var propagator = IsCancelled ? null : scheduler.Dequeue();
            if (Store.Level == 0 && (propagator is null || Store.TrailLength > LongestRootHistory)) SettleRoot();
            if (propagator is null) return true;
            Store.Work += 4;
            if (propagator.Propagate(Store)) continue;
            propagator.DropNotifications();
            break;
        }
        return false;
    }

    /// <summary>Learns a clause from the conflict, backjumps and asserts it; or finds no solution left.</summary>
    public void Learn()
    {
        Statistics.Conflicts++;
        if (Store.Level == 0) AcceptRootChanges();
        if (!analyser.Analyse())
        {
            IsRefuted = true;
            return;
        }
        Statistics.LearntClauses++;
        Statistics.LearntLiterals += analyser.Clause.Length;
        if (analyser.BackjumpLevel < Store.Level - 1) Statistics.Backjumps++;
        Backtrack(analyser.BackjumpLevel);
        Store.Assign(analyser.Clause[0], clauses.AddLearnt(analyser.Clause, analyser.Lbd));
        Learnt?.Invoke(analyser.Clause, analyser.Lbd);
    }

    /// <summary>Thins out the clauses if there are too many. Propagation must be at its fixpoint.</summary>
    public void ReduceClauses()
    {
        if (clauses.NeedsReduction) clauses.Reduce();
    }

    /// <summary>Forbids for good that these true atoms hold together, and backtracks to where they do not.</summary>
    public void Forbid(ReadOnlySpan<Atom> atoms)
    {
        byLevel.Clear();
        foreach (var atom in atoms)
        {
            int level = Store.LevelOf(atom);
            if (level > 0) byLevel.Add(((long)level << 32) | (uint)Store.TransientLiteral(!atom).Id);
            else droppedNarrowedLiteral |= !Store.HoldsAtRoot(atom);
        }
        byLevel.Span.Sort();
        scratch.Clear();
        for (int i = byLevel.Count - 1; i >= 0; i--)
        {
            var literal = new Lit(unchecked((int)byLevel[i]));
            if (scratch.Count == 0 || scratch.Last != literal) scratch.Add(literal);
        }
        if (scratch.Count == 0)
        {
            IsRefuted = true;
            return;
        }

        int deepest = Store.LevelOf(Store.AtomOf(!scratch[0]));
        int next = scratch.Count > 1 ? Store.LevelOf(Store.AtomOf(!scratch[1])) : 0;
        Backtrack(Math.Min(next, deepest - 1));
        var cause = clauses.AddBlocking(scratch.Span);
        if (next < deepest) Store.Assign(scratch[0], cause);
    }

    public void Backtrack(int level)
    {
        if (level >= Store.Level) return;
        Store.Backtrack(level);
        scheduler.Backtrack(level);
        Activity.Restore(Store.Released);
    }

    private bool FindsPositiveCycle()
    {
        int earliest = Store.Level == 0 ? 0 : Store.LevelStart(Store.Level);
        if (cycles.Check(earliest)) return false;
        Statistics.PositiveCycles++;
        return true;
    }

    private void SettleRoot()
    {
        AcceptRootChanges();
        Store.ForgetRootHistory();
    }

    private void AcceptRootChanges()
    {
        for (int position = 0; position < Store.TrailLength; position++)
            if (!Store.IsNarrowed || analyser.FollowsFromRootFacts(position)) Store.AcceptAtRoot(position);
    }
}
