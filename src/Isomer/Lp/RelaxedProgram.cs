using Isomer.Lp.Simplex;
using Isomer.Modeling;

namespace Isomer.Lp;

/// <summary>
/// A relaxation in the simplex method. Only some rows are active there; the others wait in a pool until a point
/// violates them, and return to it once they have long been slack. Columns that are fixed for good leave.
/// </summary>
internal sealed class RelaxedProgram
{
    // Relative to a row's norm. A cut has to be violated clearly, but a solution must satisfy the model's rows closely.
    private const double LeastCutViolation = 1e-5, LeastWholeViolation = 1e-6, LeastFloatViolation = 1e-12;

    private const double FinestTolerance = 1e-11;

    // The errors of many estimators add up in the cost, and have to stay below the gap.
    private const double EstimatorTolerance = 1e-9;

    private readonly Tuning tuning;
    private readonly List<Row> active = [];
    private readonly List<long> lastBinding = [];
    private readonly int[] positions;
    private readonly List<(double Score, int Index)> violated = [];
    private readonly Simplex.Snapshot saved = new();
    private List<(Row Row, long Since)> pool = [];
    private LinearProgram simplex = new();
    private long otherWork, earlierIterations, solves;
    private int guardedRows;

    public RelaxedProgram(Relaxation relaxation, Tuning tuning)
    {
        Relaxation = relaxation;
        this.tuning = tuning;
        Lower = Array.ConvertAll(relaxation.Columns, column => column.Lower);
        Upper = Array.ConvertAll(relaxation.Columns, column => column.Upper);
        RootLower = [.. Lower];
        RootUpper = [.. Upper];
        Values = Array.ConvertAll(relaxation.Columns, column => Math.Clamp(0, column.Lower, column.Upper));
        positions = new int[Values.Length];
        Live = [.. Enumerable.Range(0, Values.Length).Except(relaxation.Eliminated.Select(gone => gone.Column))];
        HasGuardedRows = Array.Exists(relaxation.Rows, row => row.Guard is not null)
            || relaxation.Estimators.Length > 0;
        Cost = relaxation.Cost;
        CostConstant = relaxation.CostConstant;

        bool loadsCore = !relaxation.IsWhole
            || relaxation.Rows.Count(row => row.Kind == RowKind.Core) <= tuning.MostEagerRows;
        bool IsEager(Row row) => row.Kind == RowKind.Core && loadsCore;
        pool.AddRange(relaxation.Rows.Where(row => !IsEager(row)).Select(row => (row, 0L)));
        Load([.. relaxation.Rows.Where(IsEager)]);
    }

    public Relaxation Relaxation { get; }

    /// <summary>The columns that are in the simplex method.</summary>
    public int[] Live { get; private set; }

    /// <summary>The present bounds, by column. They are changed by <see cref="SetBounds"/>.</summary>
    public double[] Lower { get; }

    /// <inheritdoc cref="Lower"/>
    public double[] Upper { get; }

    /// <summary>Bounds that hold in every solution which is still wanted, and so may go into a cut.</summary>
    public double[] RootLower { get; }

    /// <inheritdoc cref="RootLower"/>
    public double[] RootUpper { get; }

    /// <summary>
    /// The last optimum, by column. That of an eliminated column is set by <see cref="CompleteValues"/>.
    /// </summary>
    public double[] Values { get; }

    public Row Cost { get; private set; }

    public double CostConstant { get; private set; }

    /// <summary>The cost at the last optimum, or about the bound that an unfinished solve has reached.</summary>
    public double Objective => simplex.Objective + CostConstant;

    /// <summary>The rows in the simplex method, by the numbers that multipliers have.</summary>
    public IReadOnlyList<Row> Rows => active;

    /// <summary>Whether a change of bounds can bring a row into force.</summary>
    public bool HasGuardedRows { get; }

    public long Work => otherWork + simplex.Work;

    public long Iterations => earlierIterations + simplex.Iterations;

    public ReadOnlySpan<Entry> FarkasRay => simplex.FarkasRay;

    public ReadOnlySpan<Entry> Duals() => simplex.Duals();

    /// <summary>The column that is basic at a position below the number of rows, or -1 for a slack.</summary>
    public int BasicColumn(int position)
    {
        int variable = simplex.BasicVariable(position);
        return variable < 0 ? -1 : Live[variable];
    }

    public ReadOnlySpan<Entry> InverseRow(int position) => simplex.InverseRow(position);

    public double RowActivity(int row) => simplex.RowActivity(row);

    public void Charge(long work) => otherWork += work;

    public bool Holds(RowGuard? guard) =>
        guard is not { } known || (Lower[known.Column] == known.Value && Upper[known.Column] == known.Value);

    /// <summary>Whether the present bounds meet the conditions of a row.</summary>
    public bool Holds(Row row)
    {
        foreach (var (column, sign, bound) in row.Premises ?? [])
            if ((sign > 0 ? Lower[column] : -Upper[column]) < bound) return false;
        return Holds(row.Guard);
    }

    public void SetBounds(int column, double lower, double upper)
    {
        Lower[column] = lower;
        Upper[column] = upper;
        simplex.SetBounds(positions[column], lower, upper);
    }

