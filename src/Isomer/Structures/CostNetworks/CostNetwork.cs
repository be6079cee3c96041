namespace Isomer.Structures.CostNetworks;

/// <summary>A table of costs from 0 to <see cref="CostNetwork.Forbidden"/>. Its last variable varies fastest.</summary>
/// <param name="scope">Distinct variables in ascending order.</param>
/// <param name="costs">The table, which is never changed.</param>
internal sealed class CostFunction(int[] scope, long[] costs)
{
    public int[] Scope => scope;

    public long[] Costs => costs;

    /// <summary>The number of tuples of some variables, or a number beyond any budget.</summary>
    public static long CellCount(IEnumerable<int> variables, int[] sizes)
    {
        long count = 1;
        foreach (int variable in variables) count = Math.Min(count * sizes[variable], int.MaxValue);
        return count;
    }

    /// <summary>
    /// Steps the values of a scope to the next tuple in table order; after the last they are all 0 again.
    /// </summary>
    public static void Advance(int[] scope, int[] sizes, int[] values)
    {
        for (int i = scope.Length - 1; i >= 0; i--)
        {
            int variable = scope[i];
            values[variable]++;
            if (values[variable] < sizes[variable]) return;
            values[variable] = 0;
        }
    }

    /// <summary>
    /// Tabulates a cost that depends on <paramref name="values"/>, in which the scope's are overwritten.
    /// </summary>
    public static CostFunction Tabulate(int[] scope, int[] sizes, int[] values, Func<long> cost)
    {
        long[] costs = new long[CellCount(scope, sizes)];
        foreach (int variable in scope) values[variable] = 0;
        for (int cell = 0; cell < costs.Length; cell++)
        {
            costs[cell] = cost();
            Advance(scope, sizes, values);
        }
        return new CostFunction(scope, costs);
    }

    public int IndexOf(int[] values, int[] sizes)
    {
        int index = 0;
        foreach (int variable in scope) index = (index * sizes[variable]) + values[variable];
        return index;
    }

    public long At(int[] values, int[] sizes) => costs[IndexOf(values, sizes)];

    /// <summary>How far apart the cells for successive values of a variable lie.</summary>
    public int Stride(int variable, int[] sizes)
    {
        int stride = 1;
        for (int i = scope.Length - 1; scope[i] != variable; i--) stride *= sizes[scope[i]];
        return stride;
    }

    public long LargestFiniteCost()
    {
        long largest = 0;
        foreach (long cost in costs)
            if (cost > largest && cost < CostNetwork.Forbidden) largest = cost;
        return largest;
    }
}

/// <summary>A sum of cost functions to minimise. The values of a variable count from 0.</summary>
/// <param name="Sizes">How many values each variable has.</param>
/// <param name="Functions">At most one on each scope, none of which is empty.</param>
/// <param name="Constant">What every assignment costs besides.</param>
internal sealed record CostNetwork(int[] Sizes, CostFunction[] Functions, long Constant = 0)
{
    /// <summary>The cost of a tuple that violates a hard constraint.</summary>
    public const long Forbidden = 1L << 60;

    /// <summary>
    /// The most that finite costs may add up to. The room above is for costs that are moved back and forth.
    /// </summary>
    public const long LargestTotal = 1L << 48;

    public static long Add(long a, long b) => Math.Min(a + b, Forbidden);

    /// <summary>A cost that only forbidden assignments reach.</summary>
    public long Ceiling() =>
        (Constant < Forbidden ? Constant : 0) + Functions.Sum(function => function.LargestFiniteCost()) + 1;

    /// <summary>The size of the tables that put a finite cost on several variables together.</summary>
    public long CellsWithSharedCosts() => Functions
        .Where(function => function.Scope.Length > 1 && function.LargestFiniteCost() > 0)
        .Sum(function => (long)function.Costs.Length);

    public bool IsBinary() => Array.TrueForAll(Functions, function => function.Scope.Length <= 2);

    public long CostOf(int[] values)
    {
        long cost = Constant;
        foreach (var function in Functions) cost = Add(cost, function.At(values, Sizes));
        return cost;
    }

    /// <summary>For each variable, the others that share a function with it.</summary>
    public int[][] Neighbours()
    {
        var neighbours = Array.ConvertAll(Sizes, _ => new List<int>());
        foreach (var function in Functions)
            foreach (int variable in function.Scope) neighbours[variable].AddRange(function.Scope);
        return [.. neighbours.Select((all, variable) => all.Where(other => other != variable).Distinct().ToArray())];
    }
}
