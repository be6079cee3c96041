using System.Runtime.CompilerServices;

namespace Isomer.Lp.Simplex;

// The working bounds, the values, and the basic variables that violate their bounds.
internal sealed partial class Tableau
{
    /// <summary>
    /// A bound this far out would drown the other values in rounding errors. It holds like any other, but a variable
    /// goes there only if the primal method or a violation takes it there, and never just for its reduced cost.
    /// </summary>
    public const double Remote = 1e10;

    public double[] Lower = [];
    public double[] Upper = [];
    public double[] Value = [];

    /// <summary>The squared violation of each position, or 0 if it is within the tolerance.</summary>
    public double[] Violations = [];

    /// <summary>The working costs times the values, which is the dual objective too.</summary>
    public double Objective;

    /// <summary>An estimate of the error that updates have left in the values.</summary>
    public double Drift;

    /// <summary>Whether the working bounds differ from the program's.</summary>
    public bool HasAlteredBounds;

    // The sum of the columns of nonbasic variables times the moves that the basic ones have yet to follow.
    private readonly SparseVector moves = new();

    public double PrimalTolerance { get; set; } = 1e-7;

    /// <summary>The violated positions, and some that are no longer.</summary>
    public IndexSet Violated { get; } = new();

    public bool IsBoxed(int variable) => Upper.At(variable) - Lower.At(variable) <= Remote;

    /// <summary>The program's bounds of a variable, scaled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Lower, double Upper) TrueBounds(int variable)
    {
        if (variable < Columns)
        {
            double inverse = 1 / Scaling.ColumnFactors.At(variable);
            return (data.Columns.Lower.At(variable) * inverse, data.Columns.Upper.At(variable) * inverse);
        }
        int row = variable - Columns;
        double factor = -Scaling.RowFactors.At(row);
        return (data.Rows.Upper.At(row) * factor, data.Rows.Lower.At(row) * factor);
    }

    /// <summary>Loads the program's bounds. Nonbasic variables stay on their side, if it still has a bound.</summary>
    public void LoadBounds()
    {
        for (int variable = 0; variable < Variables; variable++)
        {
            (Lower[variable], Upper[variable]) = TrueBounds(variable);
            int direction = Direction[variable];
            if (Position[variable] >= 0) SetDirection(variable, 0);
            else Value[variable] = Place(variable, direction == Free ? 0 : direction);
        }
        HasAlteredBounds = false;
        effort.Ticks += 8L * Variables;
    }

    /// <summary>
    /// Loads the bounds of the first phase (Fourer, 1994). They box every variable, and the objective becomes minus the
    /// weighted sum of the program's dual infeasibilities.
    /// </summary>
    public void LoadPhaseOneBounds()
    {
        for (int variable = 0; variable < Variables; variable++)
        {
            var (hasLower, hasUpper) = NearBounds(variable);
            double size = hasLower || hasUpper ? 1 : 1000;
            Lower[variable] = hasLower ? 0 : -size;
            Upper[variable] = hasUpper ? 0 : size;
            Value[variable] = 0;
            if (Position[variable] < 0) Value[variable] = Place(variable, FavouredSide(variable));
        }
        HasAlteredBounds = true;
        effort.Ticks += 8L * Variables;
    }

    /// <summary>Moves boxed variables to the side that their reduced cost favours. The basic values go stale.</summary>
    public void PlaceByReducedCosts()
    {
        for (int variable = 0; variable < Variables; variable++)
        {
            if (IsDualInfeasible(variable)) Value[variable] = Place(variable, FavouredSide(variable));
        }
        effort.Ticks += 2L * Variables;
    }

    /// <summary>
    /// Takes in a variable's new bounds and keeps the duals feasible. <see cref="FollowMoves"/> must follow.
    /// </summary>
    public void ReloadBounds(int variable)
    {
        var (lower, upper) = TrueBounds(variable);
        effort.Ticks += 15;
        if (lower == Lower.At(variable) && upper == Upper.At(variable)) return;
        Lower.At(variable) = lower;
        Upper.At(variable) = upper;
        if (Position.At(variable) >= 0)
        {
            Assess(Position.At(variable));
            return;
        }
        if (lower == upper && lower == Value.At(variable))
        {
            SetDirection(variable, 0);
            return;
        }
        if (variable < Columns && !Matrix.IsActive(variable)) RecomputeReducedCost(variable);
        MoveTo(variable, Place(variable, FavouredSide(variable)));
        if (IsDualInfeasible(variable)) ShiftToFeasibility(variable);
    }

