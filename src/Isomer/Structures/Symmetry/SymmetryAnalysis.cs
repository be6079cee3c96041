using Isomer.Search;

namespace Isomer.Structures.Symmetry;

/// <summary>Sets the symmetry methods to work: under auto bit by bit beside the search, and otherwise before it.</summary>
internal static class SymmetryAnalysis
{
    // Code that runs for the first time has to be paged in, whereas reading the model has already paid for a little.
    private const long ColdStart = 60_000, CreditPerSize = 8;

    private const long MostWorkForAReport = 3_000_000;

    // The graph of a larger model would take too much memory.
    private const long LargestSize = 3_000_000;

    /// <exception cref="ModelException">The options contradict each other, or the model does not fit the method asked for.</exception>
    public static void Prepare(SearchSetup setup, SymmetryOptions options)
    {
        if (options is { Mode: SymmetryMode.Off, IsCanonical: true })
            throw new ModelException("--canonical cannot be used with --symmetry off");
        if (options.Mode == SymmetryMode.Off || (setup.IsEnumerating && !options.IsCanonical)) return;
        var context = new AnalysisContext(setup, options);
        if (setup.IsEnumerating) ListCanonically(context);
        else if (!context.IsAuto) RunAsAsked(context);
        else if (setup.KernelShare > 0 && context.Size <= LargestSize) RunBesideTheSearch(context);
    }

    private static void RunBesideTheSearch(AnalysisContext context)
    {
        var (whole, partial) = (new WholeSymmetry(context), new PartialSymmetry(context));
        var analysis = new PacedWorker(Stages(), (CreditPerSize * context.Size) - ColdStart);
        context.Setup.Workers.AddRange([whole.Seat, partial.Greedy, partial.Tree, analysis]);
        if (context.Options.IsReported && context.Price <= MostWorkForAReport)
            context.Setup.Epilogues.Add(() => whole.ReportIfUnknown(new Effort(2 * MostWorkForAReport)));

        IEnumerable<Stage> Stages()
        {
            foreach (var stage in whole.Stages()) yield return stage;
            foreach (var stage in partial.Stages(whole.Order)) yield return stage;
            context.Report.Conclude();
        }
    }

    private static void RunAsAsked(AnalysisContext context)
    {
        var setup = context.Setup;
        if (context.Options.Mode == SymmetryMode.Lex)
        {
            var whole = new WholeSymmetry(context);
            foreach (var stage in whole.Stages()) stage.Run();
            if (whole.Seat.Worker is { } late) setup.Workers.Add(late);
        }
        else
        {
            var partial = new PartialSymmetry(context);
            foreach (var stage in partial.Stages(wholeOrder: 1)) stage.Run();
            if (partial.Tree.Worker is { } tree && !setup.IsFirstSolutionGuided) RunAlone(tree, setup);
            else if ((partial.Tree.Worker ?? partial.Greedy.Worker) is { } worker) setup.Workers.Add(worker);
        }
        context.Report.Conclude();
    }

    private static void ListCanonically(AnalysisContext context)
    {
        var (setup, report) = (context.Setup, context.Report);
        report.Time(() =>
        {
            var rules = new DetectionRules { KeepsShown = true, KeepsOrder = setup.IsSearchFixed };
            var group = SymmetryGroup.Detect(setup.Model, rules, context.NewEffort());
            var plan = new LexPlan(group);
            var listing = new CanonicalListing(group, plan, setup);
            report.Found(group);
            report.Posted(plan);
            report.Add("representedSolutions", () => listing.Represented);
            RunAlone(listing, setup);
        });
        report.Conclude();
    }

    private static void RunAlone(IWorker worker, SearchSetup setup)
    {
        setup.Workers.Clear();
        setup.Workers.Add(worker);
        setup.KernelShare = 0;
    }
}
