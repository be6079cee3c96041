using System.Runtime.InteropServices;

namespace Isomer.Lp.Simplex;

/// <summary>
/// Minimises c·x subject to rowLower ≤ A·x ≤ rowUpper and bounds on the columns, by the sparse bounded dual simplex
/// method. Missing bounds are infinities. All numbers that go in and out are in the caller's unscaled terms.
/// </summary>
/// <remarks>
/// <para>
/// Changes are noted at once and take effect at the next solve, which continues from the last basis with its factors
/// and weights. Until then, the last solution and the rows of the inverse stay readable.
/// </para>
/// <para>
/// Multipliers y of the rows have one sign convention: a positive one selects its row's lower bound, and a negative one
/// the upper. For any y, each feasible x has c·x ≥ Σ yᵢ·(the selected bound) + (c − Aᵀy)·x.
/// </para>
/// <para>
/// A bound beyond about 10¹⁰ holds, but is treated as missing until the solution needs it. In the Farkas ray, a
/// coefficient of rounding size may therefore select such a bound.
/// </para>
/// </remarks>
internal sealed class LinearProgram
{
    private readonly ProgramData data = new();
    private readonly Effort effort = new();
    private readonly List<Entry> multipliers = [];
    private readonly Tableau tableau;
    private readonly SimplexDriver driver;
    private readonly Refinement refinement;
    private int[] newRowIndices = [];

    public LinearProgram()
    {
        tableau = new Tableau(data, effort);
        driver = new SimplexDriver(data, tableau, effort);
        refinement = new Refinement(data, tableau, driver, effort);
    }

    public int ColumnCount => data.Columns.Count;

    public int RowCount => data.Rows.Count;

    /// <summary>The pivots of all solves so far.</summary>
    public long Iterations => effort.Iterations;

    /// <summary>The work so far, in deterministic units of about 10 ns.</summary>
    public long Work => effort.Work;

