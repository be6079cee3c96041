namespace Isomer.Modeling;

/// <summary>A quick estimate of how much there is to read in a model, to price what reads all of it.</summary>
internal static class ModelVolume
{
    private const int ItemsPerConstraint = 8;

    /// <summary>About the number of terms, entries and cells.</summary>
    public static long Of(Model model) => model.Constraints.Sum(constraint => ItemsPerConstraint + constraint switch
    {
        Linear linear => linear.Terms.LongLength,
        Table table => table.Cells.Length,
        Element element => element.Entries.Length,
        _ => 0,
    });
}
