namespace Isomer.Lp.Simplex;

/// <summary>
/// The primal simplex method with Devex pricing and Harris's ratio test, from a feasible point. It cleans up after the
/// costs have been restored or changed, and finds the ray of an unbounded program.
/// </summary>
internal sealed class PrimalSimplex(Tableau tableau, Progress progress, Effort effort)
{
    private const double SmallPivot = 1e-5;
    private const int Stall = 50;

    private double[] weights = [];
    private double leastPivot;
    private int degeneratePivots;
    private int pivotsUnchecked;

    /// <summary>After an unbounded run, the variable that moves along the tableau's pivot column.</summary>
    public int RayVariable { get; private set; }

    public int RaySign { get; private set; }

    public void Begin()
    {
        Arrays.Reserve(ref weights, tableau.Variables);
        weights.AsSpan(0, tableau.Variables).Fill(1);
        degeneratePivots = 0;
        pivotsUnchecked = 0;
    }

    /// <summary>Pivots until the duals are feasible. Infeasible means only that the point has ceased to be.</summary>
    public LpStatus Run()
    {
        bool suspect = false;
        while (!progress.IsHopeless)
        {
            if (suspect || tableau.IsRebuildDue)
            {
                tableau.Rebuild();
                tableau.ComputeValues();
                pivotsUnchecked = 0;
                if (tableau.LargestViolation() > 1000 * tableau.PrimalTolerance) return LpStatus.Infeasible;
            }
            int entering = ChooseEntering();
            if (entering < 0)
            {
                suspect = pivotsUnchecked > (tableau.IsRefining || progress.IsCautious ? 0 : 20);
                if (suspect) continue;
                return LpStatus.Optimal;
            }
            if (effort.IsSpent) return LpStatus.Limit;
            progress.CountStep();
            var outcome = Iterate(entering);
            if (outcome == Step.Unbounded) return LpStatus.Unbounded;
            suspect = outcome == Step.Suspect;
        }
        return LpStatus.Failed;
    }

    private int ChooseEntering()
    {
        int best = -1;
        double bestScore = 0, tolerance = tableau.DualTolerance;
        for (int variable = 0, end = tableau.Variables; variable < end; variable++)
        {
            double violation = tableau.DualViolation(variable);
            if (violation <= tolerance || violation * violation <= bestScore * weights.At(variable)) continue;
            bestScore = violation * violation / weights.At(variable);
            best = variable;
        }
        effort.Ticks += 2L * tableau.Variables;
        return best;
    }

    private Step Iterate(int entering)
    {
        int sign = tableau.Reduced[entering] < 0 ? 1 : -1;
        tableau.ComputePivotColumn(entering);
        if (!Improves(entering, sign))
        {
            if (tableau.Factors.Updates > 0) return Step.Suspect;
            tableau.Reduced[entering] = 0;
            return Step.Done;
        }
        double range = sign * ((sign > 0 ? tableau.Upper : tableau.Lower)[entering] - tableau.Value[entering]);
        leastPivot = progress.LeastPivot(tableau.PivotColumn);
        double longest = LongestStep(sign);
        if (double.IsFinite(range) && range <= longest)
        {
            tableau.Flip(entering, upwards: sign > 0);
            tableau.FollowMoves();
            effort.Iterations++;
            return Step.Done;
        }
        if (double.IsInfinity(longest))
        {
            RayVariable = entering;
            RaySign = sign;
            return tableau.Factors.Updates > 0 ? Step.Suspect : Step.Unbounded;
        }
        return Pivot(ChooseLeaving(sign, longest), entering, sign);
    }

    /// <summary>Checks the reduced cost by the pivot column, which gives it a second time.</summary>
    private bool Improves(int entering, int sign)
    {
        var column = tableau.PivotColumn;
        double reduced = tableau.Cost[entering], magnitude = Math.Abs(reduced);
        foreach (int position in column.Nonzeros)
        {
            double term = column.Values.At(position) * tableau.Cost.At(tableau.Head.At(position));
            reduced -= term;
            magnitude += Math.Abs(term);
        }
        effort.Ticks += 12L * column.Count;
        return -sign * reduced > 0.5 * tableau.DualTolerance + 1e-14 * magnitude;
    }

