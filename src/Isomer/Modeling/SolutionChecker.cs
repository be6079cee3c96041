using System.Diagnostics;
using System.Numerics;

namespace Isomer.Modeling;

/// <summary>Evaluates constraints by their definitions. It shares no logic with presolve or the propagators.</summary>
internal static class SolutionChecker
{
    /// <summary>What is wrong with an assignment of all variables, or null if it is a solution.</summary>
    public static string? FindViolation(Model model, long[] values)
    {
        for (int variable = 0; variable < values.Length; variable++)
            if (!model.Domains[variable].Contains(values[variable])) return "a value lies outside its variable's domain";
        foreach (var constraint in model.Constraints)
            if (!Holds(constraint, values)) return $"the constraint on line {constraint.Line} is violated";
        return null;
    }

    public static bool Holds(Constraint constraint, long[] values)
    {
        if (constraint is not Reifiable reifiable) return BodyHolds(constraint, values);
        if (reifiable.Guard.HoldsIn(values)) return BodyHolds(constraint, values);
        return !reifiable.IsEquivalence
            || (constraint is IOnFloats ? FloatChecker.Fails(constraint, values) : !BodyHolds(constraint, values));
    }

    /// <summary>Whether a constraint holds, whatever its guard says.</summary>
    public static bool BodyHolds(Constraint constraint, long[] values) => constraint switch
    {
        Linear linear => Holds(linear, values),
        Clause clause => CountTrue(clause.Conditions, values) > 0,
        Conjunction all => CountTrue(all.Conditions, values) == all.Conditions.Length,
        Parity parity => CountTrue(parity.Conditions, values) % 2 == 1,
        Membership member => member.Values.Contains(member.Operand.ValueIn(values)),
        Arithmetic arithmetic => Holds(arithmetic.Operation, arithmetic.Left.ValueIn(values),
            arithmetic.Right.ValueIn(values), arithmetic.Result.ValueIn(values)),
        Maximum maximum => maximum.Operands.Length > 0 && ValuesOf(maximum.Operands, values).Max() == maximum.Result.ValueIn(values),
        Element element => element.Index.ValueIn(values) is var index && index >= 1 && index <= element.Entries.Length
            && element.Entries[index - 1].ValueIn(values) == element.Result.ValueIn(values),
        AllDifferent distinct => ValuesOf(distinct.Operands, values).ToHashSet().Count == distinct.Operands.Length,
        Cardinality cardinality => Holds(cardinality, values),
        Table table => Holds(table, ValuesOf(table.Operands, values)),
        Lex lex => ValuesOf(lex.Left, values).AsSpan().SequenceCompareTo(ValuesOf(lex.Right, values)) < (lex.IsStrict ? 0 : 1),
        Circuit circuit => HasOneCycleAtMost(ValuesOf(circuit.Successors, values)),
        Automaton automaton => Accepts(automaton, ValuesOf(automaton.Word, values)),
        Cumulative cumulative => Holds(cumulative, values),
        SetComparison sets => Holds(sets.Left.ValueIn(values), sets.Relation, sets.Right.ValueIn(values)),
        SetMembership member => member.Set.ValueIn(values).Contains(member.Operand.ValueIn(values)),
        SetOperation sets =>
            Apply(sets.Operator, sets.Left.ValueIn(values), sets.Right.ValueIn(values)).SetEquals(sets.Result.ValueIn(values)),
        SetCardinality size => size.Set.ValueIn(values).Count == size.Count.ValueIn(values),
        SetElement element => element.Index.ValueIn(values) is var index && index >= 1 && index <= element.Entries.Length
            && element.Entries[index - 1].ValueIn(values).SetEquals(element.Result.ValueIn(values)),
        FloatSum sum => FloatChecker.Holds(sum, values),
        FloatMembership member => FloatChecker.Holds(member, values),
        FloatFunction function => FloatChecker.Holds(function, values),
        FloatMaximum maximum => FloatChecker.Holds(maximum, values),
        FloatElement element => FloatChecker.Holds(element, values),
        _ => throw new UnreachableException(),
    };

