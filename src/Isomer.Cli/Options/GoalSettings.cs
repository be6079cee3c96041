using Isomer.Search;

namespace Isomer.Cli;

/// <summary>The options that say when a run has done enough, or ask more of it.</summary>
internal static class GoalSettings
{
    public static Setting AbsoluteGap { get; } = new("absolute-gap", "Stop within this distance of the optimum.")
    {
        NumberName = "gap",
        Range = (0, double.MaxValue),
    };

    public static Setting RelativeGap { get; } =
        new("relative-gap", "Stop within this share of the optimum.")
        {
            NumberName = "share",
            Range = (0, 1),
        };

    public static Setting Target { get; } = new("target", "Stop at an objective this good.")
    {
        NumberName = "objective",
        Range = (double.MinValue, double.MaxValue),
    };

    public static Setting MemoryLimit { get; } =
        new("memory-limit", "Stop at this many megabytes; 0 is never.") { NumberName = "MB" };

    public static Setting Explain { get; } = new("explain", "Explain why there is no solution.");

    public static Setting ExplainJson { get; } =
        new("explain-json", "Write that explanation to a JSON file.") { TextName = "file" };

    public static Setting Report { get; } =
        new("report", "Write a report of the run as a web page.") { TextName = "file" };

    public static Setting Lp { get; } = Setting.Choice<LpMode>("lp", "When to solve the linear relaxation.");

    public static Setting Tune { get; } =
        new("tune", "Set tuning values, for benchmarks.") { TextName = "name=value,..." };

    public static Setting[] All =>
        [AbsoluteGap, RelativeGap, Target, MemoryLimit, Explain, ExplainJson, Report, Lp, Tune];
}
