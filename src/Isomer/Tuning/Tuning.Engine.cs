namespace Isomer;

// This part has the values of the kernel.
internal sealed partial class Tuning
{
    /// <summary>The runs that a throttled propagator gets before it has to succeed.</summary>
    public int ThrottleFirstRuns { get; } = table.Count(20, 0, 1000);

    /// <summary>The most runs that a throttled propagator can save up.</summary>
    public int ThrottleSavedRuns { get; } = table.Count(200, 1, 10_000);

    /// <summary>The share of its runs that a constraint's throttled propagator makes while it finds nothing.</summary>
    public double ThrottledRunShare { get; } = table.Factor(1 / 30.0, 0.001, 1);
}
