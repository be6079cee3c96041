using Isomer.Search;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// Sets the symmetry methods to work: under auto bit by bit beside the search, and otherwise before it.
/// </summary>
internal static class SymmetryAnalysis
{
    private const long MostWorkForAReport = 3_000_000;

    // The graph of a larger model would take too much memory.
    private const long LargestSize = 3_000_000;

    /// <param name="run">The run.</param>
    /// <param name="options">The methods.</param>
    /// <param name="precedence">What the kernels discard by already, if anything.</param>
    /// <exception cref="ModelException">The options contradict each other, or do not fit the model.</exception>
    public static Contribution Contribute(
        SearchContext run, SymmetryOptions options, ValuePrecedence? precedence = null)
    {
        if (options is { Mode: SymmetryMode.Off, IsCanonical: true })
            throw new ModelException("--canonical cannot be used with --symmetry off");
        if (options.Mode == SymmetryMode.Off || (run.IsEnumerating && !options.IsCanonical)) return Contribution.None;
        var context = new AnalysisContext(run, options);
        var contribution = run.IsEnumerating ? ListCanonically(context)
            : options.Mode == SymmetryMode.Lex ? BreakAsAsked(context, precedence)
            : !context.IsAuto ? SearchOrbitsAsAsked(context)
            : context.Size <= LargestSize ? RunBesideTheSearch(context, precedence)
            : Contribution.None;
        return contribution with { Statistics = context.Report.Statistics };
    }

    private static Contribution RunBesideTheSearch(AnalysisContext context, ValuePrecedence? precedence)
    {
        var whole = new WholeSymmetry(context, precedence);
        var partial = new PartialSymmetry(context);
        var tuning = context.Run.Tuning;
        long credit = (tuning.SymmetryCreditPerSize * context.Size) - tuning.SymmetryColdStart;
        bool mayReport = context.Options.IsReported && context.Price <= MostWorkForAReport;
        return new Contribution
        {
            Discarding = whole.Rule(),
            Workers =
            [
                .. whole.Offers(),
                .. partial.Offers(),
                new("symmetry", () => new PacedWorker(Stages(), credit))
                {
                    Start = Start.AtOnce,
                    Weight = tuning.SymmetryShare,
                },
            ],
            Epilogue = mayReport ? () => whole.ReportIfUnknown(new Effort(2 * MostWorkForAReport)) : null,
        };

        IEnumerable<Stage> Stages()
        {
            double promise = 0;
            long price = Lookalikes.WorkPerSize * context.Size;
            yield return context.Flat(price, () => promise = Lookalikes.PartOf(context.Run.Index));
            yield return whole.Detection() with { Share = 1 + (tuning.LookalikeReward * promise * promise) };
            foreach (var stage in partial.Stages(whole.Order)) yield return stage;
            context.Report.Conclude();
        }
    }

    private static Contribution BreakAsAsked(AnalysisContext context, ValuePrecedence? precedence)
    {
        var whole = new WholeSymmetry(context, precedence);
        whole.Detection().Run();
        if (whole.MayBreak) whole.Break();
        context.Report.Conclude();
        return whole.Order > 1
            ? new Contribution { Discarding = whole.Rule(), Workers = whole.Offers() }
            : Contribution.None;
    }

    private static Contribution SearchOrbitsAsAsked(AnalysisContext context)
    {
        var partial = new PartialSymmetry(context);
        foreach (var stage in partial.Stages(wholeOrder: 1)) stage.Run();
        context.Report.Conclude();
        return new Contribution
        {
            Workers = partial.Offers(),
            WantsEachSolution = partial.HasDescent,
            ReplacesKernel = partial.HasTreeSearch && !context.Run.IsFirstSolutionGuided,
        };
    }

    private static Contribution ListCanonically(AnalysisContext context)
    {
        var report = context.Report;
        CanonicalListing? listing = null;
        report.Time(() =>
        {
            var rules = new DetectionRules { KeepsShown = true, KeepsOrder = context.Run.IsSearchFixed };
            var group = SymmetryGroup.Detect(context.Run.Index, rules, context.NewEffort(), context.Run.Tuning);
            var plan = new LexPlan(group, context.Run.Tuning);
            listing = new CanonicalListing(group, plan, context.Run);
            report.Found(group);
            report.Posted(plan);
            report.Add("representedSolutions", () => listing.Represented);
        });
        report.Conclude();
        var offer = new WorkerOffer("canonical listing", () => listing!) { Start = Start.AtOnce };
        return new Contribution { Workers = [offer], ReplacesKernel = true };
    }
}
