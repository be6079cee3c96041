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
    private bool hasStartedOver;

    public SimplexDriver(ProgramData data, Tableau tableau, Effort effort)
    {
        this.data = data;
        this.tableau = tableau;
        this.effort = effort;
        dual = new DualSimplex(tableau, effort);
        primal = new PrimalSimplex(tableau, effort);
        progress = new Progress(tableau);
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

    /// <summary>The multipliers that proved the program infeasible, unscaled.</summary>
    public List<Entry> FarkasRay { get; } = [];

    /// <summary>The columns' direction of unbounded descent, unscaled.</summary>
    public List<Entry> PrimalRay { get; } = [];

    private bool HasNewRowsOrColumns => tableau.Rows != data.Rows.Count || tableau.Columns != data.Columns.Count;

    /// <summary>Makes the next solve compute everything from the basis.</summary>
    public void Invalidate() => stage = Stage.Start;

    public void LoadNewRowsAndColumns()
    {
        if (!HasNewRowsOrColumns) return;
        tableau.Extend();
        Invalidate();
    }

    public LpStatus Solve(double cutoff)
    {
        FarkasRay.Clear();
        LoadNewRowsAndColumns();
        if (data.Columns.EmptyRanges + data.Rows.EmptyRanges > 0) return LpStatus.Infeasible;
        LoadChanges();
        var status = Run(cutoff);
        if (status == LpStatus.Failed && !hasStartedOver)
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
            hasStartedOver = false;
            progress.Reset();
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
        costVersion = data.CostVersion;
        tableau.Rescale();
        tableau.LoadCosts();
        tableau.LoadBounds();
        tableau.Rebuild();
        if (!isCold && !tableau.IsDualFeasible())
        {
            tableau.ComputeValues();
            if (tableau.LargestViolation() == 0) return EnterPrimal();
        }
        tableau.PlaceByReducedCosts();
        if (isCold) tableau.PerturbCosts(slacksToo: false);
        isCold = false;
        stage = tableau.IsDualFeasible() ? Stage.Dual : Stage.PhaseOne;
        if (stage == Stage.PhaseOne) tableau.LoadPhaseOneBounds();
        tableau.ComputeValues();
        return null;
    }

    private LpStatus? RunPhaseOne()
    {
        var status = dual.Run(double.PositiveInfinity, progress);
        if (status is LpStatus.Limit or LpStatus.Failed) return status;
        // Dual infeasibilities that remain are shifted away, and left to the primal method.
        return EnterDual(Stage.Dual);
    }

    private LpStatus? RunDual(double cutoff)
    {
        double scaledCutoff = stage == Stage.Dual ? cutoff * tableau.Scaling.CostFactor : double.PositiveInfinity;
        var status = dual.Run(scaledCutoff, progress);
        if (status == LpStatus.Infeasible) RecordFarkasRay();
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
        var status = primal.Run(progress);
        if (status is LpStatus.Limit or LpStatus.Failed) return status;
        if (status == LpStatus.Unbounded)
        {
            RecordPrimalRay();
            return EnterDual(Stage.Unbounded);
        }
        if (status == LpStatus.Infeasible || tableau.HasAlteredBounds) return EnterDual(Stage.Dual);
        stage = Stage.Dual;
        return null;
    }

    private LpStatus? EnterPrimal()
    {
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
        hasStartedOver = true;
        isCold = true;
        Invalidate();
        tableau.ResetToSlacks();
        tableau.RaisePivotThreshold();
        progress.Reset();
    }

    private void RecordFarkasRay()
    {
        var ray = tableau.InverseRow;
        foreach (int row in ray.Nonzeros)
        {
            // A multiplier that selects a missing side is a rounding error.
            double multiplier = dual.RaySign * ray.Values[row] * tableau.Scaling.RowFactors[row];
            double side = multiplier > 0 ? data.Rows.Lower[row] : data.Rows.Upper[row];
            if (double.IsFinite(side)) FarkasRay.Add(new Entry(row, multiplier));
        }
    }

    private void RecordPrimalRay()
    {
        PrimalRay.Clear();
        Add(primal.RayVariable, primal.RaySign);
        var column = tableau.PivotColumn;
        foreach (int position in column.Nonzeros) Add(tableau.Head[position], -primal.RaySign * column.Values[position]);

        void Add(int variable, double rate)
        {
            if (variable >= tableau.Columns) return;
            if (double.IsFinite(rate > 0 ? tableau.Upper[variable] : tableau.Lower[variable])) return;
            PrimalRay.Add(new Entry(variable, rate * tableau.Scaling.ColumnFactors[variable]));
        }
    }
}
