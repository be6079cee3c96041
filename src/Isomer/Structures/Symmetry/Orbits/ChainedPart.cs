namespace Isomer.Structures.Symmetry;

/// <summary>A symmetric part with all that the tree search needs to know of its group.</summary>
internal sealed record ChainedPart(SymmetricPart Part, SymmetryGroup Group, StabiliserChain Chain, PointCosts? Costs)
{
    public ListingBound? Bound { get; private init; }

    /// <summary>Null if the effort runs out.</summary>
    public static ChainedPart? Of(SymmetricPart part, SymmetryGroup group, Effort effort, Tuning tuning)
    {
        var chain = new StabiliserChain(group.Space.Points.Length, group.Generators, effort, group.Automorphisms.Order);
        if (!chain.IsComplete) return null;
        var costs = PointCosts.Of(part, group.Space);
        var bound = costs is null ? null : new ListingBound(group.Space, chain, costs, tuning);
        return new ChainedPart(part, group, chain, costs) { Bound = bound };
    }
}
