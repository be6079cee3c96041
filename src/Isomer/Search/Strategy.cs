using Isomer.Engine;
using Isomer.Modeling;
using Isomer.Propagators.Posting;

namespace Isomer.Search;

/// <summary>
/// What to decide and when to restart. A fixed search follows the annotations. A free one takes turns, from restart to
/// restart, between them and activity, so that both feed one clause database.
/// </summary>
internal sealed class Strategy
{
    private static readonly RestartPlan FreeRestarts = new(RestartKind.Luby, Scale: Tune.Int("LUBY", 100));
    private static readonly int Mix = Tune.Int("MIX", 0);

    private readonly KernelStatistics statistics;
    private readonly IBrancher[] annotated;
    private readonly IBrancher[][] turns;
    private readonly RestartPlan restarts;
    private readonly ObjectiveProbe? probe;
    private IBrancher[] current;
    private long runs, runStart, runLength;

    public Strategy(Kernel kernel, Model model, Encoding encoding, Guide guide, bool free, ulong seed)
    {
        statistics = kernel.Statistics;
        bool isFree = free || !model.Search.IsPrescriptive;
        restarts = free ? FreeRestarts : model.Search.Restarts ?? (isFree ? FreeRestarts : new(RestartKind.Never));

        var branchers = new Branchers(kernel.Store, model, encoding, guide, new SplitMix(seed));
        annotated = Array.ConvertAll(model.Search.Phases, branchers.For);
        int cost = model.Objective?.Cost.Variable ?? 0;
        int[] everything = [.. model.Search.Variables().Concat(model.Shown).Concat(Enumerable.Range(0, model.Domains.Length)).Where(v => v != cost).Distinct()];
        var cheapestCost = branchers.Completing([cost], guided: false);
        var activity = new ActivityBrancher(kernel, model.Objective is null ? null : guide);
        IBrancher[] byAnnotation = [.. annotated, activity, branchers.Completing(everything, guided: false), cheapestCost];
        IBrancher[] byActivity = [activity, branchers.Completing(everything, guided: true), cheapestCost];
        IBrancher[] byPhase = [new ActivityBrancher(kernel, null), branchers.Completing(everything, guided: false), cheapestCost];
        Enumerating = [.. annotated, branchers.Completing(model.Shown, guided: false), .. byPhase];
        turns = !isFree ? [byAnnotation] : Mix switch
        {
            0 => [byAnnotation, byActivity],
            1 => [byAnnotation, byActivity, byPhase],
            2 => [byAnnotation, byActivity, byActivity, byPhase, byActivity],
            3 => [byActivity],
            _ => [byAnnotation, byPhase],
        };
        if (isFree && model.Objective is { } objective && Tune.Int("PROBE", 1) > 0)
        {
            probe = new ObjectiveProbe(kernel.Store, encoding.View(objective.Cost));
            turns = Array.ConvertAll(turns, turn => (IBrancher[])[probe, .. turn]);
        }
        current = turns[0];
        StartRun();
    }

    /// <summary>A restart annotation counts nodes. Asked only after a conflict, so that every run learns something.</summary>
    public bool IsRestartDue => Progress - runStart >= runLength;

    private IBrancher[] Enumerating { get; }

    private long Progress => ReferenceEquals(restarts, FreeRestarts) ? statistics.Conflicts : statistics.Decisions + statistics.Conflicts;

    public bool TryChoose(out Atom decision)
    {
        foreach (var brancher in current)
            if (brancher.TryChoose(out decision)) return true;
        decision = default;
        return false;
    }

    public void OnConflict(ReadOnlySpan<IntVar> involved)
    {
        foreach (var brancher in annotated) brancher.OnConflict(involved);
    }

    /// <summary>Deciding the shown variables first keeps the clauses that exclude solutions short and few.</summary>
    public void OnEnumeratedSolution() => (current, runStart) = (Enumerating, Progress);

    public void OnImprovement(long cost) => probe?.OnSolution(cost);

    public void StartRun()
    {
        probe?.OnRestart();
        current = turns[runs % turns.Length];
        runLength = RestartSchedule.Length(restarts, (runs / turns.Length) + 1);
        runStart = Progress;
        runs++;
    }
}
