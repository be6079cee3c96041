namespace Isomer.Cli;

/// <summary>The options that MiniZinc knows of every solver.</summary>
internal static class StandardSettings
{
    public static Setting AllSolutions { get; } =
        new("all-solutions", "Print all solutions, or each better one when optimising.") { StandardFlag = "-a" };

    public static Setting AllOptimal { get; } =
        new("all-optimal", "Print all optimal solutions.") { StandardFlag = "-a-o" };

    public static Setting Intermediate { get; } =
        new("intermediate", "Print each better solution when optimising.") { StandardFlag = "-i" };

    public static Setting SolutionLimit { get; } =
        new("num-solutions", "Stop a satisfaction problem after this many solutions; 0 means all.")
        {
            StandardFlag = "-n",
            NumberName = "count",
            Default = null,
        };

    public static Setting FreeSearch { get; } =
        new("free-search", "Treat search annotations as advice.") { StandardFlag = "-f" };

    public static Setting Parallel { get; } =
        new("parallel", "Search on this many threads, at most 64; 0 means one for each processor.")
        {
            StandardFlag = "-p",
            NumberName = "threads",
            Default = 1,
        };

    public static Setting Seed { get; } =
        new("random-seed", "Seed the random choices (default 0).")
        {
            StandardFlag = "-r",
            NumberName = "seed",
            WrapsAround = true,
        };

    public static Setting Statistics { get; } = new("statistics", "Print statistics.") { StandardFlag = "-s" };

    public static Setting Verbose { get; } =
        new("verbose", "Log the search on standard error.") { StandardFlag = "-v" };

    public static Setting TimeLimit { get; } =
        new("time-limit", "Stop this many milliseconds after the process started; 0 means never.")
        {
            StandardFlag = "-t",
            NumberName = "ms",
        };

    public static Setting[] All =>
        [AllSolutions, AllOptimal, Intermediate, SolutionLimit, FreeSearch, Parallel, Seed, Statistics, Verbose,
            TimeLimit];
}
