using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>States constraints on sets, whose variables are all held as lists, on their elements.</summary>
/// <param name="builder">Takes the new variables and constraints.</param>
/// <param name="absent">The value of a place without an element. It is less than all elements.</param>
internal sealed class ListConstraints(ModelBuilder builder, long absent)
{
    private readonly Dictionary<int, Affine[]> lists = [];

    /// <summary>The elements in ascending order and then the absent places, so that each set has one list.</summary>
    public Affine[] NewList(SmallSet small)
    {
        var domain = small.Set.Universe.Union(IntSet.Of(absent));
        Affine[] list = [.. Enumerable.Range(0, small.Length).Select(_ => builder.NewVariable(domain))];
        for (int i = 1; i < list.Length; i++)
        {
            builder.Add(new Clause(!IsPresent(list[i]), IsPresent(list[i - 1])));
            var rise = Linear.Difference(list[i - 1], list[i], Relation.AtMost, -1);
            builder.Add(rise with { Guard = IsPresent(list[i]) });
        }
        lists[small.Set.FirstMember] = list;
        return list;
    }

    /// <summary>A new Boolean that says whether a place has an element.</summary>
    public Affine NewPresence(Affine place) => Affine.Of(Any(IsPresent(place)).Variable);

    /// <summary>States a constraint, whose integers and guard the substitution renames.</summary>
    public void State(Constraint constraint, Substitution renaming)
    {
        switch (constraint)
        {
            case SetCardinality(var set, var count):
                Affine[] presences = Array.ConvertAll(lists[set.FirstMember], NewPresence);
                long[] ones = Array.ConvertAll(presences, _ => 1L);
                builder.Add(Linear.Of([.. ones, -1], [.. presences, renaming.Map(count)], Relation.Equal, 0));
                break;
            case SetMembership(var operand, var set) membership:
                StateBody(membership, Holds(set, renaming.Map(operand)));
                break;
            case SetComparison comparison:
                StateBody(comparison, Compare(comparison.Left, comparison.Relation, comparison.Right));
                break;
            case SetOperation(var op, var left, var right, var result):
                var agrees = ForAllElements([left, right, result], has => Apply(op, has[0], has[1]) == has[2]);
                builder.Add(new Clause(agrees));
                break;
            case SetElement(var position, var entries, var result):
                var index = renaming.Map(position);
                builder.Add(new Membership(index, IntSet.Range(1, entries.Length)));
                foreach (var (i, entry) in entries.Index())
                    builder.Add(new Clause(!index.EqualTo(i + 1), Compare(entry, SetRelation.Equal, result)));
                break;
        }

        void StateBody(Reifiable source, Condition body) => builder.Add(
            new Clause(body) { Guard = renaming.Map(source.Guard), IsEquivalence = source.IsEquivalence });
    }

    private static bool Apply(SetOperator op, bool left, bool right) => op switch
    {
        SetOperator.Union => left || right,
        SetOperator.Intersection => left && right,
        SetOperator.Difference => left && !right,
        SetOperator.SymmetricDifference => left != right,
    };

    /// <summary>Each way in which so many sets can have or lack an element.</summary>
    private static IEnumerable<bool[]> Cases(int count) => Enumerable.Range(0, 1 << count)
        .Select(bits => Enumerable.Range(0, count).Select(set => ((bits >> set) & 1) == 1).ToArray());

    private Condition IsPresent(Affine place) => place.AtLeast(absent + 1);

    private Condition Any(params Condition[] conditions) => builder.Reify(new Clause(conditions));

    private Condition All(params Condition[] conditions) => builder.Reify(new Conjunction(conditions));

    private Condition AreEqual(Affine x, Affine y) => builder.Reify(Linear.Difference(x, y, Relation.Equal));

    private Condition Holds(SetOperand set, Affine x)
    {
        if (!SmallSets.IsVariable(set)) return builder.Reify(new Membership(x, set.Universe));
        var list = lists[set.FirstMember];
        return list.Contains(x) ? IsPresent(x) : All(IsPresent(x), Any([.. list.Select(place => AreEqual(place, x))]));
    }

    private Condition Compare(SetOperand left, SetRelation relation, SetOperand right) => relation switch
    {
        SetRelation.Equal => AreSame(Align(left, right)),
        SetRelation.NotEqual => !AreSame(Align(left, right)),
        SetRelation.Subset => ForAllElements([left, right], has => !has[0] || has[1]),
        SetRelation.AtMost => !Precedes(Align(right, left)),
        SetRelation.Less => Precedes(Align(left, right)),
    };

    /// <summary>The places of two sets side by side, as far as they can decide a comparison.</summary>
    private (Affine Left, Affine Right)[] Align(SetOperand left, SetOperand right)
    {
        long length = 1 + Math.Min(LengthOf(left), LengthOf(right));
        return [.. PlacesOf(left).Zip(PlacesOf(right))];

        long LengthOf(SetOperand set) => SmallSets.IsVariable(set) ? lists[set.FirstMember].Length : set.Universe.Count;

        IEnumerable<Affine> PlacesOf(SetOperand set)
        {
            var places = SmallSets.IsVariable(set)
                ? lists[set.FirstMember]
                : set.Universe.Values.Select(Affine.Constant);
            return places.Append(Affine.Constant(absent)).Take((int)Math.Min(length, int.MaxValue));
        }
    }

    private Condition AreSame((Affine Left, Affine Right)[] places) =>
        All([.. places.Select(pair => AreEqual(pair.Left, pair.Right))]);

    private Condition Precedes((Affine Left, Affine Right)[] places)
    {
        var precedes = Condition.False;
        foreach (var (left, right) in places.Reverse())
        {
            var isLess = builder.Reify(Linear.Difference(left, right, Relation.AtMost, -1));
            precedes = Any(isLess, All(AreEqual(left, right), precedes));
        }
        return precedes;
    }

    /// <summary>
    /// Whether a rule on which of the sets have an element holds for all elements. Those that would break it if no
    /// variable had them must be in some list, and otherwise only the elements in the lists can break it.
    /// </summary>
    private Condition ForAllElements(SetOperand[] sets, Func<bool[], bool> rule)
    {
        bool[][] breaches = [.. Cases(sets.Length).Where(has => !rule(has))];
        Affine[] places = [.. sets.Where(SmallSets.IsVariable).SelectMany(set => lists[set.FirstMember]).Distinct()];
        var demanded = breaches.Aggregate(IntSet.Empty, (union, has) => union.Union(ElementsOfConstants(sets, has)));
        if (demanded.Count > places.Length) return Condition.False;

        List<Condition> kept = [];
        foreach (var x in places.Concat(demanded.Values.Select(Affine.Constant)))
        {
            var holds = Array.ConvertAll(sets, set => Holds(set, x));
            foreach (bool[] has in breaches)
                kept.Add(Any([!IsPresent(x), .. holds.Select((member, set) => has[set] ? !member : member)]));
        }
        return All([.. kept]);
    }

    /// <summary>The elements that exactly the given sets have while all variables are empty.</summary>
    private static IntSet ElementsOfConstants(SetOperand[] sets, bool[] has)
    {
        var elements = IntSet.All;
        foreach (var (i, set) in sets.Index())
        {
            var members = SmallSets.IsVariable(set) ? IntSet.Empty : set.Universe;
            elements = has[i] ? elements.Intersect(members) : elements.Except(members);
        }
        return elements;
    }
}
