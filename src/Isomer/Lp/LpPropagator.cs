using Isomer.Engine;
using Isomer.Lp.Simplex;
using Isomer.Modeling;

namespace Isomer.Lp;

/// <summary>
/// Propagates a relaxation. The simplex method only proposes multipliers; the bound on the cost, the conflict and
/// reduced-cost fixing come from the <see cref="DualProof"/> that they give. It subscribes to nothing: the search
/// schedules it when all else is at its fixpoint.
/// </summary>
internal sealed class LpPropagator : Propagator
{
    private const double Tolerance = 1e-7;
    private const int WorkPerEstimate = 8;

    private readonly Kernel kernel;
    private readonly ColumnView[] views;
    private readonly ColumnView? cost;
    private readonly DualProof proof;
    private readonly ProofReasons reasons;
    private readonly List<Row> cuts = [];
    private readonly CancellationToken cancellation;
    private double costAtLastProof = double.PositiveInfinity;
    private long solvesAtLastCleaning, iterationsAtLastEstimates;
    private int estimatorRounds;

    /// <param name="kernel">The kernel, at its root.</param>
    /// <param name="relaxation">The relaxation of its model.</param>
    /// <param name="views">The kernel's view of each column, but for the auxiliary ones.</param>
    /// <param name="cost">Its view of the relaxation's cost.</param>
    /// <param name="statistics">Takes its counts.</param>
    /// <param name="cancellation">Ends a solve.</param>
    public LpPropagator(
        Kernel kernel,
        Relaxation relaxation,
        ColumnView[] views,
        ColumnView? cost,
        LpStatistics statistics,
        CancellationToken cancellation)
    {
        this.kernel = kernel;
        this.views = views;
        this.cost = cost;
        this.cancellation = cancellation;
        Program = new RelaxedProgram(relaxation, kernel.Tuning);
        proof = DualProof.For(Program);
        reasons = new ProofReasons(kernel.Store);
        Statistics = statistics;
        statistics.Columns = Program.Live.Length;
        statistics.Rows = relaxation.Rows.Length;
    }

    public override Priority Priority => Priority.Slow;

    public override bool ExplainsCheaply => false;

    public RelaxedProgram Program { get; }

    public LpStatistics Statistics { get; }

    /// <summary>The most work of a run. The next goes on where it stopped. At 0 a run does nothing.</summary>
    public long WorkLimit { get; set; }

    /// <summary>
    /// Whether it takes the bounds of floats below the root. Where the rows imply those anyway, they only cost pivots
    /// and lengthen reasons.
    /// </summary>
    public bool FollowsFloats { get; set; } = true;

    /// <summary>How the last run ended.</summary>
    public LpStatus Status { get; private set; } = LpStatus.Limit;

    /// <summary>Whether the program's values satisfy its rows, within the bounds of the last run.</summary>
    public bool HasPoint => Status is LpStatus.Optimal or LpStatus.Unbounded;

    /// <summary>The cost at that point.</summary>
    public double Objective { get; private set; }

    /// <summary>The cost of a point beyond which no wanted solution lies.</summary>
    public double Cutoff
    {
        get
        {
            if (cost is not { } goal) return double.PositiveInfinity;
            double most = goal.Max(kernel.Store);
            return most + Tolerances.Of(Tolerance, most) + (goal.IsFloat ? 0 : kernel.Tuning.CutoffMargin);
        }
    }

    public ColumnView this[int column] => views[column];

    public bool IsInKernel(int column) => Program.Relaxation.Columns[column].Kind != ColumnKind.Auxiliary;

    public override void Subscribe(Subscriptions on)
    {
    }

    /// <summary>Has the next run solve again, as the rows have changed.</summary>
    public void Invalidate() => Status = LpStatus.Limit;

    public void RestoreRootBoundsOfFloats()
    {
        foreach (int column in Program.Live.Where(column => views[column].IsFloat))
            Program.SetBounds(column, Program.RootLower[column], Program.RootUpper[column]);
    }

    public void AddCut(Row cut)
    {
        Program.AddCut(cut);
        Statistics.Cuts[(int)cut.Kind]++;
        Invalidate();
    }

    public override bool Propagate(Store store)
    {
        if (WorkLimit == 0) return true;
        long before = Program.Work;
        bool isConsistent = Run(store);
        store.Work += Program.Work - before;
        Statistics.Iterations = Program.Iterations;
        if (!isConsistent) Statistics.Conflicts++;
        return isConsistent;
    }

