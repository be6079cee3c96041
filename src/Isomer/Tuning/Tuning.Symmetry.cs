namespace Isomer;

// This part has the values of the methods for symmetry.
internal sealed partial class Tuning
{
    /// <summary>The work without a gain that halves the share of a search in orbits.</summary>
    public long OrbitPatience { get; } = table.Work(500_000);

    /// <summary>The same for the complete search in the orbits of a small group.</summary>
    public long SmallGroupPatience { get; } = table.Work(25_000_000);

    /// <summary>The least share of a search in orbits.</summary>
    public double LeastOrbitShare { get; } = table.Factor(0.01, 0.001, 1);
}
