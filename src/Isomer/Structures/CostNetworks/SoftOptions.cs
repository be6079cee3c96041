namespace Isomer.Structures.CostNetworks;

/// <summary>
/// How far costs are moved toward the lower bound. From <see cref="Fdac"/> on, each level includes those before.
/// </summary>
internal enum SoftConsistency
{
    Auto,
    Off,

    /// <summary>Each value has a partner of zero binary cost in each function.</summary>
    Ac,

    /// <summary>Each value has a partner of zero binary and unary cost in each function to a later variable.</summary>
    Dac,

    /// <summary>Both of those.</summary>
    Fdac,

    /// <summary>The same, after a first pass along the shortest paths to the first variable.</summary>
    Fdac2,

    /// <summary>Also, each variable has a value of zero cost that has such full partners on all sides.</summary>
    Edac,

    /// <summary>Also, at the root, the values and pairs of zero cost are made arc consistent.</summary>
    Vac,
}

/// <summary>The order of variables against which directional consistencies move costs.</summary>
internal enum SoftOrder
{
    /// <summary>Breadth first from a variable of highest degree.</summary>
    BreadthFirst,
    Input,

    /// <summary>Breadth first from a variable whose farthest neighbour is nearest.</summary>
    Centre,
}

/// <summary>Whether a model that is a network as a whole gets a search of its own.</summary>
internal enum SoftSearch
{
    Auto,
    Off,
}

internal sealed record SoftOptions
{
    public SoftConsistency Consistency { get; init; }

    public SoftOrder Order { get; init; }

    public SoftSearch Search { get; init; }
}
