using Isomer.Modeling;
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
        Func<long, bool>? isWorth = isAuto ? effort => !EndsSooner(context, effort) : null;
        var recovered = Recovery.Run(context.Index, context.Tuning, isWorth, context.Cancellation);
        if (recovered is null) return Contribution.None;

        var editor = new NetworkEditor(recovered.Network);
        var merged = MergedNetwork.Of(editor);
        var report = new SoftReport(context, recovered, merged.Network);
        report.Announce();
        // With costs on single values alone, clauses and the sum find most of what soft arc consistency would.
        bool hasSharedCosts = merged.Network.CellsWithSharedCosts() > 0;
        var level = hasSharedCosts ? SoftConsistency.Vac : SoftConsistency.Edac;
        if (isAuto) options = options with { Consistency = level };
        var contribution = new Contribution
        {
            Implied = isAuto && !hasSharedCosts ? null : Bound,
            Statistics = report.Statistics,
        };
        if (!recovered.IsWholeModel || options.Search == SoftSearch.Off) return contribution;

        var reduced = ReducedNetwork.OfPacking(recovered.Network, context.Tuning)
            ?? ReducedNetwork.Of(editor, context.Tuning, context.Cancellation);
        return contribution with
        {
            Workers = [.. Workers(context, recovered, reduced, options, report)],
            CoversModel = !context.IsFirstSolutionGuided,
        };

        KernelExtension Bound(ModelBuilder model) =>
            new KernelBounding(context, recovered, model).Extend(merged, options, report);
    }

    private static IEnumerable<WorkerOffer> Workers(
        SearchContext context, RecoveredNetwork recovered, ReducedNetwork reduced, SoftOptions options,
        SoftReport report)
    {
        var tuning = context.Tuning;
        yield return new("cost network", () => new NetworkWorker(context, recovered, reduced, options, report))
        {
            Placement = Placement.AnyThread,
        };
        if (tuning.NetworkHeuristicShare == 0 || reduced.Core.Sizes.Length <= tuning.SmallestVnsNeighbourhood)
            yield break;
        double vnsWeight = reduced.HasSharedCosts ? tuning.LeadingNetworkShare : tuning.StalledNetworkShare;
        // Where a shaken region is the whole network, tabu search does about as well and a proof is in reach.
        bool isSmall = !reduced.IsPacking && reduced.Core.Sizes.Length <= tuning.VnsRegion;
        string name = reduced.IsPacking ? "packing annealing" : "network VNS";
        yield return new(name, copy => new HeuristicWorker(context.ForCopy(copy), recovered, reduced, report))
        {
            Start = Start.AfterFirstSolution,
            Placement = Placement.AnyThreadAndCopies,
            Weight = reduced.IsPacking ? 1 : vnsWeight,
            Price = tuning.WorkBeforeNetworkHeuristic * (isSmall ? tuning.SmallNetworkWait : 1),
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
