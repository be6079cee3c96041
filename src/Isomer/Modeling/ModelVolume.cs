namespace Isomer.Modeling;

/// <summary>A quick estimate of the size of a model, to price what loads or checks all of it.</summary>
internal static class ModelVolume
{
    private const int ItemsPerConstraint = 8, MostItemsOfSharedCells = 2000, MostValuesPerOperand = 500;

    /// <summary>About the number of terms, entries, cells, and values of distinct operands.</summary>
    public static long Of(Model model)
    {
        HashSet<long[]> seen = [];
        return model.Constraints.Sum(constraint => ItemsPerConstraint + constraint switch
        {
            Linear linear => linear.Terms.LongLength,
            Table table when seen.Add(table.Cells) => table.Cells.Length,
            Table table => Math.Min(table.Cells.Length, MostItemsOfSharedCells),
            Element element => element.Entries.Length,
            AllDifferent { Operands.Length: var count } => (long)count * Math.Min(count, MostValuesPerOperand),
            _ => 0,
        });
    }
}
