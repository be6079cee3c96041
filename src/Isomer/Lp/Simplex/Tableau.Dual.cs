using System.Runtime.CompilerServices;

namespace Isomer.Lp.Simplex;

// The working costs, which are the program's plus small shifts, and the reduced costs.
internal sealed partial class Tableau
{
    private const double Perturbation = 5e-7;

    public double[] Cost = [];

    /// <summary>The reduced cost of each variable. Those of fixed columns are not kept up to date.</summary>
    public double[] Reduced = [];

    private readonly IndexSet shifted = new();
    private readonly SparseVector basicShifts = new();
    private double typicalCost;

    public double DualTolerance { get; set; } = 1e-7;

    public bool HasShifts => shifted.Count > 0;

    /// <summary>
    /// Loads the program's costs. Slight shifts stay, since the basis may be dual feasible only with them.
    /// </summary>
    public void LoadCosts()
    {
        Scaling.ScaleCosts();
        double sum = 0;
        for (int column = 0; column < Columns; column++) sum += Math.Abs(TrueCost(column));
        typicalCost = Math.Clamp(sum / Math.Max(Columns, 1), 1, 100);
        shifted.Clear();
        for (int variable = 0; variable < Variables; variable++)
        {
            double cost = TrueCost(variable), shift = Math.Abs(Cost[variable] - cost);
            if (shift > 0 && shift < 10 * Perturbation * (typicalCost + Math.Abs(cost))) shifted.Add(variable);
            else Cost[variable] = cost;
        }
        effort.Ticks += 8L * Variables;
    }

    /// <summary>By how much a reduced cost has the wrong sign. It is at most 0 if the sign is right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DualViolation(int variable)
    {
        int direction = Direction.At(variable);
        return direction == Free ? Math.Abs(Reduced.At(variable)) : -direction * Reduced.At(variable);
    }

    public bool IsDualInfeasible(int variable) => DualViolation(variable) > DualTolerance;

    public int CountDualInfeasibilities()
    {
        int count = 0;
        for (int variable = 0, end = Variables; variable < end; variable++) count += IsDualInfeasible(variable) ? 1 : 0;
        effort.Ticks += Variables;
        return count;
    }

    public void ComputeReducedCosts()
    {
        // While the duals are being found, the slacks' places in the scratch array hold them.
        Array.Clear(scratch, Columns, Rows);
        for (int round = IsRefining ? 2 : 1; round > 0; round--)
        {
            dense.Clear();
            for (int position = 0; position < Rows; position++)
            {
                double residual = PriceOut(Head[position]);
                if (residual != 0) dense.Add(position, residual);
            }
            double scale = dense.Normalise();
            Factors.SolveTransposed(dense);
            foreach (int row in dense.Nonzeros) scratch[Columns + row] += scale * dense.Values[row];
        }
        for (int variable = 0, end = Variables; variable < end; variable++)
        {
            bool isKept = variable < Columns ? Direction.At(variable) != 0 : Position.At(variable) < 0;
            Reduced.At(variable) = isKept ? PriceOut(variable) : 0;
        }
        effort.Ticks += Matrix.Nonzeros + 4L * Variables + 10L * Rows;
    }

    /// <summary>
    /// Makes the duals feasible by flipping boxed variables and shifting the costs of others. A boxed variable that is
    /// barely infeasible is shifted too, since a flip could undo much. The basic values go stale.
    /// </summary>
    public void RestoreDualFeasibility()
    {
        for (int variable = 0, end = Variables; variable < end; variable++)
        {
            if (!IsDualInfeasible(variable)) continue;
            bool flips = IsBoxed(variable) && DualViolation(variable) > 10 * DualTolerance;
            if (flips) Value[variable] = Place(variable, FavouredSide(variable));
            else ShiftToFeasibility(variable);
        }
        effort.Ticks += Variables;
    }

    /// <summary>Changes the cost of a nonbasic variable, and so its reduced cost.</summary>
    public void Shift(int variable, double amount)
    {
        Cost[variable] += amount;
        Reduced[variable] += amount;
        Objective += amount * Value[variable];
        shifted.Add(variable);
    }

