namespace Isomer;

// This part has the values of large neighbourhood search.
internal sealed partial class Tuning
{
    /// <summary>The conflicts after which the kernel leaves a neighbourhood.</summary>
    public int ConflictsPerNeighbourhood { get; } = table.Count(100, 1, 1_000_000);

    /// <summary>The work in neighbourhoods, for each unit of the complete search, until they have gained.</summary>
    public double FirstLnsShare { get; } = table.Factor(0.5, 0, 100);

    /// <summary>The same just after a gain.</summary>
    public double LnsShareAfterGain { get; } = table.Factor(3, 0, 100);

    /// <summary>The same long after the last gain.</summary>
    public double LeastLnsShare { get; } = table.Factor(0.06, 0, 100);

    /// <summary>The work without a gain that halves the share.</summary>
    public long LnsPatience { get; } = table.Work(2_000_000);

    /// <summary>A factor on the share if the model asks for neighbourhoods.</summary>
    public double PrescribedLnsWeight { get; } = table.Factor(10, 0.1, 1000);
}
