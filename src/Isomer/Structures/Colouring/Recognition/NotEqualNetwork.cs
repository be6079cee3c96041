using Isomer.Collections;
using Isomer.Modeling;

namespace Isomer.Structures.Colouring;

/// <summary>The variables that a model keeps apart in pairs, as a list colouring problem.</summary>
/// <param name="Variables">The model's variable for each vertex, in ascending order.</param>
/// <param name="Palette">The value of each colour, in ascending order.</param>
/// <param name="Problem">The graph and the lists.</param>
/// <param name="Others">The model's constraints that the graph does not stand for in full.</param>
internal sealed record NotEqualNetwork(int[] Variables, long[] Palette, ListColouring Problem, Constraint[] Others)
    : IColouringNetwork
{
    // The graph is a bit matrix, as are the lists.
    private const int MostVertices = 20_000, LongestWholeList = 1024;
    private const long MostEdges = 10_000_000, MostListEntries = 50_000_000;

    public Graph Graph => Problem.Graph;

    /// <summary>
    /// Whether some huge domain was cut to its least values, of which it keeps more than it has neighbours.
    /// </summary>
    public bool HasCutLists { get; private init; }

    /// <summary>
    /// The network on the variables that a filter admits, and any isolated ones; null if there is none, or it is too
    /// large.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="admits">The filter.</param>
    /// <param name="isolated">Variables that are vertices even if nothing keeps them apart from others.</param>
    /// <param name="tuning">If given, it limits the edges in proportion to the constraints that state them.</param>
    public static NotEqualNetwork? Recover(
        Model model, Func<int, bool> admits, int[]? isolated = null, Tuning? tuning = null)
    {
        List<int[]> cliques = [.. (isolated ?? []).Select(variable => new[] { variable })];
        List<Constraint> others = [];
        foreach (var constraint in model.Constraints)
        {
            int[] apart = KeptApart(constraint, model, out bool isAllThatItSays);
            int[] admitted = apart.All(admits) ? apart : [.. apart.Where(admits)];
            if (admitted.Length > 1) cliques.Add(admitted);
            if (admitted.Length < Math.Max(2, apart.Length) || !isAllThatItSays) others.Add(constraint);
        }
        cliques.AddRange(OrderedEitherWay(model).Where(pair => pair.All(admits)));
        int[] vertexOf = new int[model.Domains.Length];
        foreach (int[] clique in cliques)
            foreach (int variable in clique) vertexOf[variable] = 1;
        int[] variables = [.. Enumerable.Range(0, vertexOf.Length).Where(variable => vertexOf[variable] == 1)];
        if (variables.Length is 0 or > MostVertices) return null;
        long mentions = cliques.Sum(clique => (long)clique.Length);
        long budget = tuning is null ? MostEdges : tuning.EdgesOfAnyNetwork + (tuning.EdgesPerOperand * mentions);
        if (cliques.Sum(clique => RandomNetworks.PairCount(clique.Length)) > Math.Min(budget, MostEdges)) return null;

        for (int vertex = 0; vertex < variables.Length; vertex++) vertexOf[variables[vertex]] = vertex;
        var adjacency = new BitMatrix(variables.Length, variables.Length);
        foreach (int[] clique in cliques)
        {
            foreach (int x in clique)
                foreach (int y in clique)
                    if (x != y) adjacency[vertexOf[x]].Put(vertexOf[y]);
        }
        var domains = Array.ConvertAll(variables, variable => model.Domains[variable]);
        return WithLists(variables, domains, new Graph(adjacency), [.. others]);
    }

    /// <summary>The two variables of a comparison of x - y with zero.</summary>
    public static (int X, int Y)? ComparedPair(Linear linear)
    {
        if (linear.Terms is not [var x, var y]) return null;
        return linear.Constant == 0 && x.Coefficient == -y.Coefficient ? (x.Variable, y.Variable) : null;
    }

    /// <summary>The two variables of a constraint x ≠ y.</summary>
    public static (int X, int Y)? UnequalPair(Constraint constraint) =>
        constraint is Linear { Relation: Relation.NotEqual, IsUnconditional: true } sum ? ComparedPair(sum) : null;

    /// <summary>The variable d of an equation d = x - y, with that pair, if d cannot be zero.</summary>
    public static (int Difference, int X, int Y)? NonZeroDifference(Constraint constraint, Model model)
    {
        if (constraint is not Linear { Relation: Relation.Equal, IsUnconditional: true } linear) return null;
        if (linear.Terms is not [var x, var y, var d] || linear.Constant != 0) return null;
        if (Math.Abs(d.Coefficient) != 1 || Math.Abs(x.Coefficient) != 1 || x.Coefficient != -y.Coefficient)
            return null;
        if (model.Domains[d.Variable].Contains(0)) return null;
        if (x.Coefficient == d.Coefficient) (x, y) = (y, x);
        return (d.Variable, x.Variable, y.Variable);
    }

    public long[] ValuesOf(int[] colouring) => Array.ConvertAll(colouring, colour => Palette[colour]);

    public bool HasEdgeAt(int variable) =>
        Array.BinarySearch(Variables, variable) is var vertex and >= 0 && Graph.Neighbours[vertex].Length > 0;

    /// <summary>The variables that a constraint keeps apart in pairs.</summary>
    public static int[] KeptApart(Constraint constraint, Model model) => KeptApart(constraint, model, out _);

    private static int[] KeptApart(Constraint constraint, Model model, out bool isAllThatItSays)
    {
        isAllThatItSays = true;
        if (UnequalPair(constraint) is var (x, y)) return [x, y];
        if (constraint is AllDifferent distinct)
        {
            var unscaled = distinct.Operands.Where(operand => operand == Affine.Of(operand.Variable));
            int[] plain = [.. unscaled.Select(operand => operand.Variable).Except([0])];
            isAllThatItSays = plain.Length == distinct.Operands.Length;
            return plain;
        }
        isAllThatItSays = false;
        return NonZeroDifference(constraint, model) is var (_, first, second) ? [first, second] : [];
    }

    /// <summary>The pairs of the clauses x &lt; y ∨ x &gt; y, as they are flattened.</summary>
    private static IEnumerable<int[]> OrderedEitherWay(Model model)
    {
        Dictionary<Condition, (int Less, int Greater)> orders = [];
        foreach (var constraint in model.Constraints)
        {
            if (constraint is not Linear { Relation: Relation.AtMost, Terms: [var x, var y] } sum) continue;
            if (sum.IsUnconditional || Math.Abs(x.Coefficient) != 1 || x.Coefficient != -y.Coefficient) continue;
            var (left, right) = x.Coefficient > 0 ? (x.Variable, y.Variable) : (y.Variable, x.Variable);
            if (sum.Constant == -1) orders[sum.Guard] = (left, right);
            if (sum.Constant == 0 && sum.IsEquivalence) orders[!sum.Guard] = (right, left);
        }
        if (orders.Count == 0) yield break;
        foreach (var constraint in model.Constraints)
        {
            if (constraint is not Clause { IsUnconditional: true, Conditions: [var a, var b] }) continue;
            if (!orders.TryGetValue(a, out var one) || !orders.TryGetValue(b, out var other)) continue;
            if (one.Less == other.Greater && one.Greater == other.Less) yield return [one.Less, one.Greater];
        }
    }

    private static NotEqualNetwork? WithLists(int[] variables, IntSet[] domains, Graph graph, Constraint[] others)
    {
        if (domains.Any(domain => !domain.Min.Fits)) return null;
        int longest = Math.Max(LongestWholeList, graph.Neighbours.Max(neighbours => neighbours.Length) + 1);
        var lists = domains.Select(domain => domain.Count <= longest
            ? domain
            : domain.Intersect(domain.Min, domain.Values.ElementAt(longest - 1)));
        var values = IntSet.Of(lists.SelectMany(list => list.Intervals.ToArray()));
        if (!values.IsBounded || values.Count * variables.Length > MostListEntries) return null;

        long[] palette = [.. values.Values];
        var holders = new BitMatrix(palette.Length, variables.Length);
        for (int vertex = 0; vertex < variables.Length; vertex++)
        {
            foreach (var (min, max) in domains[vertex].Intersect(values).Intervals)
            {
                int colour = Array.BinarySearch(palette, min.Value);
                for (; colour < palette.Length && palette[colour] <= max; colour++) holders[colour].Put(vertex);
            }
        }
        bool isCut = domains.Any(domain => domain.Count > longest);
        return new(variables, palette, new ListColouring(graph, holders), others) { HasCutLists = isCut };
    }
}
