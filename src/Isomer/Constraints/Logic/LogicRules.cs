using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Simplifies clauses, conjunctions, parities and membership of a constant set.</summary>
internal sealed class LogicRules(Workspace workspace)
{
    private readonly Variables variables = workspace.Variables;
    private readonly List<Condition> kept = [];

    // The one equivalence that gives each defined Boolean its meaning, and so must not be rewritten by it.
    private readonly Dictionary<int, Parity> definers = [];
    private readonly Dictionary<Condition, int> booleanFor = [];

    /// <summary>The constraint that is left when the body of another has turned out to be one condition.</summary>
    public static Reifiable WithBody(Reifiable constraint, Condition body) =>
        constraint.IsEquivalence ? Equivalence(constraint.Guard, body) : new Clause(!constraint.Guard, body);

    public static Parity Equivalence(Condition a, Condition b) => new(a, !b);

    public Constraint? Simplify(Clause clause)
    {
        var guard = variables.Resolve(clause.Guard);
        bool isReified = clause.IsEquivalence && guard != Condition.True;
        if (isReified && guard == Condition.False) return new Conjunction(Negate(clause.Conditions));

        kept.Clear();
        if (!isReified && guard != Condition.True) kept.Add(!guard);
        foreach (var condition in clause.Conditions) kept.Add(variables.Resolve(condition));
        bool isTautology = SortAndMerge();
        if (isReified)
        {
            if (isTautology || kept.Count <= 1)
                return Equivalence(guard, isTautology ? Condition.True : kept.FirstOrDefault(Condition.False));
            return new Clause([.. kept]) { Guard = guard, IsEquivalence = true };
        }
        if (isTautology) return null;
        if (kept.Count > 0 && kept[0].Variable != kept[^1].Variable) return new Clause([.. kept]);

        if (kept.Count <= 1) variables.Require(kept.FirstOrDefault(Condition.False));
        else variables.Restrict(Affine.Of(kept[0].Variable),
            kept.Aggregate(IntSet.Empty, (values, condition) => values.Union(condition.Values)));
        return null;
    }

    public Constraint? Simplify(Conjunction conjunction)
    {
        if (conjunction.IsEquivalence && !conjunction.IsUnconditional)
            return new Clause(Negate(conjunction.Conditions)) { Guard = !conjunction.Guard, IsEquivalence = true };
        foreach (var condition in conjunction.Conditions) workspace.Add(new Clause(!conjunction.Guard, condition));
        return null;
    }

    public Constraint? Simplify(Parity parity)
    {
        if (parity.Conditions is [var first, var second] && ReferenceEquals(definers.GetValueOrDefault(first.Variable), parity))
        {
            definers.Remove(first.Variable);
            if (variables.ResolveViews(first) == first && variables.ResolveViews(second) is var body && IsComparison(body))
                return definers[first.Variable] = new Parity(first, body);
            variables.Define(first.Variable, Condition.True);
        }

        var guard = parity.IsEquivalence ? Condition.True : variables.Resolve(parity.Guard);
        if (guard == Condition.False) return null;
        kept.Clear();
        bool flipped = parity.IsEquivalence && AddToParity(!parity.Guard);
        foreach (var condition in parity.Conditions) flipped ^= AddToParity(condition);
        if (kept.Count == 0) return new Clause(!guard, Condition.Of(flipped));
        if (flipped) kept[^1] = !kept[^1];
        if (kept.Count == 1) return new Clause(!guard, kept[0]);
        return kept.Count == 2 && guard == Condition.True ? Oppose(kept[0], kept[1]) : new Parity([.. kept]) { Guard = guard };
    }

