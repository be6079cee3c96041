using System.Numerics;

namespace Isomer.Modeling;

/// <summary>Evaluates constraints by their definitions. It shares no logic with presolve or the propagators.</summary>
internal static class SolutionChecker
{
    /// <summary>What is wrong with an assignment of all variables, or null if it is a solution.</summary>
    public static string? FindViolation(Model model, long[] values)
    {
        for (int variable = 0; variable < values.Length; variable++)
        {
            if (!model.Domains[variable].Contains(values[variable]))
                return "a value lies outside its variable's domain";
        }
        foreach (var constraint in model.Constraints)
            if (!Holds(constraint, values)) return $"the constraint on line {constraint.Line} is violated";
        return null;
    }

    public static bool Holds(Constraint constraint, long[] values)
    {
        if (constraint is not Reifiable reifiable) return BodyHolds(constraint, values);
        if (reifiable.Guard.HoldsIn(values)) return BodyHolds(constraint, values);
        if (!reifiable.IsEquivalence) return true;
        return constraint is IOnFloats ? FloatChecker.Fails(constraint, values) : !BodyHolds(constraint, values);
    }

    /// <summary>Whether a constraint holds, whatever its guard says.</summary>
    public static bool BodyHolds(Constraint constraint, long[] values) => constraint.Kind switch
    {
        ConstraintKind.Linear => Satisfies((Linear)constraint, values),
        ConstraintKind.Clause => CountTrue(((Clause)constraint).Conditions, values) > 0,
        ConstraintKind.Conjunction => Satisfies((Conjunction)constraint, values),
        ConstraintKind.Parity => CountTrue(((Parity)constraint).Conditions, values) % 2 == 1,
        ConstraintKind.Membership => Satisfies((Membership)constraint, values),
        ConstraintKind.Arithmetic => Satisfies((Arithmetic)constraint, values),
        ConstraintKind.Maximum => Satisfies((Maximum)constraint, values),
        ConstraintKind.Element => Satisfies((Element)constraint, values),
        ConstraintKind.AllDifferent => Satisfies((AllDifferent)constraint, values),
        ConstraintKind.Cardinality => Satisfies((Cardinality)constraint, values),
        ConstraintKind.SoftCardinality => Satisfies((SoftCardinality)constraint, values),
        ConstraintKind.Table => Satisfies((Table)constraint, values),
        ConstraintKind.Lex => Satisfies((Lex)constraint, values),
        ConstraintKind.Circuit => HasOneCycleAtMost(ValuesOf(((Circuit)constraint).Successors, values)),
        ConstraintKind.Reachable => GraphChecker.Holds((Reachable)constraint, values),
        ConstraintKind.Acyclic => GraphChecker.Holds((Acyclic)constraint, values),
        ConstraintKind.Automaton => Satisfies((Automaton)constraint, values),
        ConstraintKind.Cumulative => Satisfies((Cumulative)constraint, values),
        ConstraintKind.SetComparison => Satisfies((SetComparison)constraint, values),
        ConstraintKind.SetMembership => Satisfies((SetMembership)constraint, values),
        ConstraintKind.SetOperation => Satisfies((SetOperation)constraint, values),
        ConstraintKind.SetCardinality => Satisfies((SetCardinality)constraint, values),
        ConstraintKind.SetElement => Satisfies((SetElement)constraint, values),
        ConstraintKind.FloatSum => FloatChecker.Holds((FloatSum)constraint, values),
        ConstraintKind.FloatMembership => FloatChecker.Holds((FloatMembership)constraint, values),
        ConstraintKind.FloatFunction => FloatChecker.Holds((FloatFunction)constraint, values),
        ConstraintKind.FloatMaximum => FloatChecker.Holds((FloatMaximum)constraint, values),
        ConstraintKind.FloatElement => FloatChecker.Holds((FloatElement)constraint, values),
    };

    private static bool Satisfies(Conjunction all, long[] values) =>
        CountTrue(all.Conditions, values) == all.Conditions.Length;