    private static long[] ValuesOf(Affine[] operands, long[] values) => Array.ConvertAll(operands, operand => operand.ValueIn(values));

    private static int CountTrue(Condition[] conditions, long[] values)
    {
        int count = 0;
        foreach (var condition in conditions)
            if (condition.HoldsIn(values)) count++;
        return count;
    }

    private static bool Holds(Linear linear, long[] values)
    {
        Int128 sum = 0;
        foreach (var (variable, coefficient) in linear.Terms) sum += Math.BigMul(coefficient, values[variable]);
        return linear.Relation == Relation.AtMost
            ? sum <= linear.Constant
            : (sum == linear.Constant) == (linear.Relation == Relation.Equal);
    }

    private static bool Holds(Operation operation, long x, long y, long result) => operation switch
    {
        Operation.Times => Math.BigMul(x, y) == result,
        Operation.Divide => y != 0 && x / y == result,
        Operation.Modulo => y != 0 && x % y == result,
        _ => IsPower(x, y, result),
    };

    private static bool IsPower(long x, long y, long result)
    {
        // From 64 on only the exponent's parity matters: any base other than 0, 1 and -1 has left 64 bits.
        long exponent = Math.Abs(y);
        var power = BigInteger.Pow(x, (int)Math.Min(exponent, 64 + (exponent % 2)));
        return y >= 0 ? power == result : !power.IsZero && 1 / power == result;
    }

    private static bool Holds(Cardinality cardinality, long[] values)
    {
        long[] taken = ValuesOf(cardinality.Operands, values);
        return cardinality.Values.Select(value => (long)taken.AsSpan().Count(value)).SequenceEqual(ValuesOf(cardinality.Counts, values));
    }

    private static bool Holds(Table table, long[] tuple)
    {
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
            if ((node = next[node]) == visited[0]) return steps == visited.Length;
        return false;
    }

    private static bool Accepts(Automaton automaton, long[] word)
    {
        HashSet<long> states = [automaton.Start];
        foreach (long letter in word)
            states = [.. automaton.Transitions.Where(move => move.Letter == letter && states.Contains(move.From)).Select(move => move.To)];
        return states.Any(automaton.Accepting.Contains);
    }

    private static bool Holds(Cumulative cumulative, long[] values)
    {
        SortedDictionary<long, Int128> changes = [];
        foreach (var job in cumulative.Jobs)
        {
            var (start, duration, usage) = (job.Start.ValueIn(values), job.Duration.ValueIn(values), job.Usage.ValueIn(values));
            if (duration < 0 || usage < 0) return false;
            changes[start] = changes.GetValueOrDefault(start) + usage;
            changes[start + duration] = changes.GetValueOrDefault(start + duration) - usage;
        }
        Int128 load = 0;
        return changes.Values.All(change => (load += change) <= cumulative.Capacity.ValueIn(values));
    }

    private static bool Holds(IntSet left, SetRelation relation, IntSet right) => relation switch
    {
        SetRelation.Equal => left.SetEquals(right),
        SetRelation.NotEqual => !left.SetEquals(right),
        SetRelation.Subset => left.IsSubsetOf(right),
        SetRelation.AtMost => !Precedes(right, left),
        _ => Precedes(left, right),
    };

    // The lists agree up to the least element that only one set has. That set is first, unless the other ends there.
    private static bool Precedes(IntSet left, IntSet right)
    {
        var difference = Apply(SetOperator.SymmetricDifference, left, right);
        if (difference.IsEmpty) return false;
        return left.Contains(difference.Min.Value) ? !right.IsEmpty && right.Max > difference.Min : left.IsEmpty || left.Max < difference.Min;
    }

    private static IntSet Apply(SetOperator op, IntSet left, IntSet right) => op switch
    {
        SetOperator.Union => left.Union(right),
        SetOperator.Intersection => left.Intersect(right),
        SetOperator.Difference => left.Except(right),
        _ => left.Except(right).Union(right.Except(left)),
    };
}
