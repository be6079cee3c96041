namespace Isomer.Search;

/// <summary>
/// Frees variables that constraints connect, or only those constraints that the solution leaves no room in.
/// </summary>
internal sealed class RegionNeighbourhood(ConstraintWalk walk, bool followsTightOnly) : INeighbourhood
{
    public string Name => followsTightOnly ? "tight region" : "region";

    public void Choose(Fragment fragment) => walk.Fill(fragment, [fragment.DrawDecision()], followsTightOnly);
}
