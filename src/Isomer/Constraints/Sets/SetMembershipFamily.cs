using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Membership of a variable set, as a clause for each element.</summary>
internal sealed class SetMembershipFamily : LoweredFamily<SetMembership>
{
    protected override Constraint? Simplify(SetMembership membership, Workspace workspace)
    {
        var x = workspace.Variables.Resolve(membership.Operand);
        if (x.IsConstant) return LogicRules.WithBody(membership, SetMembers.Of(membership.Set, x.Offset).IsTrue);
        var guard = membership.Guard;
        foreach (var (element, member) in membership.Set.Members)
        {
            workspace.Add(new Clause(!guard, !x.EqualTo(element), member.IsTrue));
            if (membership.IsEquivalence) workspace.Add(new Clause(guard, !x.EqualTo(element), !member.IsTrue));
        }
        return new Membership(x, membership.Set.Universe) { Guard = guard };
    }
}