    /// <summary>Draws all that some multipliers of the active rows prove, whatever they are.</summary>
    public bool Conclude(Store store, ReadOnlySpan<Entry> multipliers, bool withCost)
    {
        if (!proof.TryForm(multipliers, withCost)) return true;
        double most = withCost ? cost!.Value.Max(store) : 0;
        double slack = proof.SlackUnder(most);
        if (slack < 0)
        {
            NotePremises(store, withCost);
            return store.Fail(CauseOf(store, excess: 0, slack, column: -1));
        }
        return !withCost || (FixByReducedCosts(store, slack) && (store.Level > 0 || RaiseCost(store)));
    }

    public override void Explain(int payload, Atom needed, Engine.Snapshot then, Reason reason) =>
        reasons.Explain(then.Note(payload), reason);

    /// <summary>Copies the kernel's bounds into the program, and tells whether its last optimum is still one.</summary>
    public bool TakeBounds(Store store)
    {
        bool isOptimal = HasPoint;
        bool isRoot = store.Level == 0;
        var columns = Program.Relaxation.Columns;
        foreach (int column in Program.Live)
        {
            if (columns[column].Kind == ColumnKind.Auxiliary) continue;
            var x = views[column];
            if (x.IsFloat && !isRoot && !FollowsFloats) continue;
            double lower = isRoot ? x.RootMin(store) : x.Min(store);
            double upper = isRoot ? -(-x).RootMin(store) : x.Max(store);
            // The cost's own bound would flatten the objective below it, and leave the search without a direction.
            if (column == Program.Relaxation.CostColumn && !x.IsFloat) RelaxCostColumn(column, ref lower, ref upper);
            if (isRoot) (Program.RootLower[column], Program.RootUpper[column]) = (lower, upper);
            if (lower == Program.Lower[column] && upper == Program.Upper[column]) continue;
            double value = Program.Values[column];
            isOptimal &= lower >= Program.Lower[column] && upper <= Program.Upper[column]
                && value >= lower && value <= upper;
            Program.SetBounds(column, lower, upper);
        }
        Program.Charge(1 + (Program.Live.Length / 3));
        return isOptimal && !Program.HasGuardedRows;
    }

    private void RelaxCostColumn(int column, ref double lower, ref double upper)
    {
        if (Program.Cost.Columns is not [var only] || only != column) return;
        if (Program.Cost.Coefficients[0] > 0) lower = Program.RootLower[column];
        else upper = Program.RootUpper[column];
    }

    private bool Run(Store store)
    {
        double most = cost?.Max(store) ?? double.PositiveInfinity;
        bool isOptimal = TakeBounds(store);
        if (isOptimal && most >= costAtLastProof) return true;
        costAtLastProof = most;
        if (store.Level == 0 && Program.TryCompact()) isOptimal = false;

        long end = Program.Work + WorkLimit;
        if (!isOptimal) Solve(end, Cutoff);
        if (Status == LpStatus.Cutoff)
        {
            if (!Conclude(store, Program.Duals(), withCost: true)) return false;
            // The duals were those of perturbed costs.
            Solve(end, double.PositiveInfinity);
        }
        if (Status == LpStatus.Infeasible) return Conclude(store, Program.FarkasRay, withCost: false);
        if (cost is null || Status is LpStatus.Failed or LpStatus.Unbounded) return true;
        return (double.IsInfinity(most) && store.Level > 0) || Conclude(store, Program.Duals(), withCost: true);
    }

    private void Solve(long end, double cutoff)
    {
        Statistics.Solves++;
        bool hasEstimators = Program.Relaxation.Estimators.Length > 0;
        if (HasPoint && (hasEstimators || Statistics.Solves - solvesAtLastCleaning >= kernel.Tuning.SlackRowAge))
        {
            solvesAtLastCleaning = Statistics.Solves;
            Program.RetireSlackRows(kernel.Tuning.SlackRowAge);
        }
        estimatorRounds = 0;
        do Status = Program.Solve(Math.Max(1, end - Program.Work), cutoff, cancellation);
        while (HasPoint && (TakeViolatedRows() || (hasEstimators && TakeEstimates())));
        if (HasPoint) Objective = Program.Objective;
    }

    private bool TakeEstimates()
    {
        // The last rows may have been violated by less than the simplex method notices.
        bool hasMoved = estimatorRounds == 0 || Program.Iterations > iterationsAtLastEstimates;
        if (!hasMoved || estimatorRounds >= kernel.Tuning.MostEstimatorRounds) return false;
        estimatorRounds++;
        iterationsAtLastEstimates = Program.Iterations;
        int rows = Program.Rows.Count;
        foreach (var estimator in Program.Relaxation.Estimators)
            if (estimator.Separate(Program) is { } row) Program.AddCut(row);
        Program.Charge(WorkPerEstimate * Program.Relaxation.Estimators.Length);
        Statistics.Estimates += Program.Rows.Count - rows;
        return Program.Rows.Count > rows;
    }