    public void SetCost(Row cost)
    {
        foreach (int column in Cost.Columns) simplex.SetCost(positions[column], 0);
        for (int i = 0; i < cost.Columns.Length; i++) simplex.SetCost(positions[cost.Columns[i]], cost.Coefficients[i]);
        Cost = cost;
        CostConstant = 0;
    }

    /// <summary>Solves over the active rows, or goes on with a solve that a limit has stopped.</summary>
    public LpStatus Solve(long workLimit, double cutoff, CancellationToken cancellation)
    {
        if (guardedRows > 0) FollowGuards();
        var status = simplex.Solve(int.MaxValue, workLimit, cutoff - CostConstant, cancellation);
        if (status is not (LpStatus.Optimal or LpStatus.Unbounded)) return status;
        ReadValues();
        solves++;
        foreach (var (row, _) in simplex.Duals()) lastBinding[row] = solves;
        return status;
    }

    /// <summary>Solves over all rows, the waiting ones included.</summary>
    public LpStatus SolveFully(long workLimit, CancellationToken cancellation)
    {
        long end = Work + workLimit;
        while (true)
        {
            var status = Solve(Math.Max(1, end - Work), double.PositiveInfinity, cancellation);
            bool hasGrown = status == LpStatus.Unbounded
                ? ActivateAll()
                : status == LpStatus.Optimal && ActivateViolated();
            if (!hasGrown) return status;
        }
    }

    /// <summary>Makes the last optimum as accurate as a printed solution has to be; false if that fails.</summary>
    public bool Refine(CancellationToken cancellation)
    {
        bool isAccurate = simplex.Refine(cancellation: cancellation);
        if (isAccurate) ReadValues();
        // The program may be infeasible by less than the usual tolerance, which the next solve should then show.
        else simplex.PrimalTolerance = FinestTolerance;
        return isAccurate;
    }

    public void CompleteValues()
    {
        foreach (var (column, sum, constant) in Relaxation.Eliminated.Reverse())
            Values[column] = constant + sum.Activity(Values);
    }

    /// <summary>Remembers the last optimum for <see cref="Try"/>.</summary>
    public void SaveBasis() => simplex.SaveBasis(saved);

    /// <summary>An estimate of the cost under other bounds on one column, after which all is as it was saved.</summary>
    public double Try(int column, double lower, double upper, int iterations, double cutoff)
    {
        simplex.SetBounds(positions[column], lower, upper);
        var status = simplex.Solve(iterations, long.MaxValue, cutoff - CostConstant);
        double cost = status is LpStatus.Infeasible or LpStatus.Cutoff ? double.PositiveInfinity : Objective;
        simplex.SetBounds(positions[column], Lower[column], Upper[column]);
        simplex.RestoreBasis(saved);
        return cost;
    }

    /// <summary>Takes in the waiting rows that the last optimum violates most; false if it violates none.</summary>
    public bool ActivateViolated()
    {
        violated.Clear();
        for (int i = 0; i < pool.Count; i++)
        {
            var row = pool[i].Row;
            otherWork += 1 + (row.Columns.Length / 8);
            if (!Holds(row.Guard)) continue;
            double score = row.Violation(Values) / Math.Max(row.Norm, double.Epsilon);
            double least = row.IsCut ? LeastCutViolation : row.IsWhole ? LeastWholeViolation : LeastFloatViolation;
            if (score > least) violated.Add((-score, i));
        }
        if (violated.Count == 0) return false;
        violated.Sort();
        int count = Math.Min(violated.Count, Math.Max(tuning.RowsPerRound, active.Count / 2));
        int[] chosen = [.. violated.Take(count).Select(entry => entry.Index).OrderDescending()];
        foreach (int index in chosen)
        {
            Activate(pool[index].Row);
            pool[index] = pool[^1];
            pool.RemoveAt(pool.Count - 1);
        }
        return true;
    }

    /// <summary>Takes in all waiting rows; false if there is none.</summary>
    public bool ActivateAll()
    {
        bool hasAny = pool.Count > 0;
        foreach (var (row, _) in pool) Activate(row);
        pool.Clear();
        return hasAny;
    }

    public void AddCut(Row cut)
    {
        if (WithoutDeadColumns(cut) is { } row) Activate(row);
    }

    /// <summary>
    /// Sends back the rows that have not bound the optimum for so many solves, and forgets the cuts that have long
    /// waited. The last solve must have been to the optimum.
    /// </summary>
    public void RetireSlackRows(int age)
    {
        pool.RemoveAll(entry => entry.Row.IsCut && solves - entry.Since > tuning.LongestCutWait);
        List<int> leaving = [];
        int count = 0;
        for (int i = 0; i < active.Count; i++)
        {
            var row = active[i];
            int rowAge = row.Premises is null ? age : Math.Min(age, tuning.SlackEstimatorAge);
            if (row.Kind != RowKind.Core && solves - lastBinding[i] >= rowAge && simplex.IsRowBasic(i))
            {
                leaving.Add(i);
                if (row.Premises is null) pool.Add((row, solves));
                if (row.IsConditional) guardedRows--;
                continue;
            }
            active[count] = row;
            lastBinding[count] = lastBinding[i];
            count++;
        }
        active.RemoveRange(count, leaving.Count);
        lastBinding.RemoveRange(count, leaving.Count);
        otherWork += pool.Count + active.Count;
        if (leaving.Count > 0) simplex.RemoveRows([.. leaving]);
    }

