using System.Diagnostics;

namespace Isomer.Lp.Simplex;

/// <summary>
/// A basis of the scaled program A x + s = 0, with its factors, weights and solution. The slack of a row is minus its
/// activity. This file has the basis and its changes; the primal and the dual solution have a file each.
/// </summary>
internal sealed partial class Tableau(ProgramData data, Effort effort)
{
    /// <summary>
    /// The direction of a nonbasic variable with no bounds, which stands at 0 and may move either way.
    /// </summary>
    public const sbyte Free = 2;

    private const double LeastWeight = 1e-4;

    /// <summary>The basic variable of each position.</summary>
    public int[] Head = [];

    /// <summary>The position of each variable, or -1 if it is nonbasic.</summary>
    public int[] Position = [];

    /// <summary>1 at the lower bound, -1 at the upper, <see cref="Free"/>, or 0 if basic or fixed.</summary>
    public sbyte[] Direction = [];

    /// <summary>The dual steepest-edge weight of each position: the squared norm of its row of the inverse.</summary>
    public double[] Weights = [];

    private readonly SparseVector weightUpdate = new();
    private readonly SparseVector dense = new();
    private double[] scratch = [];
    private double pivotThreshold = 0.1;
    private long rebuildTicks;
    private ulong randomState;

    public Scaling Scaling { get; } = new(data, effort);

    public ScaledMatrix Matrix { get; } = new(effort);

    public BasisFactors Factors { get; } = new(effort);

    /// <summary>The leaving position's row of the inverse.</summary>
    public SparseVector InverseRow { get; } = new();

    /// <summary>The leaving position's row of the tableau, by variable.</summary>
    public PackedVector PivotRow { get; } = new();

    /// <summary>The entering variable's column of the tableau, by position.</summary>
    public SparseVector PivotColumn { get; } = new();

    public int Rows => Matrix.Rows;

    public int Columns => Matrix.Columns;

    public int Variables => Matrix.Columns + Matrix.Rows;

    /// <summary>Is replaced whenever the rows, the columns or their scaling change.</summary>
    public object Shape { get; private set; } = new();

    public bool HasFactors { get; private set; }

    /// <summary>Whether the factors and the solution have not been updated since they were computed.</summary>
    public bool IsFresh => Factors.Updates == 0 && Drift == 0;

    /// <summary>Whether solutions get iterative refinement.</summary>
    public bool IsRefining { get; set; }

    /// <summary>How often the basis was singular or a pivot unusable.</summary>
    public int Troubles { get; set; }

    /// <summary>The mean cost of a pivot is least if the factors are renewed once updates have cost as much.</summary>
    public bool IsRebuildDue => Factors.Updates >= BasisFactors.MostUpdates || Factors.Overhead > rebuildTicks;

    /// <summary>Takes in new rows, whose slacks are basic, and new columns. The others keep their solution.</summary>
    public void Extend()
    {
        int oldColumns = Columns, oldRows = Rows, added = data.Columns.Count - oldColumns;
        Scaling.Extend();
        LoadMatrix();
        for (int row = oldRows - 1; row >= 0; row--) MoveVariable(oldColumns + row, Columns + row);
        for (int position = 0; position < oldRows; position++)
        {
            if (Head[position] >= oldColumns) Head[position] += added;
        }
        for (int column = oldColumns; column < Columns; column++)
        {
            ClearVariable(column);
            Value[column] = Math.Min(Math.Max(0, data.Columns.Lower[column]), data.Columns.Upper[column]);
        }
        for (int row = oldRows; row < Rows; row++) AddSlack(row);
        IndexHead();
    }

    /// <summary>
    /// Removes rows whose slacks are basic, which changes neither the solution nor the other weights.
    /// </summary>
    public void KeepRows(ReadOnlySpan<int> newIndices)
    {
        int kept = 0;
        for (int position = 0; position < Rows; position++)
        {
            int row = Head[position] - Columns;
            if (row >= 0 && newIndices[row] < 0) continue;
            Weights[kept] = Weights[position];
            Head[kept++] = row < 0 ? Head[position] : Columns + newIndices[row];
        }
        for (int row = 0; row < Rows; row++)
        {
            if (newIndices[row] >= 0) MoveVariable(Columns + row, Columns + newIndices[row]);
        }
        data.KeepRows(newIndices);
        Scaling.KeepRows(newIndices);
        LoadMatrix();
        Debug.Assert(kept == Rows);
        IndexHead();
    }