    private static bool Satisfies(Membership member, long[] values) =>
        member.Values.Contains(member.Operand.ValueIn(values));

    private static bool Satisfies(Maximum maximum, long[] values) =>
        maximum.Operands.Length > 0 && ValuesOf(maximum.Operands, values).Max() == maximum.Result.ValueIn(values);

    private static bool Satisfies(Element element, long[] values)
    {
        long index = element.Index.ValueIn(values);
        if (index < 1 || index > element.Entries.Length) return false;
        return element.Entries[index - 1].ValueIn(values) == element.Result.ValueIn(values);
    }

    private static bool Satisfies(AllDifferent distinct, long[] values)
    {
        long[] taken = ValuesOf(distinct.Operands, values);
        Array.Sort(taken);
        for (int i = 1; i < taken.Length; i++)
            if (taken[i] == taken[i - 1]) return false;
        return true;
    }

    private static bool Satisfies(Lex lex, long[] values)
    {
        int order = ValuesOf(lex.Left, values).AsSpan().SequenceCompareTo(ValuesOf(lex.Right, values));
        return lex.IsStrict ? order < 0 : order <= 0;
    }

    private static bool Satisfies(SetMembership member, long[] values) =>
        member.Set.ValueIn(values).Contains(member.Operand.ValueIn(values));

    private static bool Satisfies(SetOperation sets, long[] values)
    {
        var result = Apply(sets.Operator, sets.Left.ValueIn(values), sets.Right.ValueIn(values));
        return result.SetEquals(sets.Result.ValueIn(values));
    }

    private static bool Satisfies(SetCardinality size, long[] values) =>
        size.Set.ValueIn(values).Count == size.Count.ValueIn(values);

    private static bool Satisfies(SetElement element, long[] values)
    {
        long index = element.Index.ValueIn(values);
        if (index < 1 || index > element.Entries.Length) return false;
        return element.Entries[index - 1].ValueIn(values).SetEquals(element.Result.ValueIn(values));
    }

    private static long[] ValuesOf(Affine[] operands, long[] values) =>
        Array.ConvertAll(operands, operand => operand.ValueIn(values));

    private static int CountTrue(Condition[] conditions, long[] values)
    {
        int count = 0;
        foreach (var condition in conditions)
            if (condition.HoldsIn(values)) count++;
        return count;
    }

    private static bool Satisfies(Linear linear, long[] values)
    {
        Int128 sum = 0;
        foreach (var (variable, coefficient) in linear.Terms) sum += Math.BigMul(coefficient, values[variable]);
        return linear.Relation == Relation.AtMost
            ? sum <= linear.Constant
            : (sum == linear.Constant) == (linear.Relation == Relation.Equal);
    }

    private static bool Satisfies(Arithmetic arithmetic, long[] values)
    {
        long x = arithmetic.Left.ValueIn(values);
        long y = arithmetic.Right.ValueIn(values);
        long result = arithmetic.Result.ValueIn(values);
        return arithmetic.Operation switch
        {
            Operation.Times => Math.BigMul(x, y) == result,
            Operation.Divide => y != 0 && x / y == result,
            Operation.Modulo => y != 0 && x % y == result,
            Operation.Power => IsPower(x, y, result),
        };
    }

    private static bool IsPower(long x, long y, long result)
    {
        // From 64 on only the exponent's parity matters: any base other than 0, 1 and -1 has left 64 bits.
        long exponent = Math.Abs(y);
        var power = BigInteger.Pow(x, (int)Math.Min(exponent, 64 + (exponent % 2)));
        return y >= 0 ? power == result : !power.IsZero && 1 / power == result;
    }

    private static bool Satisfies(Cardinality cardinality, long[] values)
    {
        var takers = ValuesOf(cardinality.Operands, values).CountBy(value => value).ToDictionary();
        var counts = cardinality.Values.Select(value => (long)takers.GetValueOrDefault(value));
        return counts.SequenceEqual(ValuesOf(cardinality.Counts, values));
    }