    /// <summary>
    /// Starts afresh without the columns that are fixed for good, if those are many; tells whether it did.
    /// </summary>
    public bool TryCompact()
    {
        // Taking a constant out of a row of floats would round it.
        bool IsDead(int column) => RootLower[column] == RootUpper[column]
            && (RootLower[column] == 0 || (Relaxation.IsWhole && Math.Abs(RootLower[column]) <= 1));
        int[] dead = Array.FindAll(Live, IsDead);
        otherWork += Live.Length / 4;
        if (dead.Length == 0 || dead.Length < tuning.DeadShareToCompact * Live.Length) return false;
        if (Relaxation.IsWhole && Cost.AbsoluteSum + Math.Abs(CostConstant) >= Column.ExactLimit) return false;
        foreach (int column in dead)
        {
            Values[column] = Lower[column] = Upper[column] = RootLower[column];
            positions[column] = -1;
        }
        Live = Array.FindAll(Live, column => positions[column] >= 0);
        var (columns, coefficients, constant) = Split(Cost);
        Cost = new Row(columns, coefficients, 0, 0);
        CostConstant += constant;
        pool = [.. pool.Select(entry => (Row: WithoutDeadColumns(entry.Row)!, entry.Since))
            .Where(entry => entry.Row is not null)];
        Load([.. active.Select(WithoutDeadColumns).OfType<Row>()]);
        return true;
    }

    private void Load(Row[] rows)
    {
        otherWork += simplex.Work;
        earlierIterations += simplex.Iterations;
        simplex = new LinearProgram();
        if (!Relaxation.IsWhole) simplex.DualTolerance = Tolerances.ReducedCost;
        if (Relaxation.Estimators.Length > 0) simplex.PrimalTolerance = EstimatorTolerance;
        foreach (int column in Live) positions[column] = simplex.AddColumn(Lower[column], Upper[column], 0);
        for (int i = 0; i < Cost.Columns.Length; i++) simplex.SetCost(positions[Cost.Columns[i]], Cost.Coefficients[i]);
        active.Clear();
        lastBinding.Clear();
        guardedRows = 0;
        foreach (var row in rows) Activate(row);
    }

    private void Activate(Row row)
    {
        int[] columns = Array.ConvertAll(row.Columns, column => positions[column]);
        simplex.AddRow(columns, row.Coefficients, row.Lower, row.Upper - row.Clearance);
        active.Add(row);
        lastBinding.Add(solves);
        if (row.IsConditional) guardedRows++;
        otherWork += 10 + columns.Length;
    }

    private void FollowGuards()
    {
        for (int i = 0; i < active.Count; i++)
        {
            var row = active[i];
            if (!row.IsConditional) continue;
            double upper = Holds(row) ? row.Upper - row.Clearance : double.PositiveInfinity;
            simplex.SetRowBounds(i, double.NegativeInfinity, upper);
        }
        otherWork += active.Count / 4;
    }

    private void ReadValues()
    {
        for (int position = 0; position < Live.Length; position++) Values[Live[position]] = simplex.Value(position);
        otherWork += Live.Length / 4;
    }

    /// <summary>Null if the root's bounds imply what is left of the row, or if that cannot be stated exactly.</summary>
    private Row? WithoutDeadColumns(Row row)
    {
        var (columns, coefficients, constant) = Split(row);
        if (columns.Length == row.Columns.Length) return row;
        double least = constant, most = constant;
        for (int i = 0; i < columns.Length; i++)
        {
            least += coefficients[i] * (coefficients[i] > 0 ? RootLower : RootUpper)[columns[i]];
            most += coefficients[i] * (coefficients[i] > 0 ? RootUpper : RootLower)[columns[i]];
        }
        if (least >= row.Lower && most <= row.Upper - row.Clearance) return null;
        bool IsExact(double side) => double.IsInfinity(side) || Math.Abs(side) + row.AbsoluteSum < Column.ExactLimit;
        if (constant != 0 && !(IsExact(row.Lower) && IsExact(row.Upper))) return null;
        return row.Restated(columns, coefficients, row.Lower - constant, row.Upper - constant);
    }

    private (int[] Columns, double[] Coefficients, double Constant) Split(Row row)
    {
        List<int> columns = [];
        List<double> coefficients = [];
        double constant = 0;
        for (int i = 0; i < row.Columns.Length; i++)
        {
            int column = row.Columns[i];
            if (positions[column] < 0)
            {
                constant += row.Coefficients[i] * Values[column];
                continue;
            }
            columns.Add(column);
            coefficients.Add(row.Coefficients[i]);
        }
        otherWork += row.Columns.Length / 2;
        return ([.. columns], [.. coefficients], constant);
    }
}