    /// <summary>Scales afresh if that is due. The bounds and costs must then be loaded again.</summary>
    public void Rescale()
    {
        if (!Scaling.Renew()) return;
        LoadMatrix();
        Weights.AsSpan().Fill(1);
    }

    public void ResetToSlacks()
    {
        for (int row = 0; row < Rows; row++) Head[row] = Columns + row;
        Weights.AsSpan().Fill(1);
        IndexHead();
        HasFactors = false;
    }

    /// <summary>Factorises the basis. If it is singular, slacks replace some columns, which move to a bound.</summary>
    public void Factorise()
    {
        long start = effort.Ticks;
        for (int position = 0; position < Rows; position++) scratch[Head[position]] = Weights[position];
        int dependent = Factors.Factorise(Matrix, Head, pivotThreshold);
        for (int position = 0; position < Rows; position++)
        {
            int variable = Head[position];
            Weights[position] = dependent == 0 ? scratch[variable] : 1;
            Position[variable] = position;
        }
        if (dependent > 0) RepairStatuses();
        HasFactors = true;
        rebuildTicks = effort.Ticks - start + 2L * Matrix.Nonzeros + 8L * Variables + 30L * Rows;
    }

    /// <summary>Computes the factors and the reduced costs afresh. The caller then computes the values.</summary>
    public void Rebuild()
    {
        if (!HasFactors || Factors.Updates > 0) Factorise();
        ComputeReducedCosts();
    }

    /// <summary>Makes later factorisations more stable, and less sparse.</summary>
    public void RaisePivotThreshold() => pivotThreshold = Math.Min(0.9, 2 * pivotThreshold);

    /// <summary>Computes <see cref="InverseRow"/>, and from it the position's exact weight.</summary>
    public void ComputeInverseRow(int position)
    {
        InverseRow.Clear();
        InverseRow.Add(position, 1);
        Factors.SolveTransposed(InverseRow, leaving: true);
        Weights[position] = Math.Max(LeastWeight, InverseRow.SquaredNorm());
        effort.Ticks += 20 + 3L * InverseRow.Count;
    }

    public void ComputePivotColumn(int variable)
    {
        PivotColumn.Clear();
        Matrix.AddColumn(variable, 1, PivotColumn);
        Factors.Solve(PivotColumn, entering: true);
    }

    /// <summary>
    /// Exchanges a basic variable, which goes to one of its bounds, for a nonbasic one. The inverse row, the pivot row
    /// and the pivot column must have been computed; the pivot is given as the pivot row has it.
    /// </summary>
    public void Pivot(int position, int entering, double rowPivot, bool toUpper)
    {
        int leaving = Head[position];
        double pivot = PivotColumn.Values[position];
        double bound = toUpper ? Upper[leaving] : Lower[leaving];
        double primalStep = (Value[leaving] - bound) / pivot;
        double dualStep = Reduced[entering] / rowPivot;

        Objective += primalStep * Reduced[entering];
        SubtractFromBasics(PivotColumn, primalStep, Math.Abs(rowPivot / pivot - 1));
        Value[entering] += primalStep;
        Value[leaving] = bound;
        if (dualStep != 0) SubtractFromReducedCosts(PivotRow, dualStep);
        Reduced[entering] = 0;
        Reduced[leaving] = -dualStep;
        UpdateWeights(position, pivot);
        Factors.Update(position, pivot);

        Head[position] = entering;
        Position[entering] = position;
        Position[leaving] = -1;
        SetDirection(entering, 0);
        SetDirection(leaving, Lower[leaving] == Upper[leaving] ? 0 : toUpper ? -1 : 1);
        Assess(position);
        effort.Iterations++;
        effort.Ticks += 350;
    }

