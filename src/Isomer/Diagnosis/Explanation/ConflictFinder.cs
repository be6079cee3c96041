using Isomer.FlatZinc;
using Isomer.Modeling;
using Isomer.Solving;

namespace Isomer.Diagnosis;

/// <summary>Constraints that have no solution together, within the domains.</summary>
/// <param name="Culprits">The constraints.</param>
/// <param name="IsMinimal">Whether there is a solution as soon as any one of them is left out.</param>
internal sealed record Conflict(Culprit[] Culprits, bool IsMinimal)
{
    public IEnumerable<string> Describe() => Culprit.List(Culprits, IsMinimal).Prepend(Heading);

    public string Heading => (Culprits.Length, IsMinimal) switch
    {
        (0, _) => "The domains of the variables leave no solution, whatever the constraints are.",
        (1, true) => "This constraint cannot hold within the domains of its variables:",
        (1, false) => "This constraint has no solution; the search for the cause was stopped:",
        (_, true) => $"These {Culprits.Length} constraints conflict, and no longer do if any one is left out:",
        _ => $"These {Culprits.Length} constraints conflict; the search for fewer was stopped:",
    };
}

/// <summary>
/// Shrinks an unsatisfiable model to a minimal conflict by leaving out ever smaller runs of constraints. A trial that
/// proves hard is put off until the others have had theirs, so that a stop finds the conflict as small as it can be.
/// </summary>
/// <param name="trials">They solve parts of the model.</param>
/// <param name="culprits">Constraints that are known to have no solution together.</param>
internal sealed class ConflictFinder(Trials trials, Culprit[] culprits)
{
    private const int MostTurnsForACore = 500;

    private readonly HashSet<Culprit> needed = [];
    private readonly HashSet<Culprit> undecidable = [];
    private volatile Conflict smallest = new(culprits, IsMinimal: false);

    /// <summary>Looks among some groups of a model's constraints. The others always hold.</summary>
    public ConflictFinder(Model model, Culprit[] culprits, SolverOptions options)
        : this(new Trials(model, culprits, options), culprits)
    {
    }

    /// <summary>Looks for a core. As nobody asked for a minimal one, it gives up on trials that prove hard.</summary>
    public ConflictFinder(Model model, Assumption[] assumptions, SolverOptions options)
        : this(model, [.. assumptions.Select(assumed => new Culprit(assumed.Name, [assumed.Constraint]))], options) =>
        MostTurns = MostTurnsForACore;

    /// <summary>The turns after which a trial is given up.</summary>
    public long MostTurns { get; init; } = long.MaxValue;

    /// <summary>The smallest conflict so far. Another thread may ask for it.</summary>
    public Conflict Smallest => smallest;

    public void Shrink(CancellationToken cancellation)
    {
        for (long turns = Trials.FirstTurns; Open() is { Length: > 0 } open; turns *= Trials.TurnsGrowth)
        {
            if (turns > MostTurns) return;
            var runs = new Stack<Culprit[]>(Halves(open));
            while (runs.TryPop(out var run))
            {
                if (cancellation.IsCancellationRequested) return;
                if (TryToLeaveOut(run, turns, cancellation) || run.Length == 1) continue;
                foreach (var half in Halves(run)) runs.Push(half);
            }
        }
        smallest = smallest with { IsMinimal = undecidable.Count == 0 };
    }

    private static Culprit[][] Halves(Culprit[] run) =>
        run.Length == 1 ? [run] : [run[..(run.Length / 2)], run[(run.Length / 2)..]];

    private Culprit[] Open() => [.. smallest.Culprits.Except(needed).Except(undecidable)];

    private bool TryToLeaveOut(Culprit[] run, long turns, CancellationToken cancellation)
    {
        Culprit[] rest = [.. smallest.Culprits.Except(run)];
        var (verdict, _) = trials.Run(rest, turns, cancellation);
        if (verdict == Verdict.Unsatisfiable) smallest = smallest with { Culprits = rest };
        else if (run.Length == 1 && verdict == Verdict.Satisfiable) needed.Add(run[0]);
        else if (run.Length == 1 && verdict == Verdict.Undecidable) undecidable.Add(run[0]);
        return verdict == Verdict.Unsatisfiable;
    }
}