    /// <summary>Moves reduced costs away from 0 at random, against dual degeneracy.</summary>
    public void PerturbCosts(bool slacksToo)
    {
        int end = slacksToo ? Variables : Columns;
        for (int variable = 0; variable < end; variable++)
        {
            int direction = Direction[variable];
            if (direction is 0 or Free) continue;
            double amount = Perturbation * (typicalCost + Math.Abs(Cost[variable]));
            if (shifted.Contains[variable] && direction * Reduced[variable] > amount) continue;
            Shift(variable, direction * amount * NextRandom());
        }
        effort.Ticks += 6L * end;
    }

    /// <summary>Returns to the program's costs, and tells whether the duals are still feasible.</summary>
    public bool RemoveShifts()
    {
        basicShifts.Clear();
        foreach (int variable in shifted.Members)
        {
            double cost = TrueCost(variable), shift = Cost[variable] - cost;
            Cost[variable] = cost;
            Objective -= shift * Value[variable];
            if (Position[variable] >= 0) basicShifts.Add(Position[variable], -shift);
            else Reduced[variable] -= shift;
        }
        PivotRow.Count = 0;
        if (basicShifts.Count > 0)
        {
            double scale = basicShifts.Normalise();
            Factors.SolveTransposed(basicShifts);
            Matrix.Price(basicShifts, PivotRow);
            SubtractFromReducedCosts(PivotRow, scale);
            foreach (int row in basicShifts.Nonzeros)
            {
                if (Position[Columns + row] >= 0) Reduced[Columns + row] = 0;
            }
        }
        bool feasible = true;
        foreach (int variable in shifted.Members) feasible &= !IsDualInfeasible(variable);
        foreach (int variable in PivotRow.Indices.AsSpan(0, PivotRow.Count)) feasible &= !IsDualInfeasible(variable);
        effort.Ticks += 6L * shifted.Count + PivotRow.Count;
        shifted.Clear();
        return feasible;
    }

    /// <summary>The Lagrangian bound that the present duals give for the program's own costs.</summary>
    public double TrueDualBound()
    {
        double bound = Objective;
        foreach (int variable in shifted.Members)
        {
            double reduced = Reduced[variable] - (Cost[variable] - TrueCost(variable));
            double best = reduced > 0 ? Lower[variable] : Upper[variable];
            effort.Ticks += 5;
            if (double.IsInfinity(best))
            {
                if (Math.Abs(reduced) > DualTolerance) return double.NegativeInfinity;
                best = Value[variable];
            }
            bound += reduced * best - Reduced[variable] * Value[variable];
        }
        return bound;
    }

    public double TrueCost(int variable) =>
        variable < Columns ? data.Costs.At(variable) * Scaling.ColumnFactors.At(variable) * Scaling.CostFactor : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double PriceOut(int variable) =>
        Cost.At(variable) - (variable < Columns ? Matrix.Dot(variable, scratch, Columns) : scratch.At(variable));

    private int FavouredSide(int variable)
    {
        double reduced = Reduced.At(variable);
        return reduced > DualTolerance ? 1 : reduced < -DualTolerance ? -1 : 0;
    }

    /// <summary>A row's dual is its slack's cost less its slack's reduced cost.</summary>
    private void RecomputeReducedCost(int column)
    {
        double reduced = Cost.At(column) + Matrix.Dot(column, Reduced, Columns);
        if (HasShifts) reduced -= Matrix.Dot(column, Cost, Columns);
        Reduced.At(column) = reduced;
        effort.Ticks += 5 + Matrix.Length(column);
    }

    private void ShiftToFeasibility(int variable)
    {
        int direction = Direction[variable];
        double margin = direction == Free ? 0 : direction * DualTolerance * NextRandom();
        Shift(variable, margin - Reduced[variable]);
    }

    private void SubtractFromReducedCosts(PackedVector row, double step)
    {
        double[] reduced = Reduced, alphas = row.Values;
        int[] variables = row.Indices;
        for (int k = 0, end = row.Count; k < end; k++) reduced.At(variables.At(k)) -= step * alphas.At(k);
        effort.Ticks += row.Count;
    }

    private void ReserveDual()
    {
        Arrays.Reserve(ref Cost, Variables);
        Arrays.Reserve(ref Reduced, Variables);
        shifted.Reserve(Variables);
        basicShifts.Reserve(Rows);
    }

    private void TransferDual(Snapshot snapshot)
    {
        snapshot.Transfer(Cost, Variables);
        snapshot.Transfer(Reduced, Variables);
        shifted.Transfer(snapshot);
    }
}
