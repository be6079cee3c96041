using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>A lookup in an array of sets, as a lookup for each element.</summary>
internal sealed class SetElementFamily : LoweredFamily<SetElement>
{
    protected override Constraint? Simplify(SetElement element, Workspace workspace)
    {
        foreach (var row in SetMembers.Align([.. element.Entries, element.Result]))
            workspace.Add(new Element(element.Index, row[..^1], row[^1]));
        return new Membership(element.Index, IntSet.Range(1, element.Entries.Length));
    }
}
