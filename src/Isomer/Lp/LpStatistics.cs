namespace Isomer.Lp;

/// <summary>What one relaxation has done. Another thread may read it while the search runs.</summary>
internal sealed class LpStatistics
{
    public int Columns { get; set; }

    /// <summary>The rows of the model, active or not.</summary>
    public int Rows { get; set; }

    public long Iterations { get; set; }

    public long Solves { get; set; }

    public long Conflicts { get; set; }

    /// <summary>Bounds that reduced costs have tightened.</summary>
    public long Fixings { get; set; }

    /// <summary>By <see cref="RowKind"/>.</summary>
    public long[] Cuts { get; } = new long[(int)RowKind.Global + 1];

    /// <summary>Whether the first rounds of cuts have ended.</summary>
    public bool HasCutRoot { get; set; }

    /// <summary>The bound on the cost until then.</summary>
    public long? RootBound { get; set; }

    /// <summary>The rows that estimators of nonlinear functions have given.</summary>
    public long Estimates { get; set; }

    public long Dives { get; set; }

    /// <summary>Runs of RINS and RENS.</summary>
    public long Neighbourhoods { get; set; }

    public long StrongBranchings { get; set; }
}