    private static bool Satisfies(SoftCardinality soft, long[] values)
    {
        var takers = ValuesOf(soft.Operands, values).CountBy(value => value).ToDictionary();
        long violation = soft.Quotas?.Sum(Deviation) ?? takers.Values.Sum(count => count * (count - 1L) / 2);
        return violation == soft.Violation.ValueIn(values);

        long Deviation(Quota quota)
        {
            int count = takers.GetValueOrDefault(quota.Value);
            return Math.Max(0, quota.Low - count) + Math.Max(0, count - quota.High);
        }
    }

    private static bool Satisfies(Table table, long[] values)
    {
        long[] tuple = ValuesOf(table.Operands, values);

        // The rows of a lookup count up in their first column, so the row is first sought where that puts it.
        var guess = table.RowCount == 0 ? -1 : (Int128)tuple[0] - table.Cells[0];
        if (guess >= 0 && guess < table.RowCount && table.Row((int)guess).SequenceEqual(tuple)) return true;
        for (int row = 0; row < table.RowCount; row++)
            if (table.Row(row).SequenceEqual(tuple)) return true;
        return false;
    }

    private static bool HasOneCycleAtMost(long[] next)
    {
        int[] visited = [.. Enumerable.Range(0, next.Length).Where(node => next[node] != node)];
        if (visited.Length == 0) return true;
        long node = visited[0];
        for (int steps = 1; steps <= visited.Length && node >= 0 && node < next.Length; steps++)
        {
            node = next[node];
            if (node == visited[0]) return steps == visited.Length;
        }
        return false;
    }

    private static bool Satisfies(Automaton automaton, long[] values)
    {
        HashSet<long> states = [automaton.Start];
        foreach (long letter in ValuesOf(automaton.Word, values))
        {
            var moves = automaton.Transitions.Where(move => move.Letter == letter && states.Contains(move.From));
            states = [.. moves.Select(move => move.To)];
        }
        return states.Any(automaton.Accepting.Contains);
    }

    private static bool Satisfies(Cumulative cumulative, long[] values)
    {
        SortedDictionary<long, Int128> changes = [];
        foreach (var job in cumulative.Jobs)
        {
            long start = job.Start.ValueIn(values);
            long duration = job.Duration.ValueIn(values);
            long usage = job.Usage.ValueIn(values);
            if (duration < 0 || usage < 0) return false;
            changes[start] = changes.GetValueOrDefault(start) + usage;
            changes[start + duration] = changes.GetValueOrDefault(start + duration) - usage;
        }
        Int128 load = 0;
        foreach (var change in changes.Values)
        {
            load += change;
            if (load > cumulative.Capacity.ValueIn(values)) return false;
        }
        return true;
    }

    private static bool Satisfies(SetComparison sets, long[] values)
    {
        var left = sets.Left.ValueIn(values);
        var right = sets.Right.ValueIn(values);
        return sets.Relation switch
        {
            SetRelation.Equal => left.SetEquals(right),
            SetRelation.NotEqual => !left.SetEquals(right),
            SetRelation.Subset => left.IsSubsetOf(right),
            SetRelation.AtMost => !Precedes(right, left),
            SetRelation.Less => Precedes(left, right),
        };
    }

    // The lists agree up to the least element that only one set has. That set is first, unless the other ends there.
    private static bool Precedes(IntSet left, IntSet right)
    {
        var difference = Apply(SetOperator.SymmetricDifference, left, right);
        if (difference.IsEmpty) return false;
        if (left.Contains(difference.Min.Value)) return !right.IsEmpty && right.Max > difference.Min;
        return left.IsEmpty || left.Max < difference.Min;
    }

    private static IntSet Apply(SetOperator op, IntSet left, IntSet right) => op switch
    {
        SetOperator.Union => left.Union(right),
        SetOperator.Intersection => left.Intersect(right),
        SetOperator.Difference => left.Except(right),
        SetOperator.SymmetricDifference => left.Except(right).Union(right.Except(left)),
    };
}
