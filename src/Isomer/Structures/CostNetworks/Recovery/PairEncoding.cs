namespace Isomer.Structures.CostNetworks;

/// <summary>
/// A network without ternary functions: each is restated between one of its variables and the pair of the other two.
/// </summary>
/// <param name="Network">The variables of the original, and then one for each pair.</param>
/// <param name="Pairs">The variables of each pair. Its values count through theirs, the second's fastest.</param>
internal sealed record PairEncoding(CostNetwork Network, (int First, int Second)[] Pairs)
{
    public static PairEncoding Of(CostNetwork network)
    {
        List<int> allSizes = [.. network.Sizes];
        OrderedDictionary<(int First, int Second), int> variableOf = [];
        Dictionary<CostFunction, (int First, int Second)> pairOf = [];
        foreach (var function in network.Functions)
        {
            if (function.Scope is not [var x, var y, var z]) continue;
            (int, int)[] choices = [(x, y), (x, z), (y, z)];
            var chosen = choices.MinBy(pair => variableOf.ContainsKey(pair) ? 0 : SizeOf(pair));
            pairOf[function] = chosen;
            if (variableOf.TryAdd(chosen, allSizes.Count)) allSizes.Add(SizeOf(chosen));
        }
        if (variableOf.Count == 0) return new PairEncoding(network, []);

        int[] sizes = [.. allSizes];
        int[] values = new int[sizes.Length];
        var editor = new NetworkEditor(new CostNetwork(sizes, [], network.Constant));
        foreach (var function in network.Functions)
        {
            if (function.Scope is [var x, var y] && variableOf.TryGetValue((x, y), out int both))
                editor.Add(new CostFunction([both], function.Costs));
            else if (pairOf.TryGetValue(function, out var pair)) AddOverPair(function, pair.First, pair.Second);
            else editor.Add(function);
        }
        foreach (var ((first, second), both) in variableOf)
        {
            AddChannel(first, both, () => values[both] / sizes[second]);
            AddChannel(second, both, () => values[both] % sizes[second]);
        }
        var binary = editor.Extract([.. editor.Variables]) with { Constant = network.Constant };
        return new PairEncoding(binary, [.. variableOf.Keys]);

        int SizeOf((int First, int Second) pair) => allSizes[pair.First] * allSizes[pair.Second];

        void AddOverPair(CostFunction ternary, int first, int second)
        {
            int third = ternary.Scope.Except([first, second]).Single();
            int both = variableOf[(first, second)];
            editor.Add(CostFunction.Tabulate([third, both], sizes, values, () =>
            {
                (values[first], values[second]) = Math.DivRem(values[both], sizes[second]);
                return ternary.At(values, sizes);
            }));
        }

        void AddChannel(int member, int both, Func<int> part)
        {
            long Cost() => values[member] == part() ? 0 : CostNetwork.Forbidden;
            editor.Add(CostFunction.Tabulate([member, both], sizes, values, Cost));
        }
    }
}