    /// <summary>Moves a nonbasic variable to the bound ahead of it. <see cref="FollowMoves"/> must follow.</summary>
    public void Flip(int variable, bool upwards)
    {
        int direction = upwards ? -1 : 1;
        Direction.At(variable) = (sbyte)direction;
        MoveTo(variable, direction > 0 ? Lower.At(variable) : Upper.At(variable));
    }

    /// <summary>
    /// Removes a violation without a pivot, by moving a nonbasic slack off its bound within the tolerance. That works
    /// where an ill-conditioned basis magnifies a row's rounding. The position's inverse row must have been computed.
    /// </summary>
    public bool TryAbsorb(int position, double violation)
    {
        int best = -1;
        double leastShare = 1;
        foreach (int row in InverseRow.Nonzeros)
        {
            int slack = Columns + row;
            if (Position[slack] >= 0 || Direction[slack] == Free) continue;
            double bound = Direction[slack] < 0 ? Upper[slack] : Lower[slack];
            double offset = Math.Abs(Value[slack] - bound) + Math.Abs(violation / InverseRow.Values[row]);
            double share = offset / (0.5 * PrimalTolerance + 1e-11 * Math.Abs(bound));
            if (share >= leastShare) continue;
            leastShare = share;
            best = row;
        }
        effort.Ticks += 5L * InverseRow.Count;
        if (best < 0) return false;
        MoveTo(Columns + best, Value[Columns + best] + violation / InverseRow.Values[best]);
        FollowMoves();
        Violations[position] = 0;
        return true;
    }

    /// <summary>Updates the basic variables after moves of nonbasic ones.</summary>
    public void FollowMoves()
    {
        if (moves.Count == 0) return;
        Factors.Solve(moves);
        SubtractFromBasics(moves, 1, 0);
        moves.Clear();
    }

    /// <summary>Computes the basic values and the objective from the nonbasic values.</summary>
    public void ComputeValues()
    {
        moves.Clear();
        foreach (int variable in Head.AsSpan(0, Rows)) Value.At(variable) = 0;
        SumColumns();
        CancelResidual();
        for (int round = 0; IsRefining && round < 3; round++)
        {
            dense.Clear();
            Matrix.AddPreciseProduct(Value, dense);
            CancelResidual();
        }
        Objective = 0;
        for (int variable = 0; variable < Variables; variable++) Objective += Cost.At(variable) * Value.At(variable);
        Drift = 0;
        AssessAll();
        effort.Ticks += Variables;
    }

    public void AssessAll()
    {
        Violated.Clear();
        for (int position = 0; position < Rows; position++) Assess(position);
        effort.Ticks += 4L * Rows;
    }

    public double LargestViolation()
    {
        double largest = 0;
        foreach (int position in Violated.Members) largest = Math.Max(largest, Violations[position]);
        return Math.Sqrt(largest);
    }

    /// <summary>Widens the bounds of the basic variables at random, against primal degeneracy.</summary>
    public void PerturbBounds()
    {
        foreach (int variable in Head.AsSpan(0, Rows))
        {
            double amount = 10 * PrimalTolerance * NextRandom() * (1 + 1e-3 * Math.Abs(Value[variable]));
            Lower[variable] -= amount;
            Upper[variable] += amount;
        }
        HasAlteredBounds = true;
        effort.Ticks += 8L * Rows;
    }

