using Isomer.Constraints;
using Isomer.Modeling;

namespace Isomer.Presolve;

/// <summary>Drops constraints that are stated twice, and equates the results of common subexpressions.</summary>
internal static class Duplicates
{
    public static void Remove(Workspace workspace)
    {
        var constraints = workspace.Constraints;
        HashSet<Body> seen = [];
        int count = constraints.Count;
        for (int i = 0; i < count; i++)
        {
            if (constraints[i] is not { } constraint) continue;
            if (Families.Of(constraint).HashBody(constraint) is not { } hash) continue;
            var body = new Body(constraint, HashCode.Combine(hash, HalfGuardOf(constraint)));
            if (seen.Add(body)) continue;
            seen.TryGetValue(body, out var first);
            constraints[i] = null;
            if (Link(first.Constraint, constraint) is { } link) workspace.Add(link);
        }
        for (int i = 0; i < count; i++)
        {
            // On wide domains, propagation would refute such an equation only value by value.
            if (constraints[i] is not Linear { IsEquivalence: true, Relation: Relation.Equal } equation) continue;
            if (!seen.Contains(DisequalityOf(equation))) continue;
            constraints[i] = null;
            workspace.Add(new Clause(!equation.Guard));
        }
    }

    private static Body DisequalityOf(Linear equation)
    {
        var apart = new Linear(equation.Terms, Relation.NotEqual, equation.Constant);
        return new Body(apart, HashCode.Combine(Families.Of(apart).HashBody(apart)!.Value, HalfGuardOf(apart)));
    }

    /// <summary>What the second of two constraints with the same body says beyond the first.</summary>
    private static Constraint? Link(Constraint first, Constraint second)
    {
        if (first is Reifiable { IsEquivalence: true } reified)
            return LogicRules.Equivalence(reified.Guard, ((Reifiable)second).Guard);
        var family = Families.Of(first);
        if (family.ResultOf(first) is not { } result) return null;
        return Linear.Difference(result, family.ResultOf(second)!.Value, Relation.Equal);
    }

    /// <summary>The guard of a constraint, unless it is a result: that of an equivalence.</summary>
    private static Condition? HalfGuardOf(Constraint constraint) =>
        constraint is Reifiable { IsEquivalence: false } reifiable ? reifiable.Guard : null;

    /// <summary>A constraint, compared but for what it computes.</summary>
    private readonly record struct Body(Constraint Constraint, int Hash)
    {
        public bool Equals(Body other) =>
            Constraint.Kind == other.Constraint.Kind
            && HalfGuardOf(Constraint) == HalfGuardOf(other.Constraint)
            && Families.Of(Constraint).HaveSameBody(Constraint, other.Constraint);

        public override int GetHashCode() => Hash;
    }
}
