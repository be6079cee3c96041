using Isomer.Collections;

namespace Isomer.Structures.CostNetworks;

/// <summary>Seeded random Max-CSPs: networks in which each forbidden pair of values costs 1.</summary>
internal static class RandomMaxCsp
{
    /// <summary>Each constraint forbids the given share of its pairs, rounded to the nearest.</summary>
    public static CostNetwork Create(int variables, int edges, int values, double tightness, ulong seed)
    {
        var random = new SplitMix(seed);
        List<CostFunction> functions = [];
        foreach (var (x, y) in RandomNetworks.Pairs(variables, edges, random))
        {
            long[] costs = new long[values * values];
            int forbidden = (int)Math.Round(tightness * costs.Length);
            foreach (long cell in random.Sample(forbidden, costs.Length)) costs[cell] = 1;
            functions.Add(new CostFunction([x, y], costs));
        }
        return new CostNetwork([.. Enumerable.Repeat(values, variables)], [.. functions]);
    }

    /// <summary>
    /// Writes one as FlatZinc, in the way that MiniZinc flattens a sum of lookups, with any further constraint items.
    /// </summary>
    public static void Write(TextWriter output, CostNetwork network, params string[] constraints)
    {
        string[] names = [.. network.Sizes.Select((_, x) => $"x{x + 1}")];
        foreach (var (name, size) in names.Zip(network.Sizes)) output.WriteLine($"var 1..{size}: {name};");
        foreach (var (i, function) in network.Functions.Index())
            output.WriteLine($"var 1..{function.Costs.Length}: pair{i}; var 0..1: cost{i};");
        output.WriteLine($"var 0..{network.Functions.Length}: violations :: output_var;");
        RandomNetworks.WriteOutputArray(output, names);
        foreach (var (i, function) in network.Functions.Index())
        {
            string x = names[function.Scope[0]];
            string y = names[function.Scope[1]];
            int width = network.Sizes[function.Scope[1]];
            output.WriteLine($"constraint int_lin_eq([{width}, 1, -1], [{x}, {y}, pair{i}], {width}) :: domain;");
            output.WriteLine($"constraint array_int_element(pair{i}, [{string.Join(", ", function.Costs)}], cost{i});");
        }
        string ones = string.Concat(network.Functions.Select(_ => "1, "));
        string costs = string.Concat(network.Functions.Select((_, i) => $"cost{i}, "));
        output.WriteLine($"constraint int_lin_eq([{ones}-1], [{costs}violations], 0);");
        foreach (string constraint in constraints) output.WriteLine(constraint);
        output.WriteLine("solve minimize violations;");
    }
}
