using Isomer.Structures.CostNetworks;

namespace Isomer.Benchmarks.Soft;

/// <summary>The mean of root bound over optimum on random Max-CSPs, as a table and as plots.</summary>
internal static class RootBounds
{
    private static readonly (int Variables, int Values, int Edges)[] Classes =
        [(10, 10, 45), (15, 5, 105), (15, 10, 50), (20, 5, 100), (25, 10, 37), (40, 5, 55)];

    private static readonly double[] Tightnesses = [0.6, 0.68, 0.76, 0.8, 0.84, 0.88, 0.92, 0.96];

    private static readonly SoftConsistency[] Directional =
        [SoftConsistency.Dac, SoftConsistency.Fdac, SoftConsistency.Fdac2];

    public static void Run(int samples)
    {
        Method[] levels =
        [
            new("RDAC", ReversibleDac.Bound),
            .. Enum.GetValues<SoftConsistency>().Where(level => level > SoftConsistency.Off)
                .Select(level => Of(level, SoftOrder.Input, "")),
        ];
        Method[] orders =
        [
            .. Directional.Select(level => Of(level, SoftOrder.BreadthFirst, " breadth")),
            .. Directional.Select(level => Of(level, SoftOrder.Centre, " centre")),
        ];
        Method[] all = [.. levels, .. orders];
        Console.WriteLine($"| class | {string.Join(" | ", all.Select(method => method.Name))} |");
        List<Plot> plots = [];
        foreach (var (variables, values, edges) in Classes)
        {
            var solved = Tightnesses
                .SelectMany(_ => Enumerable.Range(0, samples), (tightness, seed) => (tightness, seed))
                .Select(draw => (draw.tightness,
                    Network: RandomMaxCsp.Create(variables, edges, values, draw.tightness, (ulong)draw.seed)))
                .Select(draw => (draw.tightness, draw.Network, Optimum: Optimum(draw.Network)))
                .Where(draw => draw.Optimum > 0).ToLookup(draw => draw.tightness);
            var lines = Array.ConvertAll(all, method => new Series(method.Name,
                [.. solved.Select(
                    group => (group.Key, group.Average(draw => (double)method.Bound(draw.Network) / draw.Optimum)))]));
            var means = lines.Select(line => $"{line.Points.Average(point => point.Y):0.00}");
            Console.WriteLine($"| {variables}-{values}-{edges} | {string.Join(" | ", means)} |");
            plots.Add(new Plot($"{variables} variables, {values} values, {edges} edges", "tightness",
                "bound / optimum", lines));
        }
        Save("soft-levels", [.. levels.Select(method => method.Name)]);
        Save("soft-orders", ["DAC", "FDAC", .. orders.Select(method => method.Name)]);

        void Save(string file, string[] names) => Plot.Save($"docs/images/{file}.svg",
                [.. plots.Select(
                    plot => plot with { Lines = [.. plot.Lines.Where(line => names.Contains(line.Name))] })]);
    }

    public static long Optimum(CostNetwork network)
    {
        var solver = new NetworkSolver(ReducedNetwork.Of(new NetworkEditor(network), Tuning.Default),
            new SoftOptions { Consistency = SoftConsistency.Edac }, Tuning.Default, seed: 0);
        while (!solver.IsFinished) solver.Run(1_000_000, CostNetwork.Forbidden);
        return solver.BestCost;
    }

    private static Method Of(SoftConsistency level, SoftOrder order, string suffix) =>
        new($"{level}".ToUpperInvariant() + suffix, network =>
    {
        var consistency = new LocalConsistency(network, level, order, Tuning.Default);
        consistency.Establish();
        return consistency.Network.WholeBound;
    });

    private sealed record Method(string Name, Func<CostNetwork, long> Bound);
}
