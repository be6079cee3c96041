using Isomer.Modeling;
using Isomer.Solving;

namespace Isomer.Diagnosis;

/// <summary>A correction set: constraints without which the model has a solution.</summary>
/// <param name="Culprits">The constraints.</param>
/// <param name="Solution">A value for each variable, which satisfies all the others. It ignores the objective.</param>
/// <param name="LeastSize">No correction set has fewer members.</param>
internal sealed record Correction(Culprit[] Culprits, long[] Solution, int LeastSize)
{
    public bool IsSmallest => Culprits.Length <= LeastSize;

    public IEnumerable<string> Describe() => Culprit.List(Culprits, IsSmallest).Prepend(Heading);

    public string Heading => (Culprits.Length, IsSmallest) switch
    {
        (1, _) => "Leaving out this one constraint gives a solution:",
        (var size, true) => $"Leaving out these {size} constraints gives a solution, and no smaller set does:",
        (var size, false) => $"Leaving out these {size} constraints gives a solution. The search did not finish, "
            + $"so the set may not be smallest; it takes at least {LeastSize}:",
    };
}

/// <summary>
/// Finds a smallest correction set by implicit hitting sets. Every correction set takes a member from each conflict,
/// so a smallest hitting set of the conflicts so far is a lower bound. If the model still has no solution without it,
/// that yields a new conflict.
/// </summary>
/// <param name="model">A model that is known to have no solution.</param>
/// <param name="culprits">The groups of its constraints that may be left out. The others always hold.</param>
/// <param name="options">They give the threads and the seed.</param>
internal sealed class CorrectionFinder(Model model, Culprit[] culprits, SolverOptions options)
{
    private const int MostTrialsPutOff = 8;

    private readonly Trials trials = new(model, culprits, options);
    private readonly List<Culprit[]> conflicts = [];

    // Trials without an answer count as conflicts for a while, so that other hitting sets have their turn.
    private readonly List<(Culprit[] Kept, Verdict Verdict)> putOff = [];
    private long turns = Trials.FirstTurns;
    private int leastSize = 1;
    private volatile Correction? smallest;

    /// <summary>
    /// The smallest correction set so far. Another thread may ask for it. There is none if the model has no solution
    /// even without all culprits.
    /// </summary>
    public Correction? Smallest => smallest;

    /// <summary>How many conflicts the lower bound rests on.</summary>
    public int ConflictCount => conflicts.Count;

    /// <param name="known">A conflict among the same culprits to start from, if there is one.</param>
    /// <param name="cancellation">Stops the search.</param>
    public void Search(Conflict? known, CancellationToken cancellation)
    {
        conflicts.Add(known?.Culprits ?? culprits);
        if (Try([], cancellation) == Verdict.Unsatisfiable) return;
        PutBackGreedily(cancellation);
        while (HittingSet.Smallest(conflicts, leastSize, cancellation) is { } bounding)
        {
            leastSize = bounding.Length;
            if (smallest is not null) smallest = smallest with { LeastSize = leastSize };
            if (smallest is { IsSmallest: true }) return;
            var leftOut = putOff.Count == 0 ? bounding : AvoidWhatWasPutOff(cancellation);
            if (leftOut is not null) Extend([.. leftOut], cancellation);
            else if (!TakeUpAgain()) return;
            if (cancellation.IsCancellationRequested) return;
        }
    }

    /// <summary>
    /// Puts back ever smaller runs of what is left out, so that a stop finds a good set long before any proof.
    /// </summary>
    private void PutBackGreedily(CancellationToken cancellation)
    {
        var runs = new Stack<Culprit[]>([culprits]);
        while (smallest is { IsSmallest: false } best && runs.TryPop(out var run))
        {
            if (cancellation.IsCancellationRequested) return;
            Culprit[] wanted = [.. run.Intersect(best.Culprits)];
            if (wanted.Length == 0) continue;
            Culprit[] kept = [.. culprits.Except(best.Culprits.Except(wanted))];
            bool fits = kept.Length < culprits.Length && Try(kept, cancellation) == Verdict.Satisfiable;
            if (fits || wanted.Length == 1) continue;
            runs.Push(wanted[(wanted.Length / 2)..]);
            runs.Push(wanted[..(wanted.Length / 2)]);
        }
    }

    /// <summary>A hitting set that could be an improvement and has not been tried in vain, if there is one.</summary>
    private Culprit[]? AvoidWhatWasPutOff(CancellationToken cancellation)
    {
        if (putOff.Count >= MostTrialsPutOff) return null;
        Culprit[][] sets = [.. conflicts, .. putOff.Select(trial => trial.Kept)];
        var leftOut = HittingSet.Smallest(sets, leastSize, cancellation);
        return leftOut?.Length >= smallest?.Culprits.Length ? null : leftOut;
    }

    /// <summary>False if more turns would not help.</summary>
    private bool TakeUpAgain()
    {
        bool mayHelp = putOff.Exists(trial => trial.Verdict == Verdict.Unfinished);
        putOff.Clear();
        turns *= Trials.TurnsGrowth;
        return mayHelp;
    }

    /// <summary>
    /// Leaves out a member of each further conflict until there is a solution, or it could be no better one. That gives
    /// several conflicts for one smallest hitting set.
    /// </summary>
    private void Extend(HashSet<Culprit> leftOut, CancellationToken cancellation)
    {
        while (!cancellation.IsCancellationRequested)
        {
            Culprit[] kept = [.. culprits.Except(leftOut)];
            var verdict = Try(kept, cancellation);
            if (verdict is Verdict.Unfinished or Verdict.Undecidable) putOff.Add((kept, verdict));
            if (verdict != Verdict.Unsatisfiable) return;

            var finder = new ConflictFinder(trials, kept) { MostTurns = turns };
            finder.Shrink(cancellation);
            conflicts.Add(finder.Smallest.Culprits);
            if (conflicts[^1].MaxBy(Occurrences) is not { } commonest) return;
            leftOut.Add(commonest);
            if (leftOut.Count >= smallest?.Culprits.Length) return;
        }
    }

    private int Occurrences(Culprit culprit) => conflicts.Count(conflict => conflict.Contains(culprit));

    /// <summary>The culprits that a solution violates are a correction set.</summary>
    private Verdict Try(Culprit[] kept, CancellationToken cancellation)
    {
        var (verdict, solution) = trials.Run(kept, turns, cancellation);
        if (solution is null) return verdict;
        var violated = Array.FindAll(culprits, culprit => !culprit.HoldsIn(solution));
        if (smallest is null || violated.Length < smallest.Culprits.Length)
            smallest = new(violated, solution, leastSize);
        return verdict;
    }
}
