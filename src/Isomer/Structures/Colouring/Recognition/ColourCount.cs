using Isomer.Modeling;

namespace Isomer.Structures.Colouring;

/// <summary>
/// An objective that counts colours: it is no less than the highest value of some variables, or than the number of
/// their values.
/// </summary>
/// <param name="Counted">Those variables.</param>
/// <param name="Definition">The constraints that tie the objective to them.</param>
/// <param name="Offset">What the objective's variable has on top of that value or number.</param>
/// <param name="CountsDistinctValues">Whether it is their number that counts.</param>
internal sealed record ColourCount(
    HashSet<int> Counted, HashSet<Constraint> Definition, long Offset, bool CountsDistinctValues)
{
    /// <summary>The counted variables that occur in the definition.</summary>
    public int[] Linked { get; init; } = [];

    public static ColourCount? Recognise(Model model)
    {
        if (model.Objective?.Cost is not { IsConstant: false, Scale: > 0 } cost) return null;
        return AsHighestValue(model, cost.Variable) ?? AsDistinctValues(model);
    }

    /// <summary>A lower bound on the cost of any solution that needs so many of the first colours.</summary>
    public long CostOf(int colours, long[] palette, Objective objective)
    {
        long least = Offset + (CountsDistinctValues ? colours : palette[colours - 1]);
        return IntMath.Saturate(Math.BigMul(least, (long)objective.Cost.Scale) + objective.Cost.Offset);
    }

    /// <summary>A maximum, a chain of them, or a variable above all the others.</summary>
    private static ColourCount? AsHighestValue(Model model, int top)
    {
        HashSet<Constraint> definition = new(ReferenceEqualityComparer.Instance);
        List<(int Variable, Int128 Gap)> below = [];
        Dictionary<int, Maximum> maxima = [];
        foreach (var constraint in model.Constraints)
        {
            if (constraint is Maximum { Result: { Scale: 1, IsConstant: false } } maximum)
                maxima[maximum.Result.Variable] = maximum;
            if (VariableBelow(top, constraint) is not { } entry) continue;
            below.Add(entry);
            definition.Add(constraint);
        }
        below.Add((top, 0));
        for (int next = 0; next < below.Count; next++)
        {
            var (variable, gap) = below[next];
            if (!maxima.Remove(variable, out var maximum) || maximum.Operands.Any(x => x.Scale != 1)) continue;
            below[next] = (0, 0);
            below.AddRange(maximum.Operands.Select(x => (x.Variable, gap + x.Offset - maximum.Result.Offset)));
            definition.Add(maximum);
        }
        below.RemoveAll(entry => entry.Variable == 0 || entry.Variable == top);
        if (below.Count < 2) return null;
        var usualGap = below.CountBy(entry => entry.Gap).MaxBy(gap => gap.Value).Key;
        int odd = below.RemoveAll(entry => entry.Gap != usualGap);
        if (odd > below.Count / 8) return null;
        // The rest still bounds the objective, but the constraints then say more than that.
        if (odd > 0) definition.Clear();
        if (Int128.Abs(below[0].Gap) > int.MaxValue) return null;

        // Presolve drops the link to a variable that cannot reach the objective's least value anyway.
        long offset = (long)below[0].Gap;
        var harmless = model.Domains[top].Min.Shift(-offset);
        var low = Enumerable.Range(1, model.Domains.Length - 1).Where(x => model.Domains[x].Max <= harmless);
        int[] linked = [.. below.Select(entry => entry.Variable).Distinct()];
        return new ColourCount([.. linked, .. low], definition, offset, CountsDistinctValues: false)
        {
            Linked = linked,
        };
    }

    /// <summary>The x and the gap of a constraint x + gap ≤ top.</summary>
    private static (int Variable, Int128 Gap)? VariableBelow(int top, Constraint constraint)
    {
        if (constraint is not Linear { Relation: Relation.AtMost, IsUnconditional: true, Terms: [var x, var y] } linear)
            return null;
        if (x.Variable == top) (x, y) = (y, x);
        bool fits = x.Coefficient == 1 && y == new Term(top, -1) && Int128.Abs(linear.Constant) <= int.MaxValue;
        return fits ? (x.Variable, -linear.Constant) : null;
    }

    /// <summary>A sum of flags, each true if some variable takes its value: nvalue, as it is flattened.</summary>
    private static ColourCount? AsDistinctValues(Model model)
    {
        if (FlagSum.Recognise(model) is not { } sum) return null;
        HashSet<Constraint> definition = new(ReferenceEqualityComparer.Instance) { sum.Equation };
        var causesOf = sum.Flags.ToDictionary(flag => Affine.Of(flag).IsTrue, _ => new List<Condition>());
        foreach (var clause in model.Constraints.OfType<Clause>())
        {
            var (flag, causes) = clause switch
            {
                { IsEquivalence: true } => (clause.Guard, clause.Conditions),
                { IsUnconditional: true, Conditions: [var a, var b] } when causesOf.ContainsKey(a) => (a, [!b]),
                { IsUnconditional: true, Conditions: [var a, var b] } => (b, [!a]),
                _ => (Condition.True, []),
            };
            if (!causesOf.TryGetValue(flag, out var known)) continue;
            if (causes.Any(cause => cause.Comparison != Comparison.Equal)) continue;
            known.AddRange(causes);
            definition.Add(clause);
        }

        // Any colours will then do as well as the first ones: every flag watches one value of all the variables.
        HashSet<int> counted = [.. causesOf.Values.SelectMany(causes => causes).Select(cause => cause.Variable)];
        if (counted.Count < 2 || !causesOf.Values.All(WatchesOneValueOfAll)) return null;
        var watched = IntSet.Of(causesOf.Values.Select(causes => causes[0].Value));
        if (watched.Count != causesOf.Count || !counted.All(x => model.Domains[x].SetEquals(watched))) return null;
        return new ColourCount(counted, definition, sum.Offset, CountsDistinctValues: true) { Linked = [.. counted] };

        bool WatchesOneValueOfAll(List<Condition> causes) =>
            causes.Distinct().Count() == counted.Count && causes.TrueForAll(cause => cause.Value == causes[0].Value);
    }
}
