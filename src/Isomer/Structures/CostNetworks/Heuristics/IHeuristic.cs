namespace Isomer.Structures.CostNetworks;

/// <summary>An endless search that improves on a <see cref="BestAssignment"/>, which must have one.</summary>
internal interface IHeuristic
{
    /// <summary>The neighbourhoods that it has searched, or the moves that it has made.</summary>
    long Moves { get; }

    long Work { get; }

    void Run(long budget);
}