    /// <summary>
    /// Sets a nonbasic variable's direction, and returns the value that goes with it. A boxed variable takes the given
    /// side, or for 0 the bound that is nearer to its value.
    /// </summary>
    private double Place(int variable, int side)
    {
        double lower = Lower.At(variable), upper = Upper.At(variable), value = Value.At(variable);
        var (hasLower, hasUpper) = NearBounds(variable);
        int direction;
        if (lower == upper) direction = 0;
        else if (!hasUpper) direction = hasLower ? 1 : Free;
        else if (!hasLower) direction = -1;
        else if (side != 0) direction = side;
        else direction = value - lower <= upper - value ? 1 : -1;
        SetDirection(variable, direction);
        return direction == Free ? 0 : direction < 0 ? upper : lower;
    }

    /// <summary>Which bounds are not remote, or have been all but reached.</summary>
    private (bool Lower, bool Upper) NearBounds(int variable)
    {
        if (IsBoxed(variable)) return (true, true);
        double lower = Lower.At(variable), upper = Upper.At(variable), value = Value.At(variable);
        double origin = Math.Clamp(0, lower, upper);
        return (origin - lower <= Remote || value < lower / 2, upper - origin <= Remote || value > upper / 2);
    }

    private void MoveTo(int variable, double value)
    {
        double move = value - Value.At(variable);
        if (move == 0) return;
        Value.At(variable) = value;
        Objective += move * Reduced.At(variable);
        Drift += 1e-16 * Math.Abs(move);
        Matrix.AddColumn(variable, move, moves);
    }

    private void SumColumns()
    {
        dense.Clear();
        for (int variable = 0, end = Variables; variable < end; variable++)
        {
            if (Value.At(variable) != 0) Matrix.AddColumn(variable, Value.At(variable), dense);
        }
        effort.Ticks += Variables;
    }

    private void CancelResidual()
    {
        double scale = dense.Normalise();
        Factors.Solve(dense);
        foreach (int position in dense.Nonzeros) Value.At(Head.At(position)) -= scale * dense.Values.At(position);
        effort.Ticks += 6L * dense.Count;
    }

    private void SubtractFromBasics(SparseVector column, double step, double relativeError)
    {
        double[] alphas = column.Values, values = Value, lower = Lower, upper = Upper, violations = Violations;
        int[] head = Head;
        var violated = Violated;
        double largest = 0, tolerance = PrimalTolerance;
        foreach (int position in column.Nonzeros)
        {
            int variable = head.At(position);
            double change = step * alphas.At(position), value = values.At(variable) - change;
            values.At(variable) = value;
            largest = double.MaxNative(largest, Math.Abs(change));
            double violation = double.MaxNative(lower.At(variable) - value, value - upper.At(variable));
            violations.At(position) = SquareIfAbove(violation, tolerance);
            violated.AddIf(position, violation > tolerance);
        }
        Drift += largest * (1e-15 + relativeError);
        effort.Ticks += 10 + 4L * column.Count;
    }

    private void Assess(int position)
    {
        int variable = Head.At(position);
        double value = Value.At(variable);
        double violation = double.MaxNative(Lower.At(variable) - value, value - Upper.At(variable));
        Violations.At(position) = SquareIfAbove(violation, PrimalTolerance);
        Violated.AddIf(position, violation > PrimalTolerance);
    }

    /// <summary>Masks the bits, since a branch here would often be mispredicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SquareIfAbove(double value, double threshold)
    {
        long mask = -(value > threshold ? 1L : 0L);
        return BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value * value) & mask);
    }

    private void ReservePrimal()
    {
        Arrays.Reserve(ref Lower, Variables);
        Arrays.Reserve(ref Upper, Variables);
        Arrays.Reserve(ref Value, Variables);
        Arrays.Reserve(ref Violations, Rows);
        Violated.Reserve(Rows);
        moves.Reserve(Rows);
    }

    private void TransferPrimal(Snapshot snapshot)
    {
        snapshot.Transfer(Lower, Variables);
        snapshot.Transfer(Upper, Variables);
        snapshot.Transfer(Value, Variables);
        snapshot.Transfer(Violations, Rows);
        snapshot.Transfer(ref Objective);
        snapshot.Transfer(ref Drift);
        snapshot.Transfer(ref HasAlteredBounds);
        Violated.Transfer(snapshot);
    }
}
