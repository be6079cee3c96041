using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Equality, inclusion and order of two sets, element by element.</summary>
internal sealed class SetComparisonFamily : LoweredFamily<SetComparison>
{
    protected override Constraint? Simplify(SetComparison comparison, Workspace workspace)
    {
        var relation = comparison.Relation;
        var members = SetMembers.Align(comparison.Left, comparison.Right);
        var rows = Array.ConvertAll(members, row => (Left: row[0].IsTrue, Right: row[1].IsTrue));
        if (relation is SetRelation.AtMost or SetRelation.Less)
            return LogicRules.WithBody(comparison, Precedes(workspace, rows, orEqual: relation == SetRelation.AtMost));

        var agreements = Array.ConvertAll(rows, row => workspace.Reify(Agreement(row.Left, row.Right)));
        Reifiable body = relation == SetRelation.NotEqual
            ? new Clause(LogicRules.Negate(agreements))
            : new Conjunction(agreements);
        return body with { Guard = comparison.Guard, IsEquivalence = comparison.IsEquivalence };

        Reifiable Agreement(Condition left, Condition right) =>
            relation == SetRelation.Subset ? new Clause(!left, right) : LogicRules.Equivalence(left, right);
    }

    /// <summary>Whether the left set's ascending list comes first, built up from the largest element down.</summary>
    private static Condition Precedes(Workspace workspace, (Condition Left, Condition Right)[] rows, bool orEqual)
    {
        var precedes = Condition.Of(orEqual);
        var leftHasMore = Condition.False;
        var rightHasMore = Condition.False;
        foreach (var (left, right) in rows.Reverse())
        {
            var fromHere = workspace.Variables.New(IntSet.Boolean).IsTrue;
            StateCase(left, right, precedes);
            StateCase(!left, !right, precedes);
            StateCase(left, !right, rightHasMore);
            StateCase(!left, right, !leftHasMore);
            precedes = fromHere;
            leftHasMore = workspace.Reify(new Clause(left, leftHasMore));
            rightHasMore = workspace.Reify(new Clause(right, rightHasMore));

            void StateCase(Condition a, Condition b, Condition outcome)
            {
                workspace.Add(new Clause(!a, !b, !outcome, fromHere));
                workspace.Add(new Clause(!a, !b, outcome, !fromHere));
            }
        }
        return precedes;
    }
}
