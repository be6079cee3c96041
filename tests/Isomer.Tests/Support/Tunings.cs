namespace Isomer.Tests.Support;

/// <summary>Tunings that take small models through mechanisms which only large ones reach by default.</summary>
internal static class Tunings
{
    // Whole numbers that are at least this large by default are amounts of work, or counts on that scale.
    private const double LargeAmount = 10_000;
    private const double ShrinkingOfAmounts = 100;
    private const double RandomSpread = 30;

    private static readonly (string Name, double Value)[] ShrunkByName =
    [
        (nameof(Tuning.RestartUnit), 2),
        (nameof(Tuning.ShortestLaggingRun), 1),
        (nameof(Tuning.CoreLbd), 2),
        (nameof(Tuning.LargestCoreLimit), 16),
        (nameof(Tuning.MostPermanentBinaries), 4),
        (nameof(Tuning.FirstClauseLimit), 8),
        (nameof(Tuning.ClauseLimitGrowth), 4),
        (nameof(Tuning.RunsBeforeCycleCheck), 4),
        (nameof(Tuning.ConflictsBeforeProbing), 3),
        (nameof(Tuning.WorkPerUnitOfProbing), 4),
        (nameof(Tuning.ConflictsPerNeighbourhood), 4),
        (nameof(Tuning.NarrowestHalvedDomain), 3),
        (nameof(Tuning.FewestCoreTerms), 2),
        (nameof(Tuning.ConflictsPerCoreTrial), 20),
        (nameof(Tuning.CoreShare), 1),
        (nameof(Tuning.FirstLocalShare), 1),
        (nameof(Tuning.SymmetryShare), 2),
        (nameof(Tuning.KernelHeadStart), 0),
        (nameof(Tuning.WorkToPostAConstraint), 0),
        (nameof(Tuning.WorkToPostAnItem), 0),
        (nameof(Tuning.ThrottleFirstRuns), 1),
        (nameof(Tuning.HeadStartsBeforeHeuristics), 0),
        (nameof(Tuning.LpPricePerSize), 0),
        (nameof(Tuning.LpWorkShare), 1),
        (nameof(Tuning.MostEagerRows), 4),
        (nameof(Tuning.RowsPerRound), 2),
        (nameof(Tuning.SlackRowAge), 2),
        (nameof(Tuning.LongestCutWait), 10),
        (nameof(Tuning.FirstLpRun), 2),
        (nameof(Tuning.ConflictsPerDive), 1),
        (nameof(Tuning.ConflictsPerRins), 3),
        (nameof(Tuning.FewestThreadsToDivide), 6),
        (nameof(Tuning.ConflictsBeforeSplit), 1),
        (nameof(Tuning.SolutionsPerEpoch), 2),
        (nameof(Tuning.SolutionsInHiddenOrder), 3),
        (nameof(Tuning.CellsOfSmallTable), 12),
        (nameof(Tuning.TableCellsInClauses), 60),
        (nameof(Tuning.MostCellsCopiedOften), 0),
        (nameof(Tuning.CopiesOfLargeTable), 1),
        (nameof(Tuning.LargestEagerDomain), 4),
    ];

    /// <summary>
    /// Short turns, runs and patience, early reduction and probing, and no head start for the kernel.
    /// </summary>
    public static Tuning Shrunk { get; } = ShrunkWith();

    /// <summary>Local search often finds the optimum of a small model first, and leaves the others nothing.</summary>
    public static Tuning ShrunkWithoutLocalSearch { get; } = ShrunkWith((nameof(Tuning.SearchesLocally), 0));

    /// <summary>The shrunk tuning but for the named values.</summary>
    public static Tuning ShrunkWith(params (string Name, double Value)[] changes)
    {
        var amounts = Tuning.Default.Entries
            .Where(IsPaceOfWork)
            .Select(entry => (entry.Name, Fit(entry, entry.Default / ShrinkingOfAmounts)));
        return Tuning.With([.. amounts, .. ShrunkByName, .. changes]);
    }

    /// <summary>
    /// The shrunk tuning with about a third of all values drawn anew: at the low end of their range, at its high end if
    /// that is near, or anywhere around the shrunk value.
    /// </summary>
    public static Tuning Draw(Random random) =>
        Tuning.With([.. Shrunk.Entries.Select(entry => (entry.Name, Draw(entry, random)))]);

    /// <summary>The values that differ from the defaults, as <c>--tune</c> takes them.</summary>
    public static string Describe(Tuning tuning)
    {
        var changed = tuning.Entries.Where(entry => entry.Value != entry.Default);
        return string.Join(',', changed.Select(entry => FormattableString.Invariant($"{entry.Name}={entry.Value}")));
    }

    /// <summary>
    /// A large amount that may be as small as a single unit. A cap on a size would switch its method off.
    /// </summary>
    private static bool IsPaceOfWork(TuningEntry entry) =>
        entry is { IsWhole: true, Default: >= LargeAmount, Min: <= 1 }
        && (entry.Name.EndsWith("Patience", StringComparison.Ordinal)
            || entry.Name.EndsWith("Turn", StringComparison.Ordinal)
            || entry.Name.EndsWith("Reserve", StringComparison.Ordinal)
            || entry.Name.StartsWith("WorkOn", StringComparison.Ordinal));

    private static double Draw(TuningEntry entry, Random random)
    {
        if (random.Chance(2 / 3.0)) return entry.Value;
        double highest = Math.Min(entry.Max, RandomSpread * Math.Max(entry.Default, 1));
        double factor = Math.Pow(RandomSpread, (2 * random.NextDouble()) - 1);
        return Fit(entry, random.Pick(entry.Min, highest, factor * entry.Value, factor * entry.Default));
    }

    private static double Fit(TuningEntry entry, double value) =>
        Math.Clamp(entry.IsWhole ? Math.Round(value) : value, entry.Min, entry.Max);
}