    public Constraint? Simplify(Membership membership)
    {
        var (x, guard) = (variables.Resolve(membership.Operand), variables.Resolve(membership.Guard));
        if (x.IsConstant) return WithBody(membership, Condition.Of(membership.Values.Contains(x.Offset)));
        var domain = variables.Domain(x.Variable);
        var inside = domain.Intersect(membership.Values.Preimage(x.Scale, x.Offset));
        var outside = domain.Except(inside);
        x = Affine.Of(x.Variable);
        if (guard.Variable == 0)
        {
            if (guard == Condition.True || membership.IsEquivalence) variables.Restrict(x, guard == Condition.True ? inside : outside);
            return null;
        }
        if (inside.IsEmpty || outside.IsEmpty) return WithBody(membership, Condition.Of(outside.IsEmpty));
        if (inside.IsSingleton) return WithBody(membership, x.EqualTo(inside.Min.Value));
        if (outside.IsSingleton) return WithBody(membership, !x.EqualTo(outside.Min.Value));
        if (inside.Max < outside.Min) return WithBody(membership, x.AtMost(inside.Max.Value));
        if (inside.Min > outside.Max) return WithBody(membership, x.AtLeast(inside.Min.Value));
        return membership with { Operand = x, Values = inside, Guard = guard };
    }

    private static Condition[] Negate(Condition[] conditions) => Array.ConvertAll(conditions, condition => !condition);

    private bool IsComparison(Condition condition) => condition.Variable != 0 && !variables.Domain(condition.Variable).IsBoolean;

    /// <summary>Orders the kept conditions and drops false and repeated ones; true if one of them must hold anyway.</summary>
    private bool SortAndMerge()
    {
        kept.Sort(static (a, b) => a.Variable != b.Variable ? a.Variable - b.Variable
            : a.Value != b.Value ? a.Value.CompareTo(b.Value) : (int)a.Comparison - (int)b.Comparison);
        int count = 0;
        for (int i = 0; i < kept.Count; i++)
        {
            if (kept[i] == Condition.True || (count > 0 && kept[i] == !kept[count - 1])) return true;
            if (kept[i] != Condition.False && (count == 0 || kept[i] != kept[count - 1])) kept[count++] = kept[i];
        }
        kept.RemoveRange(count, kept.Count - count);
        return false;
    }

    /// <summary>Adds a condition to the kept ones, or cancels it against one of them; true if that flips the parity.</summary>
    private bool AddToParity(Condition condition)
    {
        condition = variables.Resolve(condition);
        if (condition.Variable == 0) return condition == Condition.True;
        if (kept.Remove(!condition)) return true;
        if (!kept.Remove(condition)) kept.Add(condition);
        return false;
    }

    /// <summary>Exactly one of two conditions holds: a Boolean among them becomes a view of the other, or is defined by it.</summary>
    private Parity? Oppose(Condition a, Condition b)
    {
        if (IsComparison(a) || (!IsComparison(b) && a.Variable < b.Variable)) (a, b) = (b, a);
        if (a.Comparison == Comparison.AtMost) (a, b) = (!a, !b);
        if (IsComparison(a)) return new Parity(a, b);
        if (!IsComparison(b))
        {
            var opposite = b.Comparison == Comparison.AtLeast ? -Affine.Of(b.Variable) + 1 : Affine.Of(b.Variable);
            return variables.TryEquate(a.Variable, opposite) ? null : new Parity(a, b);
        }
        if (definers.ContainsKey(a.Variable)) return new Parity(a, b);
        if (FindBoolean(b) is { } twin && twin.Variable != a.Variable && Oppose(a, twin) is null) return null;
        booleanFor[!b] = a.Variable;
        variables.Define(a.Variable, !b);
        return definers[a.Variable] = new Parity(a, b);
    }

    /// <summary>A condition on a Boolean that already stands for this comparison.</summary>
    private Condition? FindBoolean(Condition comparison)
    {
        bool negated = !booleanFor.TryGetValue(comparison, out int boolean);
        if (negated && !booleanFor.TryGetValue(!comparison, out boolean)) return null;
        var twin = variables.ResolveViews(Affine.Of(boolean).IsTrue);
        return twin.Variable == 0 ? null : negated ? !twin : twin;
    }
}