    /// <summary>By how much a bound of the scaled program may be violated. The default is 10⁻⁷.</summary>
    public double PrimalTolerance
    {
        get => tableau.PrimalTolerance;
        set
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
            if (value != tableau.PrimalTolerance) driver.Invalidate();
            tableau.PrimalTolerance = value;
        }
    }

    /// <summary>By how much a scaled reduced cost may have the wrong sign. The default is 10⁻⁷.</summary>
    public double DualTolerance
    {
        get => tableau.DualTolerance;
        set
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
            if (value != tableau.DualTolerance) driver.Invalidate();
            tableau.DualTolerance = value;
        }
    }

    /// <summary>
    /// Whether a solve may end with costs that are perturbed by about a millionth. That saves the clean-up and the next
    /// perturbation, and weakens the duals' bound by as much. The default is false.
    /// </summary>
    public bool KeepsPerturbation
    {
        get => driver.KeepsPerturbation;
        set => driver.KeepsPerturbation = value;
    }

    /// <summary>
    /// c·x at the current point, computed in a pass over the columns. After Limit or Cutoff, the point is usually
    /// infeasible and this is near the duals' bound, but a limit within the first phase leaves it meaningless.
    /// </summary>
    public double Objective
    {
        get
        {
            double[] costs = data.Costs, values = tableau.Value, factors = tableau.Scaling.ColumnFactors;
            double sum = 0;
            for (int j = 0, end = tableau.Columns; j < end; j++) sum += costs.At(j) * values.At(j) * factors.At(j);
            effort.Ticks += tableau.Columns;
            return sum;
        }
    }

    /// <summary>
    /// After Infeasible, multipliers y for which Σ yᵢ·(the selected bound) exceeds the greatest (Aᵀy)·x within the
    /// columns' bounds. It is empty if the cause is a lower bound above its upper bound.
    /// </summary>
    public ReadOnlySpan<Entry> FarkasRay => CollectionsMarshal.AsSpan(driver.Rays.Farkas);

    /// <summary>After Unbounded, a direction by columns in which the point stays feasible and the cost falls.</summary>
    public ReadOnlySpan<Entry> PrimalRay => CollectionsMarshal.AsSpan(driver.Rays.Primal);

    /// <summary>Adds a column that has no entries in the present rows, and returns its index.</summary>
    public int AddColumn(double lower, double upper, double cost) => data.AddColumn(lower, upper, cost);

    /// <summary>Adds a row, whose slack is basic, and returns its index. A repeated column's entries add up.</summary>
    public int AddRow(ReadOnlySpan<int> columns, ReadOnlySpan<double> coefficients, double lower, double upper) =>
        data.AddRow(columns, coefficients, lower, upper);

    /// <summary>Costs next to nothing if the bounds are the present ones.</summary>
    public void SetBounds(int column, double lower, double upper) => data.Columns.Set(column, lower, upper);

    public void SetRowBounds(int row, double lower, double upper) => data.Rows.Set(row, lower, upper);

    public void SetCost(int column, double cost) => data.SetCost(column, cost);

    public (double Lower, double Upper) Bounds(int column) => (data.Columns.Lower[column], data.Columns.Upper[column]);

    public (double Lower, double Upper) RowBounds(int row) => (data.Rows.Lower[row], data.Rows.Upper[row]);

    /// <summary>Removes rows whose slacks are basic, given in any order. The others keep their order.</summary>
    public void RemoveRows(ReadOnlySpan<int> rows)
    {
        if (rows.IsEmpty) return;
        Arrays.Reserve(ref newRowIndices, RowCount);
        var newIndices = newRowIndices.AsSpan(0, RowCount);
        newIndices.Clear();
        foreach (int row in rows)
        {
            data.Rows.Require(row);
            if (!IsRowBasic(row)) throw new ArgumentException($"The slack of row {row} is not basic.", nameof(rows));
            newIndices[row] = -1;
        }
        int kept = 0;
        foreach (ref int index in newIndices)
        {
            if (index == 0) index = kept++;
        }
        driver.LoadNewRowsAndColumns();
        tableau.KeepRows(newIndices);
        driver.Invalidate();
    }

    /// <summary>Solves, or continues the solve that a limit has stopped.</summary>
    /// <param name="iterationLimit">The most pivots of this call.</param>
    /// <param name="workLimit">The work of this call, which is tested after each pivot.</param>
    /// <param name="cutoff">Ends the solve once the duals' bound reaches it, unless Optimal comes first.</param>
    /// <param name="cancellation">Ends the solve with Limit.</param>
    public LpStatus Solve(
        long iterationLimit = long.MaxValue,
        long workLimit = long.MaxValue,
        double cutoff = double.PositiveInfinity,
        CancellationToken cancellation = default)
    {
        effort.Allow(iterationLimit, workLimit, cancellation);
        return driver.Solve(cutoff);
    }

    /// <summary>
    /// Solves again with fresh factors, iterative refinement and ever tighter tolerances. True means that the point is
    /// optimal (or feasible, in an unbounded program), lies exactly within the columns' bounds, and violates no row by
    /// more than 5·10⁻¹¹·(1 + Σ |terms|). False leaves what an ordinary solve within the limits gives.
    /// </summary>
    public bool Refine(long workLimit = long.MaxValue, CancellationToken cancellation = default) =>
        refinement.Run(workLimit, cancellation);

    /// <summary>A column that no solve has seen yet has the value within its bounds that is nearest to 0.</summary>
    public double Value(int column) => column < tableau.Columns
        ? tableau.Value[column] * tableau.Scaling.ColumnFactors[column]
        : Math.Min(Math.Max(0, data.Columns.Lower[column]), data.Columns.Upper[column]);

    public double RowActivity(int row) => row < tableau.Rows
        ? -tableau.Value[tableau.Columns + row] / tableau.Scaling.RowFactors[row]
        : SumRow(row);

    /// <summary>
    /// A row's multiplier, which is 0 if its slack is basic. At Optimal it belongs to the program's own costs, unless
    /// <see cref="KeepsPerturbation"/> is set. After Limit and Cutoff, it belongs to the perturbed ones if the solve
    /// has perturbed them. Its sign may be wrong within the tolerance, or by any amount in the first phase and the
    /// clean-up.
    /// </summary>
    public double Dual(int row) => row < tableau.Rows && tableau.Position[tableau.Columns + row] < 0
        ? -tableau.Reduced[tableau.Columns + row] * tableau.Scaling.RowFactors[row] / tableau.Scaling.CostFactor
        : 0;

    /// <summary>
    /// The duals that are not 0. The span lasts until the next call of this or <see cref="InverseRow"/>.
    /// </summary>
    public ReadOnlySpan<Entry> Duals()
    {
        multipliers.Clear();
        for (int row = 0; row < tableau.Rows; row++)
        {
            double dual = Dual(row);
            if (dual != 0) multipliers.Add(new Entry(row, dual));
        }
        effort.Ticks += 3L * tableau.Rows;
        return CollectionsMarshal.AsSpan(multipliers);
    }

    /// <summary>The column's entry of c − Aᵀy, computed from the duals in a pass over the column.</summary>
    public double ReducedCost(int column)
    {
        if (column >= tableau.Columns) return data.Costs[column];
        var scaling = tableau.Scaling;
        double scaled = tableau.Matrix.Dot(column, tableau.Reduced, tableau.Columns);
        return data.Costs[column] + scaled / (scaling.ColumnFactors[column] * scaling.CostFactor);
    }

    public bool IsBasic(int column) => column < tableau.Columns && tableau.Position[column] >= 0;

    public bool IsRowBasic(int row) => row >= tableau.Rows || tableau.Position[tableau.Columns + row] >= 0;

    /// <summary>
    /// The column that is basic at a position, or ~row for a row's slack. There is a position for each row of the last
    /// solve. Solving, refining, saving, restoring and removing rows may reorder them.
    /// </summary>
    public int BasicVariable(int position)
    {
        if (!tableau.HasFactors) tableau.Factorise();
        int variable = tableau.Head[position];
        return variable < tableau.Columns ? variable : ~(variable - tableau.Columns);
    }

    /// <summary>
    /// A position's row of the basis inverse, as multipliers y of the rows. Aᵀy is 0 on the other basic columns, and y
    /// is 0 on the other basic rows. A basic column of this position gets 1 in Aᵀy, and a basic row gets 1 in y. The
    /// span lasts until the next call of this or <see cref="Duals"/>.
    /// </summary>
    public ReadOnlySpan<Entry> InverseRow(int position)
    {
        int basic = BasicVariable(position);
        var scaling = tableau.Scaling;
        double factor = basic >= 0 ? scaling.ColumnFactors[basic] : 1 / scaling.RowFactors[~basic];
        tableau.ComputeInverseRow(position);
        multipliers.Clear();
        foreach (int row in tableau.InverseRow.Nonzeros)
        {
            multipliers.Add(new Entry(row, factor * tableau.InverseRow.Values[row] * scaling.RowFactors[row]));
        }
        return CollectionsMarshal.AsSpan(multipliers);
    }

    /// <summary>Copies the basis with its weights, factors and solution. A snapshot can be used many times.</summary>
    public void SaveBasis(Snapshot snapshot) => driver.Save(snapshot);

    /// <summary>
    /// Returns to a saved basis and its solution without factorising. Bounds and costs stay as they were last set, and
    /// the next solve takes in the differences. False, with no effect, if rows or columns have come or gone since.
    /// </summary>
    public bool RestoreBasis(Snapshot snapshot) => driver.Restore(snapshot);

    private double SumRow(int row)
    {
        double activity = 0;
        for (int k = data.RowStart[row]; k < data.RowStart[row + 1]; k++)
        {
            activity += data.Entries.Values[k] * Value(data.Entries.Indices[k]);
        }
        return activity;
    }
}
