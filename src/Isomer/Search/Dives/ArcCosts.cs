using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>Reads what the arcs of a circuit cost from the lookups that its successors index.</summary>
internal static class ArcCosts
{
    /// <summary>
    /// For each node, the nodes that it can go to, the cheapest first; none if it has no lookup. One whose result is a
    /// term of the objective is preferred, and any other is taken for a distance.
    /// </summary>
    public static int[][] NearestNodes(Model model, Circuit circuit)
    {
        var weights = (model.Objective?.Terms ?? []).ToDictionary(term => term.Variable, term => term.Coefficient);
        HashSet<int> successors = [.. circuit.Successors.Select(successor => successor.Variable)];
        Dictionary<int, (Table Table, int Column)> lookups = [];
        foreach (var table in model.Constraints.OfType<Table>().Where(table => table.Operands.Length == 2))
        {
            for (int column = 0; column < 2; column++)
            {
                int variable = table.Operands[column].Variable;
                int result = table.Operands[1 - column].Variable;
                if (!successors.Contains(variable) || successors.Contains(result)) continue;
                if (weights.ContainsKey(result) || !lookups.ContainsKey(variable)) lookups[variable] = (table, column);
            }
        }
        return Array.ConvertAll(circuit.Successors, Nearest);

        int[] Nearest(Affine successor)
        {
            if (!lookups.TryGetValue(successor.Variable, out var lookup)) return [];
            var (table, column) = lookup;
            int sign = Math.Sign(weights.GetValueOrDefault(table.Operands[1 - column].Variable, 1));
            var rows = Enumerable.Range(0, table.RowCount).OrderBy(row => sign * table.Row(row)[1 - column]);
            var nodes = rows.Select(row => successor.ValueAt(table.Row(row)[column]));
            return [.. nodes.Where(node => node >= 0 && node < circuit.Successors.Length).Select(node => (int)node)];
        }
    }
}
