using Isomer.Collections;
using Isomer.FlatZinc;
using Isomer.Presolve;
using Isomer.Structures.CostNetworks;

namespace Isomer.Benchmarks.Soft;

/// <summary>
/// The mean bound as the variables get random values in the order of the consistency, with no incumbent to prune
/// against.
/// </summary>
internal static class Dives
{
    private const int DepthInDetail = 6;

    public static void Run(FileInfo file, int dives)
    {
        using var input = file.OpenRead();
        var model = Presolver.Run(FlatZincReader.Read(input).Model, default)?.Model;
        if (model is null || Recovery.Run(new(model), Tuning.Default) is not { IsWholeModel: true } recovered)
            throw new InvalidDataException($"{file} is no network");
        var network = PairEncoding.Of(MergedNetwork.Of(new NetworkEditor(recovered.Network)).Network).Network;

        SoftConsistency[] levels =
            [SoftConsistency.Ac, SoftConsistency.Dac, SoftConsistency.Fdac, SoftConsistency.Edac];
        double[] optimum = new double[network.Sizes.Length + 1];
        Array.Fill(optimum, RootBounds.Optimum(network));
        Series[] lines =
            [.. levels.Select(level => Line(level.ToString().ToUpperInvariant(), MeanBounds(network, level, dives))),
            Line("optimum", optimum)];
        var start = Array.ConvertAll(lines, line => line with { Points = [.. line.Points.Take(DepthInDetail + 1)] });
        foreach (var line in start)
            Console.WriteLine($"| {line.Name} | {string.Join(" | ", line.Points.Select(p => $"{p.Y:0}"))} |");
        var plot = new Plot(Path.GetFileNameWithoutExtension(file.Name), "variables assigned", "mean bound", lines);
        Plot.Save("docs/images/soft-dives.svg", plot, plot with { Title = "The first levels", Lines = start });

        Series Line(string name, double[] bounds) =>
            new(name, [.. bounds.Select((bound, depth) => ((double)depth, bound + recovered.Offset))]);
    }

    private static double[] MeanBounds(CostNetwork costs, SoftConsistency level, int dives)
    {
        var consistency = new LocalConsistency(costs, level, SoftOrder.BreadthFirst, Tuning.Default);
        var network = consistency.Network;
        var random = new SplitMix(0);
        consistency.Establish();
        var root = network.Save();
        double[] means = new double[costs.Sizes.Length + 1];
        means[0] = network.WholeBound;
        for (int dive = 0; dive < dives; dive++, network.Restore(root))
        {
            for (int depth = 1; depth < means.Length; depth++)
            {
                int x = consistency.Order[depth - 1];
                List<int> others = [.. network.Values(x).ToArray().Order()];
                others.RemoveAt(random.Below(others.Count));
                if (!others.TrueForAll(value => consistency.Exclude(x, value)) || !consistency.Propagate())
                    throw new InvalidDataException("a dive ran into a hard constraint");
                means[depth] += (double)network.WholeBound / dives;
            }
        }
        return means;
    }
}
