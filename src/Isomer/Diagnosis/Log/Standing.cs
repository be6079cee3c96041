using Isomer.Modeling;
using Isomer.Search;

namespace Isomer.Diagnosis;

/// <summary>What a run has reached so far.</summary>
internal readonly record struct Standing(long Solutions, ObjectiveValue? Objective, ObjectiveValue? Bound)
{
    private const double LargestGapShown = 10;

    /// <summary>The distance between objective and bound as a share of the objective, if that says anything.</summary>
    public double? Gap
    {
        get
        {
            if (Objective is not { } objective || Bound is not { } bound) return null;
            if (objective == bound) return 0;
            double share = Math.Abs((objective.Float - bound.Float) / objective.Float);
            return share <= LargestGapShown ? share : null;
        }
    }

    public string GapText => Gap is { } gap ? FormattableString.Invariant($"{100 * gap:0.00}%") : "-";

    /// <summary>A float is cut to nine digits.</summary>
    public static string Brief(ObjectiveValue? value) => value is { Integer: null, Float: var number }
        ? FormattableString.Invariant($"{number:G9}")
        : value?.ToString() ?? "-";

    /// <summary>A few words on how a run ended here.</summary>
    /// <param name="outcome">What the solver returned.</param>
    /// <param name="stop">The words for the limit or the request that stopped it, if one did.</param>
    public string Ending(SearchOutcome outcome, string? stop) => outcome switch
    {
        SearchOutcome.Exhausted when Solutions == 0 => "unsatisfiable",
        SearchOutcome.Exhausted => Objective is null ? "all solutions found" : "optimal",
        SearchOutcome.WithinGap => "within the gap",
        SearchOutcome.Unbounded => "unbounded",
        SearchOutcome.ExhaustedWithinRange => "complete only within the range of numbers",
        _ when stop is not null => stop,
        _ when Solutions == 0 => "stopped",
        _ => Objective is null ? "solved" : "reached the target",
    };
}
