using Isomer.Search;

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
        var recovered = Recovery.Run(context.Index, context.Tuning, context.Cancellation);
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
            Workers = [new(WorkerKind.NetworkSearch, () => new NetworkWorker(context, recovered, solver, report))],
            CoversModel = !context.IsFirstSolutionGuided,
        };
    }
}
