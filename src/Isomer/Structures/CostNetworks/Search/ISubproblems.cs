namespace Isomer.Structures.CostNetworks;

/// <summary>Costs outside a network that depend on some of its variables, and that take a search to find.</summary>
internal interface ISubproblems
{
    /// <summary>They cost no less under any assignment.</summary>
    long Floor { get; }

    /// <summary>A count that grows by the work on them.</summary>
    long Work { get; }

    bool DependOn(int variable);

    /// <summary>They cost no less under the values that are left.</summary>
    long BoundIn(ShiftedNetwork network);

    /// <summary>
    /// Their cost under an assignment, or at least the top if it is no less. Null if the budget has run out; the call
    /// is then to be repeated, with the same values and no higher a top.
    /// </summary>
    long? Solve(int[] values, long top, long budget);
}
