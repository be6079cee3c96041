namespace Isomer.Search;

/// <summary>
/// Lets kernels on several threads list each solution once. At first they all search the whole tree, since a hard
/// search gains more from their differences than from division, and it remembers what they find. Then it starts the
/// pool of cubes, and needs to remember no more.
/// </summary>
internal sealed class SharedListing(SearchContext context, CubePool pool)
{
    private readonly Lock gate = new();
    private readonly HashSet<long[]> early = new(new ShownValues(context.Model.Shown));

    /// <summary>Reports a solution of the whole tree unless it is known.</summary>
    /// <param name="solution">A value for each variable.</param>
    /// <param name="mayDivide">Whether the kernels can leave a solution without a clause.</param>
    /// <returns>False if the tree has been divided, which leaves the solution to whoever has its cube.</returns>
    public bool TryListEarly(long[] solution, bool mayDivide)
    {
        lock (gate)
        {
            if (pool.HasStarted) return false;
            if (early.Add(solution)) context.Incumbent.Offer(solution);
            if (mayDivide && early.Count >= context.Tuning.SolutionsPerEpoch) pool.Start();
            return true;
        }
    }

    /// <summary>Reports a solution of a cube, unless it was found early.</summary>
    public void ListInCube(long[] solution)
    {
        if (!early.Contains(solution)) context.Incumbent.Offer(solution);
    }

    private sealed class ShownValues(int[] shown) : IEqualityComparer<long[]>
    {
        public bool Equals(long[]? x, long[]? y) => Array.TrueForAll(shown, variable => x![variable] == y![variable]);

        public int GetHashCode(long[] values)
        {
            var hash = new HashCode();
            foreach (int variable in shown) hash.Add(values[variable]);
            return hash.ToHashCode();
        }
    }
}
