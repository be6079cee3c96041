namespace Isomer.Search;

/// <summary>What ties a kernel to those on other threads, beside the incumbent.</summary>
internal sealed record KernelLinks(ClauseExchange Clauses)
{
    /// <summary>The cubes of a tree that it divides with others.</summary>
    public CubePool? Cubes { get; init; }

    /// <summary>Where its solutions go, if the kernels list them together.</summary>
    public SharedListing? Listing { get; init; }
}
