using Isomer.Modeling;

namespace Isomer.FlatZinc;

/// <summary>A variable declared as 'var set of int', which gets its members once its universe is known.</summary>
internal sealed class OpenSet(string name, int line)
{
    public SetOperand? Operand { get; set; }

    public ModelException LacksUniverse() =>
        new($"the set variable '{name}' needs a universe of at most {Limits.SetUniverse} elements", line);
}

/// <summary>
/// Holds back the constraints on sets without a universe, and finds each such universe from a constraint that limits
/// it.
/// </summary>
internal sealed class OpenSets(ModelBuilder model)
{
    private readonly List<OpenSet> sets = [];
    private readonly List<Arguments> heldBack = [];

    public Value Declare(string name, int line)
    {
        sets.Add(new OpenSet(name, line));
        return Value.Set(sets[^1]);
    }

    /// <summary>Keeps a constraint for later if it has to wait for a universe.</summary>
    public bool HoldsBack(Arguments constraint)
    {
        if (sets.Count == 0 || !Enumerable.Range(0, constraint.Count)
            .Any(i => SetsIn(constraint[i]).Any(set => set.OpenSet is not null)))
            return false;
        heldBack.Add(constraint);
        return true;
    }

    public void Confine(OpenSet set, IntSet universe)
    {
        if (universe.Count <= Limits.SetUniverse) set.Operand = model.NewSet(universe);
    }

    /// <summary>Finds all universes and returns the constraints that waited for them.</summary>
    public List<Arguments> Resolve()
    {
        for (int before = -1,
            known = 0; known != before; (before, known) = (known, sets.Count(set => set.Operand is not null)))
            heldBack.ForEach(ConfineBy);
        return sets.Find(set => set.Operand is null) is { } unresolved ? throw unresolved.LacksUniverse() : heldBack;
    }

    private static IEnumerable<Value> SetsIn(Value value) =>
        (value.Kind == ValueKind.List ? value.Items : [value]).Where(item => item.Kind == ValueKind.Set);

    private void ConfineBy(Arguments constraint)
    {
        // In each rule, the first argument lies within the union of the others.
        int[][] rules = (constraint.Name, constraint.Count) switch
        {
            ("set_eq", 2) => [[0, 1], [1, 0]],
            ("set_subset", 2) => [[0, 1]],
            ("set_superset", 2) => [[1, 0]],
            ("set_union", 3) => [[2, 0, 1], [0, 2], [1, 2]],
            ("set_intersect", 3) => [[2, 0], [2, 1]],
            ("set_diff", 3) => [[2, 0], [0, 1, 2]],
            ("set_symdiff", 3) => [[2, 0, 1], [0, 1, 2], [1, 0, 2]],
            ("array_set_element" or "array_var_set_element", 3) => [[2, 1]],
            _ => [],
        };
        foreach (int[] rule in rules)
        {
            Value[] others = [.. rule.Skip(1).SelectMany(index => SetsIn(constraint[index]))];
            if (constraint[rule[0]].OpenSet is { } set && others.All(other => other.OpenSet is null))
                Confine(set, others.Aggregate(IntSet.Empty, (union, other) => union.Union(other.SetOperand.Universe)));
        }
    }
}
