using Isomer.Search;

namespace Isomer.Structures.Symmetry;

/// <summary>What the stages of one analysis share: the run, the report and the measure of their budgets.</summary>
internal sealed class AnalysisContext(SearchSetup setup, SymmetryOptions options)
{
    // What a stage under auto may take beyond its price, if it keeps finding generators.
    private const long MostExtraWork = 12_000_000;

    public SearchSetup Setup => setup;

    public SymmetryOptions Options => options;

    public SymmetryReport Report { get; } = new(setup);

    public long Size { get; } = Incidence.SizeOf(setup.Model);

    public bool IsAuto => options.Mode == SymmetryMode.Auto;

    /// <summary>The work of one detection that finds nothing.</summary>
    public long Price => SymmetryGroup.WorkPerSize * Size;

    /// <summary>A method that was asked for by name has no budget.</summary>
    public Effort NewEffort() =>
        new(IsAuto && !setup.IsEnumerating ? (2 * Price) + MostExtraWork : Effort.Unlimited, setup.Cancellation);

    /// <summary>A stage that counts its own work.</summary>
    public Stage Metered(long price, Action<Effort> run) => new(price, () =>
    {
        var effort = NewEffort();
        Report.Time(() => run(effort));
        return effort.Spent;
    });

    /// <summary>A stage that takes what its price says.</summary>
    public Stage Flat(long price, Action run) => Metered(price, effort =>
    {
        run();
        effort.Spent = price;
    });
}
