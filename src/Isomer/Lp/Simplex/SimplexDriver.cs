namespace Isomer.Lp.Simplex;

/// <summary>
/// Takes the program's changes into the tableau, and leads it through the stages of a solve. The stage outlives a call,
/// so a solve can stop after any pivot.
/// </summary>
internal sealed class SimplexDriver
{
    private readonly ProgramData data;
    private readonly Tableau tableau;
    private readonly Effort effort;
    private readonly DualSimplex dual;
    private readonly PrimalSimplex primal;
    private readonly Progress progress;
    private Stage stage;
    private long costVersion;
    private bool isCold = true;
    private bool isInterrupted;

    public SimplexDriver(ProgramData data, Tableau tableau, Effort effort)
    {
        this.data = data;
        this.tableau = tableau;
        this.effort = effort;
        Rays = new Rays(data, tableau);
        progress = new Progress(tableau);
        dual = new DualSimplex(tableau, progress, effort);
        primal = new PrimalSimplex(tableau, progress, effort);
    }

    private enum Stage
    {
        /// <summary>Only the basis is of use: the bounds and costs have to be loaded.</summary>
        Start,

        /// <summary>The dual method seeks feasible duals, under artificial bounds.</summary>
        PhaseOne,

        /// <summary>The dual method seeks a feasible point. This is also the stage of an optimal basis.</summary>
        Dual,

        /// <summary>The primal method seeks feasible duals for the program's own costs.</summary>
        Primal,

        /// <summary>A primal ray is known, and the dual method seeks a feasible point to go with it.</summary>
        Unbounded,
    }

    public bool KeepsPerturbation { get; set; }

    public Rays Rays { get; }

    private bool HasNewRowsOrColumns => tableau.Rows != data.Rows.Count || tableau.Columns != data.Columns.Count;

    /// <summary>Makes the next solve compute everything from the basis.</summary>
    public void Invalidate() => stage = Stage.Start;

    /// <summary>
    /// Like <see cref="Invalidate"/> for a program that has not changed, whose primal ray still holds.
    /// </summary>
    public void Recompute()
    {
        if (stage == Stage.Unbounded) EnterDual(stage);
        else Invalidate();
    }

    public void LoadNewRowsAndColumns()
    {
        if (!HasNewRowsOrColumns) return;
        tableau.Extend();
        Invalidate();
    }

    public LpStatus Solve(double cutoff)
    {
        Rays.Farkas.Clear();
        LoadNewRowsAndColumns();
        if (data.Columns.EmptyRanges + data.Rows.EmptyRanges > 0) return LpStatus.Infeasible;
        LoadChanges();
        var status = Run(cutoff);
        if (status == LpStatus.Failed && !progress.HasStartedOver)
        {
            StartOver();
            status = Run(cutoff);
        }
        if (status == LpStatus.Failed) StartOver();
        isInterrupted = status == LpStatus.Limit;
        return status;
    }

    public void Save(Snapshot snapshot)
    {
        LoadNewRowsAndColumns();
        if (!tableau.HasFactors) tableau.Factorise();
        snapshot.Shape = tableau.Shape;
        snapshot.Rewind(restoring: false);
        Transfer(snapshot);
    }

    public bool Restore(Snapshot snapshot)
    {
        if (HasNewRowsOrColumns || snapshot.Shape != tableau.Shape) return false;
        long laterCostVersion = costVersion;
        snapshot.Rewind(restoring: true);
        Transfer(snapshot);
        isInterrupted = false;
        if (stage != Stage.Dual || costVersion != laterCostVersion)
        {
            Invalidate();
            return true;
        }
        for (int variable = 0, columns = tableau.Columns, end = tableau.Variables; variable < end; variable++)
        {
            var (lower, upper) = tableau.TrueBounds(variable);
            if (lower == tableau.Lower.At(variable) && upper == tableau.Upper.At(variable)) continue;
            if (variable < columns) data.Columns.Changed.Add(variable);
            else data.Rows.Changed.Add(variable - columns);
        }
        effort.Ticks += 2L * tableau.Variables;
        return true;
    }

    private void Transfer(Snapshot snapshot)
    {
        snapshot.Transfer(ref stage);
        snapshot.Transfer(ref costVersion);
        tableau.Transfer(snapshot);
    }

