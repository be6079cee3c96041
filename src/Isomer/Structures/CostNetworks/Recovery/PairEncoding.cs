namespace Isomer.Structures.CostNetworks;

/// <summary>A network without ternary functions: each is restated between one of its variables and the pair of the other two.</summary>
/// <param name="Network">The variables of the original, and then one for each pair.</param>
/// <param name="Pairs">The variables of each pair. Its values count through theirs, the second's fastest.</param>
internal sealed record PairEncoding(CostNetwork Network, (int First, int Second)[] Pairs)
{
    public static PairEncoding Of(CostNetwork network)
    {
        List<int> allSizes = [.. network.Sizes];
        OrderedDictionary<(int, int), int> pairs = [];
        Dictionary<CostFunction, (int, int)> pairOf = [];
        foreach (var function in network.Functions)
        {
            if (function.Scope is not [var x, var y, var z]) continue;
            (int First, int Second)[] choices = [(x, y), (x, z), (y, z)];
            var (first, second) = choices.MinBy(pair => pairs.ContainsKey(pair) ? 0 : allSizes[pair.First] * allSizes[pair.Second]);
            pairOf[function] = (first, second);
            if (pairs.TryAdd((first, second), allSizes.Count)) allSizes.Add(allSizes[first] * allSizes[second]);
        }
        if (pairs.Count == 0) return new PairEncoding(network, []);

        int[] sizes = [.. allSizes], values = new int[sizes.Length];
        var editor = new NetworkEditor(new CostNetwork(sizes, [], network.Constant));
        foreach (var function in network.Functions)
        {
            if (function.Scope is [var x, var y] && pairs.TryGetValue((x, y), out int both))
                editor.Add(new CostFunction([both], function.Costs));
            else if (!pairOf.TryGetValue(function, out var pair)) editor.Add(function);
            else AddOverPair(function.Scope.Except([pair.Item1, pair.Item2]).Single(), pair, () => function.At(values, sizes));
        }
        foreach (var (first, second) in pairs.Keys)
        {
            int both = pairs[(first, second)];
            AddChannel(first, both, () => values[both] / sizes[second]);
            AddChannel(second, both, () => values[both] % sizes[second]);
        }
        return new PairEncoding(editor.Extract([.. editor.Variables]) with { Constant = network.Constant }, [.. pairs.Keys]);

        void AddOverPair(int third, (int First, int Second) pair, Func<long> cost)
        {
            int both = pairs[pair];
            editor.Add(CostFunction.Tabulate([third, both], sizes, values, () =>
            {
                (values[pair.First], values[pair.Second]) = Math.DivRem(values[both], sizes[pair.Second]);
                return cost();
            }));
        }

        void AddChannel(int member, int both, Func<int> part) =>
            editor.Add(CostFunction.Tabulate([member, both], sizes, values, () => values[member] == part() ? 0 : CostNetwork.Forbidden));
    }
}
