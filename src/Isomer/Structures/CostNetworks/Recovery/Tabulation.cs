using Isomer.Modeling;

namespace Isomer.Structures.CostNetworks;

/// <summary>All that a model says about one set of decision variables, which becomes one cost function.</summary>
internal sealed class Tabulation(Model model, DefinitionGraph graph, int[] support)
{
    private const int MostChainLength = 256;

    private readonly List<int> chain = [];
    private readonly List<(int Variable, long Weight, long Best)> terms = [];
    private readonly List<Constraint> constraints = [];

    /// <summary>The decision variables, in ascending order.</summary>
    public int[] Support => support;

    public IEnumerable<Term> Terms => terms.Select(term => new Term(term.Variable, term.Weight));

    public long CellCount { get; } =
        support.Aggregate(1L, (count, variable) => count * model.Domains[variable].Count);

    /// <summary>The evaluations that it takes to fill the table.</summary>
    public long Effort => CellCount * (1 + chain.Count + constraints.Count);

    /// <summary>Includes the definitions that lead to a variable; false if they are too many.</summary>
    public bool TryInclude(int variable) => TryInclude(variable, MostChainLength);

    /// <summary>Adds a term, as its excess over its value at the best end of its domain.</summary>
    public bool TryAdd(Term term, long best)
    {
        if (!TryInclude(term.Variable)) return false;
        terms.Add((term.Variable, term.Coefficient, best));
        return true;
    }

    public bool TryAdd(Constraint constraint, int[] scope)
    {
        if (!Array.TrueForAll(scope, TryInclude)) return false;
        constraints.Add(constraint);
        return true;
    }

    /// <summary>
    /// Fills the table, given each decision variable's values and room for a value of every variable.
    /// </summary>
    public long[] Fill(long[][] domains, long[] values)
    {
        var definitions = chain.Select(variable => graph.DefinitionOf(variable)!).ToArray();
        var tests = constraints.Select(TestOf).ToArray();
        long[] costs = new long[CellCount];
        int[] scope = [.. Enumerable.Range(0, support.Length)];
        int[] picks = new int[support.Length];
        int[] sizes = Array.ConvertAll(domains, domain => domain.Length);
        for (int cell = 0; cell < costs.Length; cell++)
        {
            for (int i = 0; i < picks.Length; i++) values[support[i]] = domains[i][picks[i]];
            costs[cell] = CostAt(values, definitions, tests);
            CostFunction.Advance(scope, sizes, picks);
        }
        return costs;
    }

    private long CostAt(long[] values, Definition[] definitions, Func<long[], bool>[] tests)
    {
        foreach (var definition in definitions)
            if (!definition.TryApply(values)) return CostNetwork.Forbidden;
        foreach (var holds in tests)
            if (!holds(values)) return CostNetwork.Forbidden;
        long cost = 0;
        foreach (var (variable, weight, best) in terms) cost += weight * (values[variable] - best);
        return cost;
    }

    private Func<long[], bool> TestOf(Constraint constraint) =>
        constraint is Table table && TableIndex.Create(table, model, -1) is { } index
            ? values => index.Find(values) >= 0
            : values => SolutionChecker.Holds(constraint, values);

    private bool TryInclude(int variable, int depthLeft)
    {
        if (!graph.IsDefined(variable) || chain.Contains(variable)) return true;
        if (depthLeft == 0 || chain.Count >= MostChainLength) return false;
        foreach (int input in graph.DefinitionOf(variable)!.Inputs)
            if (!TryInclude(input, depthLeft - 1)) return false;
        chain.Add(variable);
        return true;
    }
}
