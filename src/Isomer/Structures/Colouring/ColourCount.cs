using Isomer.Modeling;

namespace Isomer.Structures.Colouring;

/// <summary>
/// An objective that counts colours: it is no less than the highest value of some variables, or than the number of their values.
/// </summary>
/// <param name="Counted">Those variables.</param>
/// <param name="Definition">The constraints that tie the objective to them.</param>
/// <param name="Offset">What the objective's variable has on top of that value or number.</param>
/// <param name="CountsDistinctValues">Whether it is their number that counts.</param>
internal sealed record ColourCount(HashSet<int> Counted, HashSet<Constraint> Definition, long Offset, bool CountsDistinctValues)
{
    public static ColourCount? Recognise(Model model) =>
        model.Objective?.Cost is { IsConstant: false, Scale: > 0 } cost
            ? AsHighestValue(model, cost.Variable) ?? AsDistinctValues(model, cost.Variable)
            : null;

    /// <summary>A lower bound on the cost of any solution that cannot do with fewer than so many of the first colours.</summary>
    public long CostOf(int colours, long[] palette, Objective objective) =>
        objective.Cost.ValueAt(Offset + (CountsDistinctValues ? colours : palette[colours - 1]));

    /// <summary>A maximum, a chain of them, or a variable above all the others.</summary>
    private static ColourCount? AsHighestValue(Model model, int top)
    {
        HashSet<Constraint> definition = new(ReferenceEqualityComparer.Instance);
        List<(int Variable, long Gap)> below = [];
        Dictionary<int, Maximum> maxima = [];
        foreach (var constraint in model.Constraints)
        {
            if (constraint is Maximum { Result: { Scale: 1, IsConstant: false } } maximum) maxima[maximum.Result.Variable] = maximum;
            if (constraint is not Linear { Relation: Relation.AtMost, IsUnconditional: true, Terms: [var x, var y] } linear) continue;
            if (x.Variable == top) (x, y) = (y, x);
            if (x.Coefficient != 1 || y != new Term(top, -1) || Int128.Abs(linear.Constant) > int.MaxValue) continue;
            below.Add((x.Variable, -(long)linear.Constant));
            definition.Add(linear);
        }
        below.Add((top, 0));
        for (int next = 0; next < below.Count; next++)
        {
            var (variable, gap) = below[next];
            if (!maxima.Remove(variable, out var maximum) || maximum.Operands.Any(operand => operand.Scale != 1)) continue;
            below[next] = (0, 0);
            below.AddRange(maximum.Operands.Select(operand => (operand.Variable, gap + operand.Offset - maximum.Result.Offset)));
            definition.Add(maximum);
        }
        below.RemoveAll(entry => entry.Variable == 0 || entry.Variable == top);
        if (below.Count < 2 || below.Any(entry => entry.Gap != below[0].Gap || Math.Abs(entry.Gap) > int.MaxValue)) return null;

        // Presolve drops the link to a variable that cannot reach the objective's least value anyway.
        long offset = below[0].Gap;
        var low = Enumerable.Range(1, model.Domains.Length - 1)
            .Where(variable => model.Domains[variable].Max <= model.Domains[top].Min.Shift(-offset));
        return new([.. below.Select(entry => entry.Variable), .. low], definition, offset, CountsDistinctValues: false);
    }

    /// <summary>
    /// A sum of Booleans, one for each value, that some variable's taking the value makes true: nvalue, as it is flattened.
    /// </summary>
    private static ColourCount? AsDistinctValues(Model model, int total)
    {
        var sum = model.Constraints.OfType<Linear>()
            .FirstOrDefault(linear => linear is { Relation: Relation.Equal, IsUnconditional: true, Terms.Length: > 2 }
            && Array.Find(linear.Terms, term => term.Variable == total).Coefficient is var sign and (1 or -1)
            && Int128.Abs(linear.Constant) < int.MaxValue
            && linear.Terms.All(term => term.Variable == total || (term.Coefficient == -sign && model.Domains[term.Variable].IsBoolean)));
        if (sum is null) return null;

        HashSet<Constraint> definition = new(ReferenceEqualityComparer.Instance) { sum };
        var raisers = sum.Terms.Where(term => term.Variable != total)
            .ToDictionary(term => Affine.Of(term.Variable).IsTrue, _ => new List<Condition>());
        foreach (var clause in model.Constraints.OfType<Clause>())
        {
            var (flag, causes) = clause switch
            {
                { IsEquivalence: true } => (clause.Guard, clause.Conditions),
                { IsUnconditional: true, Conditions: [var a, var b] } => raisers.ContainsKey(a) ? (a, [!b]) : (b, [!a]),
                _ => (Condition.True, []),
            };
            if (!raisers.TryGetValue(flag, out var known) || causes.Any(cause => cause.Comparison != Comparison.Equal)) continue;
            known.AddRange(causes);
            definition.Add(clause);
        }

        // Any colours will then do as well as the first ones: every flag watches one value of all the variables.
        HashSet<int> counted = [.. raisers.Values.SelectMany(causes => causes).Select(cause => cause.Variable)];
        if (counted.Count < 2 || raisers.Values.Any(causes => causes.Distinct().Count() != counted.Count
            || causes.Any(cause => cause.Value != causes[0].Value)))
            return null;
        var watched = IntSet.Of(raisers.Values.Select(causes => causes[0].Value));
        if (watched.Count != raisers.Count || counted.Any(variable => !model.Domains[variable].SetEquals(watched))) return null;
        long offset = (long)sum.Constant * Array.Find(sum.Terms, term => term.Variable == total).Coefficient;
        return new(counted, definition, offset, CountsDistinctValues: true);
    }
}
