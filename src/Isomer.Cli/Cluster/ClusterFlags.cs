using System.CommandLine;
using System.CommandLine.Parsing;
using Isomer.Cluster;
using Isomer.Solving;

namespace Isomer.Cli;

/// <summary>Which of the solver's options the cluster commands take, and how they pass them on.</summary>
internal static class ClusterFlags
{
    /// <summary>What is asked. It is fixed when the model is split.</summary>
    public static Setting[] OfQuestion =>
    [
        StandardSettings.AllSolutions, StandardSettings.AllOptimal, StandardSettings.SolutionLimit,
        GoalSettings.AbsoluteGap, GoalSettings.RelativeGap, GoalSettings.Target,
    ];

    /// <summary>How to search. The folder keeps those of the split, and a task may override them.</summary>
    public static Setting[] OfMethods =>
    [
        StandardSettings.FreeSearch, StandardSettings.Seed, GoalSettings.Lp, GoalSettings.Tune,
        .. BinarySettings.All, .. SymmetrySettings.All, .. SoftSettings.All,
    ];

    /// <summary>Those that concern one process.</summary>
    public static Setting[] OfProcess =>
        [StandardSettings.Parallel, StandardSettings.Verbose, StandardSettings.TimeLimit, GoalSettings.MemoryLimit];

    public static void AddTo(Command command, Setting[] settings)
    {
        foreach (var setting in settings) command.Add(setting.CreateOption());
    }

    /// <summary>The words with which some options were given.</summary>
    public static string[] Given(ParseResult parsed, Setting[] settings) => [.. settings.SelectMany(setting =>
    {
        var results = parsed.CommandResult.Children.OfType<OptionResult>().Where(result => !result.Implicit);
        var given = results.FirstOrDefault(result => result.Option.Name == setting.Flag);
        if (given is null) return [];
        return given.Tokens is [.., var last] ? [$"{setting.Flag}={last.Value}"] : new[] { setting.Flag };
    })];

    /// <summary>The settings that some flags give, of which a later one overrides an earlier.</summary>
    public static Settings Interpret(string[] flags)
    {
        var command = new Command("flags");
        AddTo(command, [.. Settings.All]);
        string[] latest = [.. flags.Reverse().DistinctBy(flag => flag.Split('=')[0])];
        return new Settings(CommandLine.Parse(command, latest));
    }

    public static Question QuestionOf(SolverOptions options) =>
        new(options.SolutionLimit, options.ListsOptimal, options.Gap, options.Target);

    public static void RequireFit(SolverOptions options)
    {
        if (options.Symmetry.IsCanonical)
            throw new UserError("--canonical does not go with a cluster: symmetric solutions lie in different cubes");
    }
}
