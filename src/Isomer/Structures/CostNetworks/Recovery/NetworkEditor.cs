using System.Diagnostics;

namespace Isomer.Structures.CostNetworks;

/// <summary>Takes variables out of a network without changing its optimum, and finds their values afterwards.</summary>
internal sealed class NetworkEditor
{
    private readonly int[] sizes, scratch;
    private readonly HashSet<CostFunction>[] functionsOn;
    private readonly bool[] isGone;

    // Each variable that was taken out, with the functions that choose its value once the later ones have theirs.
    private readonly List<(int Variable, CostFunction[] Bucket)> removals = [];

    public NetworkEditor(CostNetwork network)
    {
        sizes = network.Sizes;
        Constant = network.Constant;
        scratch = new int[sizes.Length];
        isGone = new bool[sizes.Length];
        functionsOn = Array.ConvertAll(sizes, _ => new HashSet<CostFunction>());
        foreach (var function in network.Functions) Attach(function);
    }

    public long Constant { get; private set; }

    public int[] Sizes => sizes;

    public IEnumerable<int> Variables => Enumerable.Range(0, sizes.Length).Where(Has);

    public bool Has(int variable) => !isGone[variable];

    public IReadOnlyCollection<CostFunction> FunctionsOn(int variable) => functionsOn[variable];

    public int[] NeighboursOf(int variable)
    {
        HashSet<int> all = [];
        foreach (var function in functionsOn[variable]) all.UnionWith(function.Scope);
        all.Remove(variable);
        int[] neighbours = [.. all];
        Array.Sort(neighbours);
        return neighbours;
    }

    /// <summary>Adds a function, to the one on its scope if there is one.</summary>
    public void Add(CostFunction function)
    {
        if (function.Scope.Length == 0)
        {
            Constant = CostNetwork.Add(Constant, function.Costs[0]);
            return;
        }
        var candidates = functionsOn[function.Scope.MinBy(variable => functionsOn[variable].Count)];
        if (candidates.FirstOrDefault(other => other.Scope.AsSpan().SequenceEqual(function.Scope)) is { } twin)
        {
            Detach(twin);
            long[] sum = new long[twin.Costs.Length];
            for (int cell = 0; cell < sum.Length; cell++)
                sum[cell] = CostNetwork.Add(twin.Costs[cell], function.Costs[cell]);
            function = new CostFunction(function.Scope, sum);
        }
        if (function.Costs.AsSpan().ContainsAnyExcept(0)) Attach(function);
    }

    /// <summary>Replaces a variable's functions by one on its neighbours: their least sum over its values.</summary>
    public void Eliminate(int variable)
    {
        int[] scope = NeighboursOf(variable);
        var bucket = TakeOut(variable);
        removals.Add((variable, bucket));
        var chooser = new Chooser(variable, bucket, sizes);
        Add(CostFunction.Tabulate(scope, sizes, scratch, () => chooser.Choose(scratch)));
    }

    /// <summary>
    /// Restates a variable's functions on another, given the only value of it that <paramref name="link"/> allows with
    /// each.
    /// </summary>
    public void Substitute(int variable, int source, int[] image, CostFunction link)
    {
        removals.Add((variable, [link]));
        foreach (var function in TakeOut(variable))
        {
            int[] scope = [.. function.Scope.Select(other => other == variable ? source : other).Distinct().Order()];
            Add(CostFunction.Tabulate(scope, sizes, scratch, () =>
            {
                scratch[variable] = image[scratch[source]];
                return function.At(scratch, sizes);
            }));
        }
    }

    /// <summary>Gives best values to the variables that were taken out, from the values of the others.</summary>
    public void Complete(int[] values)
    {
        for (int i = removals.Count - 1; i >= 0; i--)
            new Chooser(removals[i].Variable, removals[i].Bucket, sizes).Choose(values);
    }

    /// <summary>
    /// The functions of some variables, renumbered and without the constant. They ascend, and include their neighbours.
    /// </summary>
    public CostNetwork Extract(int[] variables)
    {
        for (int i = 0; i < variables.Length; i++) scratch[variables[i]] = i;
        var functions = variables.SelectMany(x => functionsOn[x].Where(function => function.Scope[0] == x));
        return new CostNetwork(Array.ConvertAll(variables, x => sizes[x]), [.. functions.Select(Renumber)]);

        CostFunction Renumber(CostFunction function)
        {
            Debug.Assert(function.Scope.All(x => Array.BinarySearch(variables, x) >= 0));
            return new CostFunction(Array.ConvertAll(function.Scope, x => scratch[x]), function.Costs);
        }
    }

    private CostFunction[] TakeOut(int variable)
    {
        Debug.Assert(Has(variable));
        isGone[variable] = true;
        CostFunction[] bucket = [.. functionsOn[variable]];
        foreach (var function in bucket) Detach(function);
        return bucket;
    }

    private void Attach(CostFunction function)
    {
        foreach (int variable in function.Scope) functionsOn[variable].Add(function);
    }

    private void Detach(CostFunction function)
    {
        foreach (int variable in function.Scope) functionsOn[variable].Remove(function);
    }

    private sealed class Chooser(int variable, CostFunction[] bucket, int[] sizes)
    {
        private readonly int[] strides = Array.ConvertAll(bucket, function => function.Stride(variable, sizes));
        private readonly long[] sums = new long[sizes[variable]];

        /// <summary>Sets the variable to its cheapest value beside the others, and returns that cost.</summary>
        public long Choose(int[] values)
        {
            values[variable] = 0;
            Array.Clear(sums);
            for (int i = 0; i < bucket.Length; i++)
            {
                long[] costs = bucket[i].Costs;
                int cell = bucket[i].IndexOf(values, sizes);
                for (int value = 0; value < sums.Length; value++, cell += strides[i])
                    sums[value] = CostNetwork.Add(sums[value], costs[cell]);
            }
            int best = 0;
            for (int value = 1; value < sums.Length; value++)
                if (sums[value] < sums[best]) best = value;
            values[variable] = best;
            return sums[best];
        }
    }
}
