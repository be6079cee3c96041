using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Restates constraints on sets over the Booleans of their elements.</summary>
internal sealed class SetLowering(Workspace workspace)
{
    public static Constraint Lower(SetCardinality cardinality)
    {
        if (cardinality.Set.IsConstant) return Linear.Of([1], [cardinality.Count], Relation.Equal, cardinality.Set.Universe.Count);
        Affine[] members = [.. cardinality.Set.Members.Select(entry => entry.Member)];
        return Linear.Of([.. members.Select(_ => 1L), -1], [.. members, cardinality.Count], Relation.Equal, 0);
    }

    public Constraint? Lower(SetComparison comparison)
    {
        var rows = Array.ConvertAll(Align(comparison.Left, comparison.Right), row => (Left: row[0].IsTrue, Right: row[1].IsTrue));
        if (comparison.Relation is SetRelation.AtMost or SetRelation.Less)
            return LogicRules.WithBody(comparison, Precedes(rows, orEqual: comparison.Relation == SetRelation.AtMost));

        var agreements = Array.ConvertAll(rows, row => workspace.Reify(
            comparison.Relation == SetRelation.Subset ? new Clause(!row.Left, row.Right) : LogicRules.Equivalence(row.Left, row.Right)));
        Reifiable body = comparison.Relation == SetRelation.NotEqual
            ? new Clause(Array.ConvertAll(agreements, agrees => !agrees))
            : new Conjunction(agreements);
        return body with { Guard = comparison.Guard, IsEquivalence = comparison.IsEquivalence };
    }

    public Constraint Lower(SetMembership membership)
    {
        var (x, guard) = (workspace.Variables.Resolve(membership.Operand), membership.Guard);
        if (x.IsConstant) return LogicRules.WithBody(membership, MemberFor(membership.Set, x.Offset).IsTrue);
        foreach (var (element, member) in membership.Set.Members)
        {
            workspace.Add(new Clause(!guard, !x.EqualTo(element), member.IsTrue));
            if (membership.IsEquivalence) workspace.Add(new Clause(guard, !x.EqualTo(element), !member.IsTrue));
        }
        return new Membership(x, membership.Set.Universe) { Guard = guard };
    }

    public Constraint? Lower(SetOperation operation)
    {
        foreach (var row in Align(operation.Left, operation.Right, operation.Result))
        {
            var (left, right) = (row[0].IsTrue, row[1].IsTrue);
            Reifiable body = operation.Operator switch
            {
                SetOperator.Union => new Clause(left, right),
                SetOperator.Intersection => new Conjunction(left, right),
                SetOperator.Difference => new Conjunction(left, !right),
                _ => new Parity(left, right),
            };
            workspace.Add(body with { Guard = row[2].IsTrue, IsEquivalence = true });
        }
        return null;
    }

    public Constraint Lower(SetElement element)
    {
        foreach (var row in Align([.. element.Entries, element.Result])) workspace.Add(new Element(element.Index, row[..^1], row[^1]));
        return new Membership(element.Index, IntSet.Range(1, element.Entries.Length));
    }

    private static Affine MemberFor(SetOperand set, long element) =>
        !set.Universe.Contains(element) ? Affine.Constant(0)
        : set.IsConstant ? Affine.Constant(1)
        : Affine.Of(set.FirstMember + (int)set.Universe.CountBetween(set.Universe.Min.Value, element) - 1);

    /// <summary>
    /// For each element in ascending order, whether each set holds it. A run of elements that only constant sets hold, and
    /// all alike, gets one row, so a huge constant costs nothing.
    /// </summary>
    private static Affine[][] Align(params SetOperand[] sets)
    {
        SortedSet<long> elements = [];
        foreach (var set in sets)
        {
            if (!set.IsConstant) elements.UnionWith(set.Universe.Values);
            foreach (var (min, max) in set.Universe.Intervals) elements.UnionWith([min.Value, max.Value + 1]);
        }
        return [.. elements.Where(element => sets.Any(set => set.Universe.Contains(element)))
            .Select(element => Array.ConvertAll(sets, set => MemberFor(set, element)))];
    }

    /// <summary>Whether the left set's ascending list comes first, built up from the largest element down.</summary>
    private Condition Precedes((Condition Left, Condition Right)[] rows, bool orEqual)
    {
        var (precedes, leftHasMore, rightHasMore) = (Condition.Of(orEqual), Condition.False, Condition.False);
        foreach (var (left, right) in rows.Reverse())
        {
            var fromHere = workspace.Variables.New(IntSet.Boolean).IsTrue;
            foreach (var (a, b, outcome) in new[] { (left, right, precedes), (!left, !right, precedes),
                (left, !right, rightHasMore), (!left, right, !leftHasMore) })
            {
                workspace.Add(new Clause(!a, !b, !outcome, fromHere));
                workspace.Add(new Clause(!a, !b, outcome, !fromHere));
            }
            precedes = fromHere;
            leftHasMore = workspace.Reify(new Clause(left, leftHasMore));
            rightHasMore = workspace.Reify(new Clause(right, rightHasMore));
        }
        return precedes;
    }
}
