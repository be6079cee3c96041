namespace Isomer.Structures.CostNetworks;

/// <summary>A complete search of a network that can pause. It reports to a <see cref="BestAssignment"/>.</summary>
internal interface IExactSearch
{
    /// <summary>No assignment that is still of interest costs less. It never falls, unless the top does.</summary>
    long Bound { get; }

    long Nodes { get; }

    long Work { get; }

    void Run(long budget);
}
