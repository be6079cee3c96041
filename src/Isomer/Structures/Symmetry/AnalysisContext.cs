using Isomer.Search;

namespace Isomer.Structures.Symmetry;

/// <summary>What the stages of one analysis share: the run, the report and the measure of their budgets.</summary>
internal sealed class AnalysisContext(SearchContext run, SymmetryOptions options)
{
    public SearchContext Run => run;

    public SymmetryOptions Options => options;

    public SymmetryReport Report { get; } = new(run.Log);

    public long Size { get; } = ModelSize.Of(run.Model);

    public bool IsAuto => options.Mode == SymmetryMode.Auto;

    /// <summary>The work of one detection that finds nothing.</summary>
    public long Price => SymmetryGroup.WorkPerSize * Size;

    /// <summary>A method that was asked for by name has no budget.</summary>
    public Effort NewEffort()
    {
        bool isBudgeted = IsAuto && !run.IsEnumerating;
        long limit = isBudgeted ? (2 * Price) + run.Tuning.SymmetryExtraWork : Effort.Unlimited;
        return new Effort(limit, run.Cancellation);
    }

    /// <summary>A stage that counts its own work.</summary>
    public Stage Metered(long price, Action<Effort> stage) => new(price, () =>
    {
        var effort = NewEffort();
        Report.Time(() => stage(effort));
        return effort.Spent;
    });

    /// <summary>A stage that takes what its price says.</summary>
    public Stage Flat(long price, Action stage) => Metered(price, effort =>
    {
        stage();
        effort.Spent = price;
    });
}
