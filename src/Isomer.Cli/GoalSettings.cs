namespace Isomer.Cli;

/// <summary>The options that say when a run has done enough, or ask more of it.</summary>
internal static class GoalSettings
{
    public static Setting AbsoluteGap { get; } = new("absolute-gap", "Stop once no solution can be better by more than this.")
    {
        NumberName = "gap",
        Range = (0, double.MaxValue),
    };

    public static Setting RelativeGap { get; } =
        new("relative-gap", "Stop once no solution can be better by more than this share of the objective, such as 0.01.")
        {
            NumberName = "share",
            Range = (0, 1),
        };

    public static Setting Target { get; } = new("target", "Stop at a solution whose objective is at least this good.")
    {
        NumberName = "objective",
        Range = (double.MinValue, double.MaxValue),
    };

    public static Setting MemoryLimit { get; } =
        new("memory-limit", "Stop once the process holds this many megabytes; 0 means never.") { NumberName = "MB" };

    public static Setting Explain { get; } = new("explain", "If there is no solution, print a minimal set of constraints that conflict.");

    public static IReadOnlyList<Setting> All => [AbsoluteGap, RelativeGap, Target, MemoryLimit, Explain];
}
