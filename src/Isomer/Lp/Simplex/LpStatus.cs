namespace Isomer.Lp.Simplex;

/// <summary>How a solve ended.</summary>
internal enum LpStatus
{
    /// <summary>The point and the duals are feasible within the tolerances.</summary>
    Optimal,

    /// <summary>No point satisfies the rows and the bounds.</summary>
    Infeasible,

    /// <summary>The point is feasible, and the objective falls without end along a ray from it.</summary>
    Unbounded,

    /// <summary>The duals show that no point costs less than the cutoff.</summary>
    Cutoff,

    /// <summary>A limit or a cancellation stopped the solve, and the next one will continue it.</summary>
    Limit,

    /// <summary>Rounding errors defeated the method. The next solve will start from the slack basis.</summary>
    Failed,
}