    /// <summary>Saves or restores everything but the matrix.</summary>
    public void Transfer(Snapshot snapshot)
    {
        snapshot.Transfer(Head, Rows);
        snapshot.Transfer(Weights, Rows);
        snapshot.Transfer(Position, Variables);
        snapshot.Transfer(Direction, Variables);
        Factors.Transfer(snapshot);
        TransferPrimal(snapshot);
        TransferDual(snapshot);
        effort.Ticks += 200 + snapshot.Bytes / 24;
        if (!snapshot.IsRestoring) return;
        for (int column = 0; column < Columns; column++) Matrix.SetActive(column, Direction.At(column) != 0);
        effort.Ticks += Columns;
    }

    /// <summary>The update of Forrest and Goldfarb (1992).</summary>
    private void UpdateWeights(int position, double pivot)
    {
        double pivotWeight = Weights[position] / (pivot * pivot);
        if (PivotColumn.Count > 1)
        {
            weightUpdate.CopyFrom(InverseRow);
            Factors.Solve(weightUpdate);
            double[] weights = Weights, column = PivotColumn.Values, products = weightUpdate.Values;
            double factor = -2 / pivot;
            foreach (int i in PivotColumn.Nonzeros)
            {
                double alpha = column.At(i);
                double weight = weights.At(i) + alpha * (alpha * pivotWeight + factor * products.At(i));
                weights.At(i) = double.MaxNative(weight, LeastWeight);
            }
            effort.Ticks += 2L * (PivotColumn.Count + InverseRow.Count);
        }
        Weights[position] = Math.Max(pivotWeight, LeastWeight);
    }

    private void SetDirection(int variable, int direction)
    {
        Direction.At(variable) = (sbyte)direction;
        Matrix.SetActive(variable, direction != 0);
    }

    private void RepairStatuses()
    {
        Troubles++;
        RaisePivotThreshold();
        IndexHead();
        for (int variable = 0; variable < Variables; variable++)
        {
            if (Position[variable] >= 0) SetDirection(variable, 0);
            else if (Direction[variable] == 0) Value[variable] = Place(variable, 0);
        }
    }

    private void IndexHead()
    {
        Position.AsSpan(0, Variables).Fill(-1);
        for (int position = 0; position < Rows; position++) Position[Head[position]] = position;
    }

    private void AddSlack(int row)
    {
        int slack = Columns + row;
        ClearVariable(slack);
        Head[row] = slack;
        Weights[row] = 1;
        for (int k = data.RowStart[row]; k < data.RowStart[row + 1]; k++)
        {
            int column = data.Entries.Indices[k];
            Value[slack] -= data.Entries.Values[k] * Value[column] * Scaling.ColumnFactors[column];
        }
        Value[slack] *= Scaling.RowFactors[row];
    }

    private void MoveVariable(int from, int to)
    {
        Direction[to] = Direction[from];
        Value[to] = Value[from];
        Cost[to] = Cost[from];
        Reduced[to] = Reduced[from];
    }

    /// <summary>The cost is left unknown, so that no part of it can pass for a shift.</summary>
    private void ClearVariable(int variable)
    {
        Direction[variable] = 0;
        Value[variable] = 0;
        Cost[variable] = double.NaN;
        Reduced[variable] = 0;
    }

    private void LoadMatrix()
    {
        Matrix.Load(data, Scaling);
        Shape = new object();
        HasFactors = false;
        Arrays.Reserve(ref Head, Rows);
        Arrays.Reserve(ref Weights, Rows);
        Arrays.Reserve(ref Position, Variables);
        Arrays.Reserve(ref Direction, Variables);
        Arrays.Reserve(ref scratch, Variables);
        InverseRow.Reserve(Rows);
        PivotColumn.Reserve(Rows);
        weightUpdate.Reserve(Rows);
        dense.Reserve(Rows);
        ReservePrimal();
        ReserveDual();
    }

    /// <summary>A number between 1 and 2, from a linear congruential generator.</summary>
    private double NextRandom()
    {
        randomState = unchecked(randomState * 6364136223846793005 + 1442695040888963407);
        return 1 + (randomState >> 11) / (double)(1L << 53);
    }
}
