using System.CommandLine;
using Isomer.Structures;

namespace Isomer.Cli;

/// <summary>The options and generators for not-equal and binary networks.</summary>
internal static class BinarySettings
{
    private const int MostVariables = 5000, MostValues = 1000;

    private static readonly Setting DominanceRule =
        Setting.Choice<Dominance>("dominance", "Value dominance in not-equal networks.");
    private static readonly Setting Search = Setting.Choice<Algorithm>("algorithm", "Run one search algorithm alone.");
    private static readonly Setting VariableOrder =
        Setting.Choice<Branching>("branching", "Variable order of the searches on networks.");

    public static Setting[] All => [DominanceRule, Search, VariableOrder];

    public static BinaryOptions Read(Settings settings) => new()
    {
        Dominance = settings.Choice<Dominance>(DominanceRule),
        Algorithm = settings.Choice<Algorithm>(Search),
        Branching = settings.Choice<Branching>(VariableOrder),
    };

    public static IEnumerable<Command> Generators() => [BinaryCsp(), Colouring()];

    private static Command BinaryCsp()
    {
        var variables = GenerateCommand.Number("--variables", "How many variables.", 1, MostVariables);
        var edges = GenerateCommand.Number("--edges", "How many pairs of them are constrained.", 0, int.MaxValue);
        var values = GenerateCommand.Number("--values", "The size of each domain.", 1, MostValues);
        var allowed =
            GenerateCommand.Number("--allowed", "The share of pairs of values that a constraint allows.", 0.0, 1.0);
        return GenerateCommand.Kind("csp", "A random binary constraint network.", [variables, edges, values, allowed],
            (parsed, seed, output) =>
        {
            long pairs = RandomNetworks.PairCount(parsed.GetValue(variables));
            if (parsed.GetValue(edges) > pairs)
                throw new UserError($"--edges must be at most {pairs}, the number of pairs of variables");
            RandomNetworks.WriteBinaryCsp(output, parsed.GetValue(variables), parsed.GetValue(edges),
                parsed.GetValue(values), parsed.GetValue(allowed), seed);
        });
    }

    private static Command Colouring()
    {
        var vertices = GenerateCommand.Number("--vertices", "How many vertices.", 1, MostVariables);
        var colours = GenerateCommand.Number("--colours", "How many colours they may take.", 1, int.MaxValue);
        var density = GenerateCommand.Number("--density", "The share of pairs of vertices that are edges.", 0.0, 1.0);
        return GenerateCommand.Kind(
            "colouring", "The colouring of a random graph.", [vertices, colours, density], (parsed, seed, output) =>
            RandomNetworks.WriteColouring(
                output, parsed.GetValue(vertices), parsed.GetValue(colours), parsed.GetValue(density), seed));
    }
}
