using Isomer.Collections;
using Isomer.Modeling;

namespace Isomer.Structures.BinaryCsp;

/// <summary>
/// Compiles a model whose constraints each depend on at most two variables into a <see cref="BinaryNetwork"/>.
/// </summary>
internal sealed class NetworkCompiler
{
    public const int LargestDomain = 1024;

    private readonly Model model;
    private readonly Roots roots;
    private readonly Dictionary<(int X, int Y), Group> groups = [];

    public NetworkCompiler(ModelIndex index)
    {
        model = index.Model;
        roots = new Roots(index);
        Variables = [.. Enumerable.Range(0, model.Domains.Length).Where(roots.IsRoot)];
        Misfit = GroupByScope();
        Values = Misfit is null ? Array.ConvertAll(Variables, x => model.Domains[x].Values.ToArray()) : [];
    }

    /// <summary>Why the model is no binary network, or null if it is one.</summary>
    public string? Misfit { get; }

    /// <summary>The model's variable for each of the network's, in ascending order.</summary>
    public int[] Variables { get; }

    /// <summary>The values of each of the network's variables.</summary>
    public long[][] Values { get; }

    /// <summary>How often compiling would evaluate a constraint.</summary>
    public long Effort =>
        groups.Sum(entry => SizeOf(entry.Key.X) * SizeOf(entry.Key.Y) * (1 + entry.Value.Constraints.Count));

    /// <summary>The network's variable on which alone a variable of the model depends, or -1.</summary>
    public int RootOf(int variable) => roots.Of(variable) is [var root] ? IndexOf(root) : -1;

    /// <summary>The values of all the model's variables, from the number of each network variable's value.</summary>
    public long[] Extend(ReadOnlySpan<int> choices)
    {
        long[] values = new long[model.Domains.Length];
        for (int i = 0; i < Variables.Length; i++) values[Variables[i]] = Values[i][choices[i]];
        Definition.Evaluate(roots.Definitions, values);
        return values;
    }

    public BinaryNetwork Compile(CancellationToken cancellation)
    {
        int width = Values.Select(values => values.Length).DefaultIfEmpty(1).Max();
        var domains = new BitMatrix(Variables.Length, width);
        var arcs = Array.ConvertAll(Variables, _ => new List<Arc>());
        long[] values = new long[model.Domains.Length];
        foreach (var (x, variable) in Variables.Index())
        {
            foreach (var (index, value) in Values[x].Index())
            {
                values[variable] = value;
                if (Allows(groups.GetValueOrDefault((0, variable)), values)) domains[x].Put(index);
            }
        }
        var pairs = groups.Where(entry => entry.Key.X != 0).OrderBy(entry => entry.Key);
        foreach (var (id, ((first, second), group)) in pairs.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            int x = IndexOf(first);
            int y = IndexOf(second);
            var forward = Tabulate(x, y, group, width, values);
            var backward = new BitMatrix(Values[y].Length, width);
            for (int a = 0; a < forward.Rows; a++)
                foreach (int b in forward[a].Members()) backward[b].Put(a);
            arcs[x].Add(new Arc(y, forward, id));
            arcs[y].Add(new Arc(x, backward, id));
        }
        return new BinaryNetwork(domains, Array.ConvertAll(arcs, list => list.ToArray()));
    }

    private int IndexOf(int variable) => Array.BinarySearch(Variables, variable);

    private long SizeOf(int variable) => model.Domains[variable].Count;

    private string? GroupByScope()
    {
        if (Variables.Any(variable => SizeOf(variable) > LargestDomain))
            return $"a variable has more than {LargestDomain} values";
        foreach (var constraint in model.Constraints.SelectMany(InPairs))
        {
            int[] scope = roots.Of(constraint);
            if (scope.Length > 2)
                return $"a constraint ({constraint.GetType().Name}) depends on {scope.Length} variables, not on two";
            if (scope.Length > 0 || !SolutionChecker.Holds(constraint, new long[1]))
                GroupOf(scope).Constraints.Add(constraint);
        }
        foreach (var definition in roots.Definitions) GroupOf(roots.Of(definition.Variable)).Defined.Add(definition);
        return groups.ContainsKey((0, 0)) ? "a constraint on constants is violated" : null;
    }

    private static IEnumerable<Constraint> InPairs(Constraint constraint)
    {
        if (constraint is not AllDifferent { Operands: var operands }) return [constraint];
        return operands.SelectMany((x, i) => operands.Take(i).Select(y => Linear.Difference(x, y, Relation.NotEqual)));
    }

    private Group GroupOf(int[] scope)
    {
        var key = (scope.Length == 2 ? scope[0] : 0, scope.LastOrDefault());
        if (!groups.ContainsKey(key)) groups[key] = new Group([], []);
        return groups[key];
    }

    private BitMatrix Tabulate(int x, int y, Group group, int width, long[] values)
    {
        var allowed = new BitMatrix(Values[x].Length, width);
        if (group is { Defined: [], Constraints: [Table table] } && table.Operands is [var first, var second]
            && IsPlain(first) && IsPlain(second))
        {
            int xColumn = first.Variable == Variables[x] ? 0 : 1;
            for (int row = 0; row < table.RowCount; row++)
            {
                int a = Array.BinarySearch(Values[x], table.Row(row)[xColumn]);
                int b = Array.BinarySearch(Values[y], table.Row(row)[1 - xColumn]);
                if (a >= 0 && b >= 0) allowed[a].Put(b);
            }
            return allowed;
        }
        var xAlone = groups.GetValueOrDefault((0, Variables[x]));
        var yAlone = groups.GetValueOrDefault((0, Variables[y]));
        for (int a = 0; a < Values[x].Length; a++)
        {
            values[Variables[x]] = Values[x][a];
            if (!Allows(xAlone, values)) continue;
            for (int b = 0; b < Values[y].Length; b++)
            {
                values[Variables[y]] = Values[y][b];
                if (Allows(yAlone, values) && Allows(group, values)) allowed[a].Put(b);
            }
        }
        return allowed;

        bool IsPlain(Affine operand) => operand == Affine.Of(operand.Variable) && roots.IsRoot(operand.Variable);
    }

    private static bool Allows(Group? group, long[] values)
    {
        if (group is null) return true;
        foreach (var definition in group.Defined)
            if (!definition.TryApply(values)) return false;
        foreach (var constraint in group.Constraints)
            if (!SolutionChecker.Holds(constraint, values)) return false;
        return true;
    }

    /// <summary>What depends on one pair of variables, or on one variable and variable 0.</summary>
    private sealed record Group(List<Definition> Defined, List<Constraint> Constraints);
}
