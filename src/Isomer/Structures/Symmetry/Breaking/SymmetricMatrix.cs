using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>Finds a matrix of variables whose rows and columns are both interchangeable.</summary>
internal static class SymmetricMatrix
{
    private const int MostCells = 10_000, MostSetsTried = 4;

    /// <summary>
    /// The keys of such a matrix, if its cells are the first variables of the order that the group moves, row by row,
    /// and lie below a limit; else null.
    /// </summary>
    public static Affine[][]? Find(SymmetryGroup group, List<InterchangeableRows> sets, int limit)
    {
        if (sets.Count is < 2 or > MostSetsTried) return null;
        var space = group.Space;
        var moved = group.Generators.SelectMany(generator => generator.Moved.TakeWhile(point => point < limit));
        int[] variables = [.. moved.Distinct().Order().Select(point => space.Points[point].Variable).Distinct()];
        foreach (var rows in sets)
        {
            foreach (var columns in sets.Where(set => set != rows))
            {
                int width = columns.Rows.Count;
                long count = (long)rows.Rows.Count * width;
                if (count > Math.Min(variables.Length, MostCells)) continue;
                int[] cells = variables[..(int)count];
                if (Array.Exists(cells, cell => PointSpace.IsWide(group.Model.Domains[cell]))) continue;
                if (SwapsLines(rows, cells, cell => cell / width, step: width)
                    && SwapsLines(columns, cells, cell => cell % width, step: 1))
                {
                    return [.. cells.Select(space.Oriented).Chunk(width)];
                }
            }
        }
        return null;

        bool SwapsLines(InterchangeableRows set, int[] cells, Func<int, int> lineOf, int step) =>
            set.AdjacentSwaps().Index().All(swap => Enumerable.Range(0, cells.Length).All(cell =>
            {
                int shift = lineOf(cell) == swap.Index ? step : lineOf(cell) == swap.Index + 1 ? -step : 0;
                return space.KeepsValues(swap.Item, cells[cell])
                    && swap.Item[space.BlockOf(cells[cell]).First] == space.BlockOf(cells[cell + shift]).First;
            }));
    }
}