    private void LoadChanges()
    {
        bool boundsChanged = data.Columns.Changed.Count + data.Rows.Changed.Count > 0;
        if (costVersion != data.CostVersion || (boundsChanged && stage != Stage.Dual)) Invalidate();
        if (!isInterrupted || boundsChanged || stage == Stage.Start)
        {
            progress.Reset(startingOver: false);
            dual.Begin();
        }
        if (stage == Stage.Dual)
        {
            foreach (int column in data.Columns.Changed.Members) tableau.ReloadBounds(column);
            foreach (int row in data.Rows.Changed.Members) tableau.ReloadBounds(tableau.Columns + row);
            tableau.FollowMoves();
        }
        data.Columns.Changed.Clear();
        data.Rows.Changed.Clear();
        effort.Ticks += 50;
    }

    private LpStatus Run(double cutoff)
    {
        while (true)
        {
            var status = stage switch
            {
                Stage.Start => Start(),
                Stage.PhaseOne => RunPhaseOne(),
                Stage.Primal => RunPrimal(),
                _ => RunDual(cutoff),
            };
            if (status is { } final) return final;
        }
    }

    // Each stage returns the solve's status, or null after choosing the next stage.
    private LpStatus? Start()
    {
        bool mayBeFeasible = !isCold && (costVersion != data.CostVersion || tableau.IsRefining);
        costVersion = data.CostVersion;
        tableau.Rescale();
        tableau.LoadCosts();
        tableau.LoadBounds();
        tableau.Rebuild();
        if (mayBeFeasible && SuitsPrimalMethod()) return EnterPrimal();
        tableau.PlaceByReducedCosts();
        if (isCold) tableau.PerturbCosts(slacksToo: false);
        isCold = false;
        stage = tableau.CountDualInfeasibilities() == 0 ? Stage.Dual : Stage.PhaseOne;
        if (stage == Stage.PhaseOne) tableau.LoadPhaseOneBounds();
        tableau.ComputeValues();
        return null;
    }

    /// <summary>The primal method takes a pass over all columns for each flip, so it must not be left many.</summary>
    private bool SuitsPrimalMethod()
    {
        int infeasibilities = tableau.CountDualInfeasibilities();
        if (infeasibilities == 0 || infeasibilities > 10 + tableau.Rows) return false;
        tableau.ComputeValues();
        return tableau.LargestViolation() == 0;
    }

    private LpStatus? RunPhaseOne()
    {
        var status = dual.Run(double.PositiveInfinity);
        if (status is LpStatus.Limit or LpStatus.Failed) return status;
        // Dual infeasibilities that remain without a clear ray are shifted away, and left to the primal method.
        return EnterDual(Rays.TryTakeFromPhaseOne() ? Stage.Unbounded : Stage.Dual);
    }

    private LpStatus? RunDual(double cutoff)
    {
        double scaledCutoff = stage == Stage.Dual ? cutoff * tableau.Scaling.CostFactor : double.PositiveInfinity;
        var status = dual.Run(scaledCutoff);
        if (status == LpStatus.Infeasible) Rays.TakeFromInverseRow(dual.RaySign);
        if (status != LpStatus.Optimal) return status;
        if (!double.IsFinite(tableau.Objective)) return LpStatus.Failed;
        if (stage == Stage.Unbounded) return LpStatus.Unbounded;
        if (!tableau.HasShifts) return LpStatus.Optimal;
        // Shifts that hide a dual infeasibility, and so perhaps a ray, leave no bound and cannot be kept.
        if (KeepsPerturbation && !tableau.IsRefining && ShiftsAreSlight()) return LpStatus.Optimal;
        return tableau.RemoveShifts() ? LpStatus.Optimal : EnterPrimal();
    }

    private bool ShiftsAreSlight() =>
        tableau.Objective - tableau.TrueDualBound() <= 1e-3 * (1 + Math.Abs(tableau.Objective));

    private LpStatus? RunPrimal()
    {
        var status = primal.Run();
        if (status is LpStatus.Limit or LpStatus.Failed) return status;
        if (status == LpStatus.Unbounded)
        {
            Rays.TakeFromPivotColumn(primal.RayVariable, primal.RaySign);
            return EnterDual(Stage.Unbounded);
        }
        if (status == LpStatus.Infeasible || tableau.HasAlteredBounds) return EnterDual(Stage.Dual);
        stage = Stage.Dual;
        return null;
    }

    private LpStatus? EnterPrimal()
    {
        // With shifted costs, a ray that costs nothing could pass for one of descent.
        if (tableau.HasShifts) tableau.RemoveShifts();
        stage = Stage.Primal;
        progress.CountCleanUp();
        primal.Begin();
        return null;
    }

    private LpStatus? EnterDual(Stage next)
    {
        stage = next;
        tableau.LoadBounds();
        dual.Rebuild();
        return null;
    }

    private void StartOver()
    {
        isCold = true;
        Invalidate();
        tableau.ResetToSlacks();
        tableau.RaisePivotThreshold();
        progress.Reset(startingOver: true);
    }
}
