using Isomer.Search;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Recovers a model's cost function network, bounds the kernel with it, and gives it a search of its own if it is all there is.
/// </summary>
internal static class SoftAnalysis
{
    // Any share below 1 puts off building the kernel until its first turn.
    private const double DeferredKernelShare = 0.9;

    public static void Prepare(SearchSetup setup, SoftOptions options)
    {
        bool isAuto = options.Consistency == SoftConsistency.Auto;
        if (options.Consistency == SoftConsistency.Off || setup.KernelShare == 0 || setup.Model.Objective is not { } objective) return;
        if ((isAuto && objective.Terms.Length < 2) || Recovery.Run(setup.Model, setup.Cancellation) is not { } recovered) return;
        if (isAuto) options = options with { Consistency = SoftConsistency.Vac };

        var editor = new NetworkEditor(recovered.Network);
        Reductions.EliminateSlacks(editor);
        var links = Reductions.MergeTwins(editor);
        int[] kept = [.. editor.Variables];
        var merged = editor.Extract(kept) with { Constant = editor.Constant };
        var report = new SoftReport(setup, recovered, merged);
        report.Announce();
        new KernelBounding(setup, recovered).Install(merged, kept, links, options, report);
        if (!recovered.IsWholeModel || options.Search == SoftSearch.Off) return;

        var solver = new NetworkSolver(editor, options, setup.Seed, setup.Cancellation);
        var worker = new NetworkWorker(setup, recovered, solver, report);
        setup.Workers.Add(setup.IsFirstSolutionGuided ? new AfterFirstSolution(worker, setup.Incumbent) : worker);
        if (!setup.IsFirstSolutionGuided && setup.KernelShare == 1) setup.KernelShare = DeferredKernelShare;
    }
}
