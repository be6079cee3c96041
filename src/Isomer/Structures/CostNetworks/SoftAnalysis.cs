using Isomer.Search;
using Isomer.Structures.Symmetry;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Recovers a model's cost function network, bounds the kernel with it, and gives it a search of its own if it is all
/// there is.
/// </summary>
internal static class SoftAnalysis
{
    public static Contribution Contribute(SearchContext context, SoftOptions options)
    {
        bool isAuto = options.Consistency == SoftConsistency.Auto;
        if (options.Consistency == SoftConsistency.Off) return Contribution.None;
        if (context.Model.Objective is not { } objective) return Contribution.None;
        if (isAuto && objective.Terms.Length < 2) return Contribution.None;
        var recovered = Recovery.Run(
            context.Index, context.Tuning, effort => !isAuto || !EndsSooner(context, effort), context.Cancellation);
        if (recovered is null) return Contribution.None;
        if (isAuto) options = options with { Consistency = SoftConsistency.Vac };

        var editor = new NetworkEditor(recovered.Network);
        Reductions.EliminateSlacks(editor);
        var links = Reductions.MergeTwins(editor);
        int[] kept = [.. editor.Variables];
        var merged = editor.Extract(kept) with { Constant = editor.Constant };
        var report = new SoftReport(context, recovered, merged);
        report.Announce();
        var contribution = new Contribution
        {
            Implied = model =>
                new KernelBounding(context, recovered, model).Extend(merged, kept, links, options, report),
            Statistics = report.Statistics,
        };
        if (!recovered.IsWholeModel || options.Search == SoftSearch.Off) return contribution;

        var solver = new NetworkSolver(editor, options, context.Tuning, context.Seed, context.Cancellation);
        return contribution with
        {
            Workers = [new("cost network", () => new NetworkWorker(context, recovered, solver, report))],
            CoversModel = !context.IsFirstSolutionGuided,
        };
    }

    /// <summary>
    /// Wide domains make tables far larger than the model that they come from. Then a plain kernel first gets a part
    /// of what they would cost, in which it often finishes.
    /// </summary>
    private static bool EndsSooner(SearchContext context, long effort)
    {
        var tuning = context.Tuning;
        if (effort <= tuning.RecoveryEffortWithoutTrial * ModelSize.Of(context.Model)) return false;
        var outcome = new TreeSearch(context).Run((long)(tuning.TrialWorkPerRecoveryEffort * effort));
        if (outcome == SearchOutcome.Exhausted && context.Incumbent.Solution is not null) context.Incumbent.Close();
        return outcome == SearchOutcome.Exhausted || context.Incumbent.IsOptimal || !context.Incumbent.WantsMore;
    }
}
