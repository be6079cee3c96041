namespace Isomer.Engine;

/// <summary>Counts of what a kernel has done. Another thread may read them while it runs.</summary>
internal sealed class KernelStatistics
{
    public long Decisions { get; set; }

    public long Conflicts { get; set; }

    /// <summary>Bounds raised and literals assigned.</summary>
    public long Propagations { get; set; }

    public long LearntClauses { get; set; }

    public long LearntLiterals { get; set; }

    public long Backjumps { get; set; }

    public long Restarts { get; set; }

    /// <summary>Runs of large neighbourhood search.</summary>
    public long Neighbourhoods { get; set; }

    /// <summary>Reductions of the clause database.</summary>
    public long Reductions { get; set; }

    /// <summary>Those of them that also dropped clauses of a low LBD.</summary>
    public long CoreReductions { get; set; }

    /// <summary>Order literals that were freed, as no clause held them any more.</summary>
    public long RecycledLiterals { get; set; }

    /// <summary>Clauses that were taken from other kernels.</summary>
    public long ImportedClauses { get; set; }

    /// <summary>Booleans that were probed at the root.</summary>
    public long Probes { get; set; }

    /// <summary>Unsatisfiable cores that were relaxed.</summary>
    public long Cores { get; set; }

    /// <summary>Conflicts that positive-cycle detection found.</summary>
    public long PositiveCycles { get; set; }

    public int PeakDepth { get; set; }

    public static KernelStatistics Sum(IEnumerable<KernelStatistics> kernels) =>
        kernels.Aggregate(new KernelStatistics(), (sum, next) => new()
        {
            Decisions = sum.Decisions + next.Decisions,
            Conflicts = sum.Conflicts + next.Conflicts,
            Propagations = sum.Propagations + next.Propagations,
            LearntClauses = sum.LearntClauses + next.LearntClauses,
            LearntLiterals = sum.LearntLiterals + next.LearntLiterals,
            Backjumps = sum.Backjumps + next.Backjumps,
            Restarts = sum.Restarts + next.Restarts,
            Neighbourhoods = sum.Neighbourhoods + next.Neighbourhoods,
            Reductions = sum.Reductions + next.Reductions,
            CoreReductions = sum.CoreReductions + next.CoreReductions,
            RecycledLiterals = sum.RecycledLiterals + next.RecycledLiterals,
            ImportedClauses = sum.ImportedClauses + next.ImportedClauses,
            Probes = sum.Probes + next.Probes,
            Cores = sum.Cores + next.Cores,
            PositiveCycles = sum.PositiveCycles + next.PositiveCycles,
            PeakDepth = Math.Max(sum.PeakDepth, next.PeakDepth),
        });
}