    /// <summary>How far a basic variable is from the bound that it approaches at the given rate.</summary>
    private double Room(int position, double rate)
    {
        int variable = tableau.Head.At(position);
        double value = tableau.Value.At(variable);
        return rate > 0 ? tableau.Upper.At(variable) - value : value - tableau.Lower.At(variable);
    }

    private double LongestStep(int sign)
    {
        var column = tableau.PivotColumn;
        double step = double.PositiveInfinity, tolerance = 0.5 * tableau.PrimalTolerance;
        foreach (int position in column.Nonzeros)
        {
            double rate = -sign * column.Values.At(position), speed = Math.Abs(rate);
            if (speed > leastPivot) step = Math.Min(step, (Math.Max(Room(position, rate), 0) + tolerance) / speed);
        }
        return step;
    }

    private int ChooseLeaving(int sign, double longest)
    {
        var column = tableau.PivotColumn;
        int best = -1;
        double largest = leastPivot;
        foreach (int position in column.Nonzeros)
        {
            double rate = -sign * column.Values.At(position), speed = Math.Abs(rate);
            if (speed <= largest || Room(position, rate) / speed > longest) continue;
            largest = speed;
            best = position;
        }
        return best;
    }

    private Step Pivot(int position, int entering, int sign)
    {
        if (position < 0) return Trouble();
        double pivot = tableau.PivotColumn.Values[position];
        tableau.ComputeInverseRow(position);
        var row = tableau.PivotRow;
        tableau.Matrix.Price(tableau.InverseRow, row);
        int place = row.Indices.AsSpan(0, row.Count).IndexOf(entering);
        double error = place < 0 ? 1 : Math.Abs(row.Values[place] / pivot - 1);
        bool small = Math.Abs(pivot) < SmallPivot;
        if ((small || !(error <= 1e-7)) && tableau.Factors.Updates > 0) return Step.Suspect;
        if (!(error <= 1e-2)) return Trouble();

        bool toUpper = sign * pivot < 0;
        double room = Room(position, -sign * pivot);
        if (room < -1e-13 * Math.Abs(pivot)) ShiftBound(tableau.Head[position], toUpper);
        UpdateWeights(tableau.Head[position], entering, pivot);
        tableau.Pivot(position, entering, row.Values[place], toUpper);
        pivotsUnchecked++;

        degeneratePivots = room < tableau.PrimalTolerance ? degeneratePivots + 1 : 0;
        if (degeneratePivots >= Stall)
        {
            degeneratePivots = 0;
            tableau.PerturbBounds();
        }
        return small ? Step.Suspect : Step.Done;
    }

    /// <summary>Moves a violated bound to the value, so that the step does not go backwards.</summary>
    private void ShiftBound(int variable, bool upper)
    {
        bool isFixed = tableau.Lower[variable] == tableau.Upper[variable];
        if (upper || isFixed) tableau.Upper[variable] = tableau.Value[variable];
        if (!upper || isFixed) tableau.Lower[variable] = tableau.Value[variable];
        tableau.HasAlteredBounds = true;
    }

    private void UpdateWeights(int leaving, int entering, double pivot)
    {
        var row = tableau.PivotRow;
        double reference = weights[entering] / (pivot * pivot);
        if (reference > 1e8)
        {
            weights.AsSpan(0, tableau.Variables).Fill(1);
            return;
        }
        for (int k = 0; k < row.Count; k++)
        {
            ref double weight = ref weights.At(row.Indices.At(k));
            weight = double.MaxNative(weight, reference * row.Values.At(k) * row.Values.At(k));
        }
        weights[leaving] = Math.Max(reference, 1);
        effort.Ticks += 2L * row.Count;
    }

    private Step Trouble()
    {
        tableau.Troubles++;
        tableau.RaisePivotThreshold();
        tableau.PerturbBounds();
        return Step.Suspect;
    }

    private enum Step
    {
        Done,
        Unbounded,
        Suspect,
    }
}