    private bool TakeViolatedRows()
    {
        if (Program.ActivateViolated() || (Status == LpStatus.Unbounded && Program.ActivateAll())) return true;
        cuts.Clear();
        foreach (var separator in Program.Relaxation.Separators)
            Program.Charge(separator.Separate(Program.Values, cuts));
        int rows = Program.Rows.Count;
        foreach (var cut in cuts)
        {
            Program.AddCut(cut);
            Statistics.Cuts[(int)cut.Kind]++;
        }
        return Program.Rows.Count > rows;
    }

    private bool FixByReducedCosts(Store store, double slack)
    {
        if (double.IsInfinity(slack)) return true;
        bool hasPremises = false;
        Program.Charge(proof.Columns.Length / 4);
        foreach (int column in proof.Columns)
        {
            double weight = proof.WeightOf(column);
            double width = Program.Upper[column] - Program.Lower[column];
            if (!(Math.Abs(weight) * width > slack) || views[column].IsFloat || !IsInKernel(column)) continue;
            // Rounded up, as the slack and the weight have been rounded to doubles.
            double room = Math.Floor(slack / Math.Abs(weight) * (1 + Tolerances.Slack));
            if (room >= width || room >= Column.ExactLimit / 2) continue;
            var limit = weight > 0
                ? views[column].AtMost(Program.Lower[column] + room)
                : views[column].AtLeast(Program.Upper[column] - room);
            if (store.Holds(limit)) continue;
            if (!hasPremises) NotePremises(store, withCost: true);
            hasPremises = true;
            Statistics.Fixings++;
            if (!store.Set(limit, CauseOf(store, Math.Abs(weight) * (room + 1), slack, column))) return false;
        }
        return true;
    }

    private bool RaiseCost(Store store)
    {
        var goal = cost!.Value;
        double bound = proof.CostBound;
        // An integer's bound from a proof in floats is rounded up, which the least error could tip.
        if (!Program.Relaxation.IsWhole) bound -= Tolerances.Of(Tolerances.Slack, bound);
        if (!goal.IsFloat) bound = Math.Ceiling(bound);
        double known = goal.RootMin(store);
        double leastGain = goal.IsFloat ? Tolerances.Of(Tolerances.Feasibility, bound) : 0;
        if (!(bound > known + leastGain) || (!goal.IsFloat && Math.Abs(bound) >= Column.ExactLimit)) return true;
        NotePremises(store, withCost: false);
        return store.Set(goal.AtLeast(bound), reasons.AllAtOnce());
    }

    private Cause CauseOf(Store store, double excess, double slack, int column) =>
        store.Level == 0 ? reasons.AllAtOnce() : Lazily(reasons.Note(excess, slack, column));

    private void NotePremises(Store store, bool withCost)
    {
        reasons.Begin();
        foreach (int column in proof.Columns)
        {
            double weight = proof.WeightOf(column);
            if (weight > 0) Note(column, views[column], weight, Program.Lower[column], Program.RootLower[column]);
            if (weight < 0) Note(column, -views[column], -weight, -Program.Upper[column], -Program.RootUpper[column]);
        }
        if (withCost)
        {
            var negated = -cost!.Value;
            Note(column: -1, negated, proof.Scale, negated.Min(store), negated.RootMin(store));
        }
        foreach (var (column, value) in proof.Guards)
        {
            var guard = value == 1 ? views[column].AtLeast(1) : views[column].AtMost(0);
            reasons.Add(column: -1, guard, double.PositiveInfinity, double.PositiveInfinity);
        }
        foreach (var (column, sign, bound) in proof.Premises)
        {
            var x = sign > 0 ? views[column] : -views[column];
            if (bound <= x.RootMin(store)) continue;
            reasons.Add(column: -1, x.AtLeast(bound), double.PositiveInfinity, double.PositiveInfinity);
        }
        reasons.End();
        Program.Charge(proof.Columns.Length / 4);
    }

    private void Note(int column, ColumnView x, double weight, double bound, double atRoot)
    {
        if (bound == atRoot) return;
        reasons.Add(column, x.AtLeast(bound), weight * (bound - atRoot), x.IsFloat ? double.PositiveInfinity : weight);
    }
}
