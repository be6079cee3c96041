using Isomer.Structures.CostNetworks;

namespace Isomer.Benchmarks.Soft;

/// <summary>
/// The paper's baseline, reversible directed arc-inconsistency counts: each binary function charges its row minima to
/// one of its two variables, and functions are turned round as long as that raises the sum of the variables' least
/// charges.
/// </summary>
internal static class ReversibleDac
{
    public static long Bound(CostNetwork network)
    {
        long[][] charges = Array.ConvertAll(network.Sizes, size => new long[size]);
        var directions = Array.ConvertAll(network.Functions,
            function => Array.ConvertAll(function.Scope, x => (Variable: x, Minima: Minima(function, x))));
        foreach (var ends in directions) Charge(ends[0], +1);
        for (bool improved = true; improved;)
        {
            improved = false;
            foreach (var ends in directions)
            {
                if (Reverse(ends) > 0) improved = true;
                else Reverse(ends);
            }
        }
        return charges.Sum(values => values.Min());

        long Reverse((int, long[])[] ends)
        {
            Array.Reverse(ends);
            return Charge(ends[1], -1) + Charge(ends[0], +1);
        }

        // Returns what that does to the bound.
        long Charge((int Variable, long[] Minima) end, int sign)
        {
            long[] values = charges[end.Variable];
            long before = values.Min();
            for (int value = 0; value < values.Length; value++) values[value] += sign * end.Minima[value];
            return values.Min() - before;
        }

        long[] Minima(CostFunction function, int x) =>
        [
            .. function.Costs.Index()
                .GroupBy(cell => cell.Index / function.Stride(x, network.Sizes) % network.Sizes[x],
                    (_, row) => row.Min(cell => cell.Item)),
        ];
    }
}
