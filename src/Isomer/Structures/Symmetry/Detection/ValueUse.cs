using Isomer.Collections;
using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// Finds the variables whose values are mere names: no constraint adds or orders them. Those get a point for each
/// value, as do the variables with two values, which can serve either way.
/// </summary>
internal sealed class ValueUse
{
    public const int MostNames = 256;
    private const int EdgesPerValue = 2, EdgesPerArc = 3;

    private readonly IntSet[] domains;
    private readonly long[] edges;
    private readonly List<int> scope = [];

    // Variables that are compared with each other are treated alike. The set of variable 0 is that of the numbers.
    private readonly DisjointSets alike;

    private ValueUse(Model model)
    {
        domains = model.Domains;
        edges = new long[domains.Length];
        alike = new DisjointSets(domains.Length);
    }

    /// <summary>
    /// Which variables get value points, if those may add so many edges to the graph and some are to count as numbers.
    /// </summary>
    public static bool[] Choose(Model model, long edgeAllowance, int[] numbers)
    {
        var use = new ValueUse(model);
        foreach (int variable in numbers) use.alike.Join(0, variable);
        foreach (var constraint in model.Constraints) use.Visit(constraint);
        return use.Admit(edgeAllowance);
    }

    /// <summary>
    /// The operands of a constraint that only asks which of them are equal, or equal to constants; else null.
    /// </summary>
    public static Affine[]? ComparedOperands(Constraint constraint) => constraint switch
    {
        AllDifferent distinct => distinct.Operands,
        Cardinality cardinality => cardinality.Operands,
        Linear { Relation: not Relation.AtMost, Terms: [{ Coefficient: 1 } x, { Coefficient: -1 } y] } linear
            when Limits.Fits(linear.Constant) => [Affine.Of(x.Variable), Affine.Of(y.Variable) + (long)linear.Constant],
        _ => null,
    };

    /// <summary>
    /// The same condition as a constant, or else as an equality or disequality if it singles out one value.
    /// </summary>
    public static Condition Normalise(Condition condition, IntSet domain)
    {
        if (condition.Comparison is Comparison.AtMost or Comparison.NotEqual) return !Normalise(!condition, domain);
        var (variable, comparison, value) = condition;
        if (domain.IsSingleton) return Condition.Of(condition.HoldsAt(domain.Min.Value));
        if (comparison == Comparison.Equal) return domain.Contains(value) ? condition : Condition.False;
        if (value <= domain.Min || value > domain.Max) return Condition.Of(value <= domain.Min);
        value = domain.FirstFrom(value);
        if (value == domain.Max) return new(variable, Comparison.Equal, value);
        return domain.LastUpTo(value - 1) == domain.Min
            ? new(variable, Comparison.NotEqual, domain.Min.Value)
            : condition with { Value = value };
    }

    private void Visit(Constraint constraint)
    {
        if (constraint is Reifiable reifiable) Visit(reifiable.Guard);
        if (ComparedOperands(constraint) is { } compared)
        {
            int first = 0;
            foreach (var (variable, _, _) in compared)
            {
                if (domains[variable].Count <= 2) continue;
                if (first == 0) first = variable;
                alike.Join(variable, first);
                edges[variable] += EdgesPerValue * Math.Min(domains[variable].Count, MostNames);
            }
            foreach (var count in (constraint as Cardinality)?.Counts ?? []) alike.Join(0, count.Variable);
            return;
        }
        switch (constraint)
        {
            case Clause clause: Visit(clause.Conditions); break;
            case Parity parity: Visit(parity.Conditions); break;
            case Membership or Table: break;
            case Circuit circuit:
                foreach (var (variable, _, _) in circuit.Successors)
                    edges[variable] += EdgesPerArc * Math.Min(domains[variable].Count, MostNames);
                break;
            case Linear linear:
                foreach (var term in linear.Terms) alike.Join(0, term.Variable);
                break;
            case Element element:
                foreach (var entry in element.Entries) alike.Join(0, entry.Variable);
                alike.Join(0, element.Result.Variable);
                break;
            default:
                constraint.CollectVariables(scope);
                foreach (int variable in scope) alike.Join(0, variable);
                break;
        }
    }

    private void Visit(params ReadOnlySpan<Condition> conditions)
    {
        foreach (var condition in conditions)
        {
            if (domains[condition.Variable].IsBoolean || condition.Variable == 0) continue;
            var normal = Normalise(condition, domains[condition.Variable]);
            if (normal.Comparison is Comparison.AtLeast or Comparison.AtMost) alike.Join(0, normal.Variable);
        }
    }

    private bool[] Admit(long allowance)
    {
        for (int variable = 1; variable < domains.Length; variable++)
            if (domains[variable].Count > MostNames) alike.Join(0, variable);
        Dictionary<int, long> costs = [];
        for (int variable = 1; variable < domains.Length; variable++)
        {
            int set = alike.Find(variable);
            if (set > 0 && domains[variable].Count > 2)
                costs[set] = costs.GetValueOrDefault(set) + edges[variable] + domains[variable].Count;
        }

        // Sets of one cost may be images of each other, so they are admitted together or not at all.
        foreach (var sets in costs.GroupBy(entry => entry.Value, entry => entry.Key).OrderBy(group => group.Key))
        {
            allowance -= sets.Key * sets.Count();
            if (allowance >= 0) continue;
            foreach (int set in sets) alike.Join(0, set);
        }
        return [.. domains.Select((domain, variable) => domain.Count == 2 || alike.Find(variable) > 0)];
    }
}
