namespace Isomer.Structures.CostNetworks;

/// <summary>The network on some variables that is left when all others keep their values.</summary>
internal sealed class Subnetwork
{
    private const int StepsPerUnitOfWork = 6, StepsOfFunction = 40;

    private readonly int[] variables;

    // For each variable, the values that could be part of a cheaper assignment.
    private readonly int[][] domains;
    private long steps;

    /// <param name="incidence">The whole network.</param>
    /// <param name="variables">The variables that are free, in ascending order.</param>
    /// <param name="values">An assignment of finite cost.</param>
    public Subnetwork(Incidence incidence, int[] variables, int[] values)
    {
        this.variables = variables;
        int[] sizes = incidence.Network.Sizes;
        long[][] unaries = Array.ConvertAll(variables, x => new long[sizes[x]]);
        List<Occurrence> shared = [];
        for (int i = 0; i < variables.Length; i++)
        {
            int x = variables[i];
            foreach (var occurrence in incidence[x])
            {
                var (count, first) = FreeVariablesOf(occurrence.Function);
                if (count == 1) incidence.AddPrices(x, occurrence, values, unaries[i]);
                else if (first == x) shared.Add(occurrence);
            }
            steps += incidence[x].Length * (sizes[x] + StepsOfFunction);
            PresentCost += unaries[i][values[x]];
        }
        PresentCost += shared.Sum(occurrence => occurrence.Function.At(values, sizes));
        long gap = PresentCost - unaries.Sum(costs => costs.Min());
        domains = Array.ConvertAll(unaries, costs => ValuesBelow(costs, costs.Min() + gap));
        if (gap == 0) return;

        OrderedDictionary<(int, int, int), CostFunction> functions = [];
        for (int i = 0; i < variables.Length; i++)
            functions[(i, i, i)] = new CostFunction([i], Array.ConvertAll(domains[i], value => unaries[i][value]));
        foreach (var occurrence in shared) Add(functions, Restrict(occurrence, values));
        Network = new CostNetwork(Array.ConvertAll(domains, domain => domain.Length), [.. functions.Values]);
    }

    /// <summary>Null if it is plain that no assignment is cheaper than the present one.</summary>
    public CostNetwork? Network { get; }

    public long PresentCost { get; }

    public long Work => steps / StepsPerUnitOfWork;

    /// <summary>Writes an assignment of this network into one of the whole.</summary>
    public void Apply(int[] own, int[] values)
    {
        for (int i = 0; i < variables.Length; i++) values[variables[i]] = domains[i][own[i]];
    }

    private static int[] ValuesBelow(long[] costs, long top)
    {
        List<int> values = new(costs.Length);
        for (int value = 0; value < costs.Length; value++)
            if (costs[value] < top) values.Add(value);
        return [.. values];
    }

    private static void Add(OrderedDictionary<(int, int, int), CostFunction> functions, CostFunction function)
    {
        var (scope, costs) = (function.Scope, function.Costs);
        if (!costs.AsSpan().ContainsAnyExcept(0)) return;
        var key = (scope[0], scope[1], scope[^1]);
        if (functions.TryAdd(key, function)) return;
        long[] sums = functions[key].Costs;
        for (int cell = 0; cell < sums.Length; cell++) sums[cell] = CostNetwork.Add(sums[cell], costs[cell]);
    }

    private (int Count, int First) FreeVariablesOf(CostFunction function)
    {
        int count = 0;
        int first = -1;
        foreach (int x in function.Scope)
        {
            if (variables.AsSpan().BinarySearch(x) < 0) continue;
            if (count == 0) first = x;
            count++;
        }
        return (count, first);
    }

    private CostFunction Restrict(Occurrence occurrence, int[] values)
    {
        var (function, strides, _) = occurrence;
        List<int> scope = new(strides.Length);
        List<int> freeStrides = new(strides.Length);
        int start = 0;
        int cells = 1;
        for (int place = 0; place < strides.Length; place++)
        {
            int own = variables.AsSpan().BinarySearch(function.Scope[place]);
            if (own < 0)
            {
                start += strides[place] * values[function.Scope[place]];
                continue;
            }
            scope.Add(own);
            freeStrides.Add(strides[place]);
            cells *= domains[own].Length;
        }
        long[] costs = GC.AllocateUninitializedArray<long>(cells);
        Copy(0, start, costs);
        steps += cells + (4 * StepsOfFunction);
        return new CostFunction([.. scope], costs);

        void Copy(int place, int cell, Span<long> target)
        {
            int[] domain = domains[scope[place]];
            int stride = freeStrides[place];
            long[] source = function.Costs;
            int width = target.Length / domain.Length;
            if (place == scope.Count - 1)
            {
                for (int i = 0; i < domain.Length; i++) target[i] = source[cell + (domain[i] * stride)];
                return;
            }
            for (int i = 0; i < domain.Length; i++)
                Copy(place + 1, cell + (domain[i] * stride), target.Slice(i * width, width));
        }
    }
}
