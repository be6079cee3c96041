using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>The size of a set, as a sum.</summary>
internal sealed class SetCardinalityFamily : LoweredFamily<SetCardinality>
{
    protected override Constraint? Simplify(SetCardinality cardinality, Workspace workspace)
    {
        var (set, count) = cardinality;
        if (set.IsConstant) return Linear.Of([1], [count], Relation.Equal, set.Universe.Count);
        Affine[] members = [.. set.Members.Select(entry => entry.Member)];
        return Linear.Of([.. members.Select(_ => 1L), -1], [.. members, count], Relation.Equal, 0);
    }
}
