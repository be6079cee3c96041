using Isomer.Tests.Support;
using static Isomer.Tests.Structures.Symmetry.RandomGroups;

namespace Isomer.Tests.Structures.Symmetry;

// This part draws models on a permutation. Their symmetries act on the cells of a board, as those of queens do.
internal sealed partial class SymmetricModel
{
    private Func<int[], int[]>[] cellMaps = [];

    private void StatePermutation()
    {
        int[] relabelling = random.Pick(generators);
        Func<int[], int[]>[] maps =
        [
            cell => [cell[1], cell[0]],
            cell => [cell[1], Count - 1 - cell[0]],
            cell => [relabelling[cell[0]], relabelling[cell[1]]],
        ];
        cellMaps = Array.FindAll(maps, _ => random.Chance(0.6));
        if (random.Chance(0.4)) StateCircuit(mayLeaveOut: random.Chance(0.5));
        else StateDistinct(slope: 0);
        if (random.Chance(0.25))
        {
            StateDistinct(slope: 1);
            if (random.Chance(0.7)) StateDistinct(slope: -1);
        }
        if (random.Chance(0.5)) ForbidPairsOfCells();
    }

    private void StateDistinct(int slope)
    {
        var all = Enumerable.Range(0, Count);
        Argument[] shifted = [.. all.Select(i => Define("plus", Variable(i), Constant(slope * i), (a, b) => a + b))];
        if (random.Chance(0.5))
        {
            Constrain(($"fzn_all_different_int({List(shifted)})",
                values => shifted.DistinctBy(x => x.Value(values)).Count() == Count));
            return;
        }
        foreach (int i in all)
            foreach (int j in all.Take(i)) Constrain(Order(shifted[i], shifted[j], "ne"));
    }

    private void StateCircuit(bool mayLeaveOut)
    {
        string successors = List(Enumerable.Range(0, Count).Select(Variable));
        Constrain(($"isomer_{(mayLeaveOut ? "sub" : "")}circuit({successors},1)", IsOneCycle));

        bool IsOneCycle(long[] next)
        {
            if (next.Distinct().Count() < Count) return false;
            int[] visited = [.. Enumerable.Range(0, Count).Where(node => !mayLeaveOut || next[node] != node + 1)];
            if (visited.Length == 0) return true;
            int length = 1;
            for (long node = next[visited[0]] - 1; node != visited[0]; node = next[node] - 1) length++;
            return length == visited.Length;
        }
    }

    private void ForbidPairsOfCells()
    {
        int[] pair = Seeds.Many(4, () => random.Next(Count));
        foreach (int[] cells in Orbit(pair, cellMaps, (from, map) => [.. map(from[..2]), .. map(from[2..])]))
        {
            var first = Truth(Variable(cells[0]), Constant(cells[1] + 1), "eq");
            var second = Truth(Variable(cells[2]), Constant(cells[3] + 1), "eq");
            Constrain(Order(Sum([first, second], [1, 1]), Constant(1), "le"));
        }
    }

    /// <summary>The sum of a weight for each cell that is taken, which the maps of the cells keep.</summary>
    private Argument DrawArcLengths()
    {
        long[][] weights = Seeds.Many(Count, () => new long[Count]);
        for (int cell = 0; cell < Count * Count; cell++)
        {
            int weight = random.Between(0, 9);
            int[] start = [cell / Count, cell % Count];
            foreach (int[] image in Orbit(start, cellMaps, (from, map) => map(from)))
                weights[image[0]][image[1]] = weight;
        }
        Argument[] lengths = [.. weights.Select((row, i) => Entry([.. row.Select(Constant)], Variable(i)))];
        return Sum(lengths, Seeds.Many(Count, () => 1));
    }
}
