using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;

namespace Isomer.Cluster;

/// <summary>What the records of a folder add up to: the stage that the search has reached, and its answer.</summary>
internal sealed class Standing
{
    private readonly Ledger ledger;

    private Standing(Ledger ledger, Stage stage, Standing? before)
    {
        this.ledger = ledger;
        Stage = stage;
        Before = before;
        Best = stage.BetterOf(ledger.BestOf(stage), stage.Inherited);
        Ceiling = stage.CeilingBelow(Best);
        Root = new Cube(ledger, stage, Ceiling);
        long limit = stage.Question.SolutionLimit;
        bool isEnough = stage.IsListing
            ? limit > 0 && Root.ListedCount >= limit
            : Best is not null && stage.IsSatisfiedBy(Best);
        Outcome = isEnough ? SearchOutcome.Unfinished : WhatIsProved();
        IsFinished = isEnough || Outcome != SearchOutcome.Unfinished;
    }

    public Stage Stage { get; }

    /// <summary>That of the stage before, which is finished.</summary>
    public Standing? Before { get; }

    public Cube Root { get; }

    public long[]? Best { get; }

    public long Ceiling { get; }

    /// <summary>What one process would report at this point.</summary>
    public SearchOutcome Outcome { get; }

    /// <summary>Whether there is nothing left for a task to do.</summary>
    public bool IsFinished { get; }

    /// <summary>The value of the modeller's first objective in the best solution.</summary>
    public ObjectiveValue? Objective => Before?.Objective ?? ValueOf(Best is null ? Costs.NoBound : Stage.CostOf(Best));

    /// <summary>The best value that it could still have.</summary>
    public ObjectiveValue? ObjectiveBound
    {
        get
        {
            if (Before is not null || Outcome == SearchOutcome.Exhausted) return Objective;
            if (Outcome == SearchOutcome.Unbounded) return null;
            return ValueOf(Best is null ? Root.Bound : Math.Min(Root.Bound, Stage.CostOf(Best)));
        }
    }

    /// <summary>The cubes of this stage and of those before.</summary>
    public IEnumerable<Cube> AllCubes => (Before?.AllCubes ?? []).Concat(Root.Subtree);

    public static Standing Of(Ledger ledger)
    {
        var folder = ledger.Folder;
        var standing = new Standing(ledger, Stage.First(folder.Problem.Model, folder.Manifest.Question), before: null);
        while (standing.NextStage() is { } next) standing = new Standing(ledger, next, standing);
        return standing;
    }

    /// <summary>The best solution or each listed one, with values for the shown variables at least.</summary>
    public IEnumerable<long[]> Solutions()
    {
        long[][] best = Best is null ? [] : [Best];
        if (!Stage.IsListing || Root.ListedCount == 0) return best;
        int[] shown = Stage.Model.Shown;
        var listed = Root.Listings.SelectMany(ledger.ReadListing).Select(Spread);
        if (Root.State == CubeState.Open)
            listed = best.Concat(listed).DistinctBy(values => Numbers.Format(shown.Select(x => values[x])));
        long limit = Stage.Question.SolutionLimit;
        return limit is > 0 and <= int.MaxValue ? listed.Take((int)limit) : listed;

        long[] Spread(long[] shownValues)
        {
            long[] values = new long[Stage.Model.Domains.Length];
            foreach (var (variable, value) in shown.Zip(shownValues)) values[variable] = value;
            return values;
        }
    }

    private Stage? NextStage() => Outcome == SearchOutcome.Exhausted && Best is not null ? Stage.After(Best) : null;

    private ObjectiveValue? ValueOf(long cost) => Limits.Fits(cost) ? Stage.Model.Objective?.ValueOfCost(cost) : null;

    private SearchOutcome WhatIsProved()
    {
        if (Root.Subtree.SelectMany(cube => cube.Verdicts).Any(verdict => verdict.Ending == Ending.Unbounded))
            return SearchOutcome.Unbounded;
        if (Root.State == CubeState.Open) return SearchOutcome.Unfinished;
        if (Root.State == CubeState.Spent) return SearchOutcome.ExhaustedWithinRange;
        if (Best is null || Stage.Model.Objective is null) return SearchOutcome.Exhausted;
        return Optima.Verdict(Stage.Model, Best, Stage.CostOf(Best), Root.Bound);
    }
}
