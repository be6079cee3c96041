using System.CommandLine;
using Isomer.Structures;
using Isomer.Structures.CostNetworks;

namespace Isomer.Cli;

/// <summary>The options and the generator for cost function networks.</summary>
internal static class SoftSettings
{
    private const int MostVariables = 5000, MostValues = 1000, MostCells = 100_000_000;

    private static readonly Setting Consistency =
        Setting.Choice<SoftConsistency>("soft-consistency", "How to bound a sum of penalties.");

    private static readonly Setting Order =
        Setting.Choice<SoftOrder>("soft-order", "Variable order for moving penalties.");

    private static readonly Setting Search =
        Setting.Choice<SoftSearch>("soft-search", "Own search for cost function networks.");

    public static Setting[] All => [Consistency, Order, Search];

    public static SoftOptions Read(Settings settings) => new()
    {
        Consistency = settings.Choice<SoftConsistency>(Consistency),
        Order = settings.Choice<SoftOrder>(Order),
        Search = settings.Choice<SoftSearch>(Search),
    };

    public static IEnumerable<Command> Generators()
    {
        var variables = GenerateCommand.Number("--variables", "How many variables.", 1, MostVariables);
        var values = GenerateCommand.Number("--values", "How many values each has.", 1, MostValues);
        var edges =
            GenerateCommand.Number("--edges", "How many pairs of variables have a constraint.", 0, int.MaxValue);
        var tightness =
            GenerateCommand.Number("--tightness", "The share of pairs of values that violate a constraint.", 0.0, 1.0);
        const string Help = "A random binary network in which as few constraints as possible are to be violated.";
        yield return GenerateCommand.Kind(
            "max-csp", Help, [variables, values, edges, tightness], (parsed, seed, output) =>
        {
            var (count, size) = (parsed.GetValue(variables), parsed.GetValue(values));
            long most = Math.Min(RandomNetworks.PairCount(count), MostCells / (size * size));
            if (parsed.GetValue(edges) > most)
                throw new UserError($"--edges must be at most {most} for so many variables and values");
            RandomMaxCsp.Write(
                output, RandomMaxCsp.Create(count, parsed.GetValue(edges), size, parsed.GetValue(tightness), seed));
        });
    }
}
