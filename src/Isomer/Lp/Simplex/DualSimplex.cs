namespace Isomer.Lp.Simplex;

/// <summary>The dual simplex method with steepest-edge pricing, from a dual feasible basis.</summary>
internal sealed class DualSimplex(Tableau tableau, Progress progress, Effort effort)
{
    private const double LeastPivotOfLastResort = 1e-12;
    private const double SmallPivot = 1e-5;
    private const double Postponement = 1e6;

    /// <summary>So many pivots in a row that leave the objective as it is bring on a perturbation.</summary>
    private const int Stall = 25;

    private readonly DualRatioTest ratioTest = new(tableau, effort);
    private int degeneratePivots;
    private int perturbations;
    private int pivotsUnchecked;

    private enum Step
    {
        Done,
        Infeasible,
        Suspect,
    }

    /// <summary>After an infeasible run, the ray is the tableau's inverse row with this sign.</summary>
    public int RaySign { get; private set; }

    /// <summary>Forgets the stalls of the last solve.</summary>
    public void Begin()
    {
        degeneratePivots = 0;
        perturbations = 0;
        pivotsUnchecked = 0;
    }

    /// <summary>Pivots until the values are feasible. The cutoff is in scaled terms.</summary>
    public LpStatus Run(double cutoff)
    {
        double nextCutoffTest = cutoff;
        while (!progress.IsHopeless)
        {
            if (tableau.IsRebuildDue) Rebuild();
            int position = ChooseLeaving();
            if (position < 0 || tableau.Objective >= nextCutoffTest)
            {
                if (NeedsCheck())
                {
                    Rebuild();
                    continue;
                }
                if (position < 0) return LpStatus.Optimal;
                double shortfall = cutoff - tableau.TrueDualBound();
                if (shortfall <= 0) return LpStatus.Cutoff;
                nextCutoffTest = tableau.Objective + shortfall;
            }
            if (effort.IsSpent) return LpStatus.Limit;
            var step = Iterate(position);
            if (step == Step.Infeasible) return LpStatus.Infeasible;
            if (step == Step.Suspect) Rebuild();
            progress.CountStep();
        }
        return LpStatus.Failed;
    }

    public void Rebuild()
    {
        tableau.Rebuild();
        tableau.RestoreDualFeasibility();
        tableau.ComputeValues();
        pivotsUnchecked = 0;
    }

    /// <summary>A few sound pivots are trusted, so that a short solve costs little more than they do.</summary>
    private bool NeedsCheck() =>
        !tableau.IsFresh
        && (tableau.IsRefining || progress.IsCautious || pivotsUnchecked > 100
            || tableau.Drift > 0.01 * tableau.PrimalTolerance);

    private int ChooseLeaving()
    {
        var violated = tableau.Violated;
        int[] positions = violated.Items;
        bool[] listed = violated.Contains;
        double[] violations = tableau.Violations, weights = tableau.Weights;
        int best = -1, kept = 0;
        double bestScore = 0;
        foreach (int position in violated.Members)
        {
            double violation = violations.At(position);
            bool stays = violation > 0;
            positions.At(kept) = position;
            listed.At(position) = stays;
            kept += stays ? 1 : 0;
            if (violation <= bestScore * weights.At(position)) continue;
            bestScore = violation / weights.At(position);
            best = position;
        }
        effort.Ticks += 20 + 2L * violated.Count;
        violated.Count = kept;
        return best;
    }

    private Step Iterate(int position)
    {
        double estimate = tableau.Weights[position];
        tableau.ComputeInverseRow(position);
        double weight = tableau.Weights[position];
        // The position was chosen for a weight that was much too low.
        if (estimate < 0.25 * weight) return Step.Done;

        int leaving = tableau.Head[position];
        double value = tableau.Value[leaving];
        bool toUpper = value > tableau.Upper[leaving];
        double violation = value - (toUpper ? tableau.Upper[leaving] : tableau.Lower[leaving]);
        if (!double.IsFinite(violation + weight)) return Trouble();
        tableau.Matrix.Price(tableau.InverseRow, tableau.PivotRow);
        double leastPivot = progress.LeastPivot(tableau.InverseRow);
        int place = ratioTest.Choose(violation, leastPivot, noise: 1e-14 * Math.Abs(violation));
        if (!IsSound(place) && tableau.TryAbsorb(position, violation)) return Step.Done;
        if (place < 0)
        {
            RaySign = Math.Sign(violation);
            if (RayIsProof(leaving, leastPivot, out double noise)) return Step.Infeasible;
            if (!tableau.IsFresh) return Step.Suspect;
            if (Math.Abs(violation) <= noise + 2 * tableau.PrimalTolerance) return Tolerate(position);
            tableau.Matrix.Price(tableau.InverseRow, tableau.PivotRow);
            place = ratioTest.Choose(violation, LeastPivotOfLastResort, 2 * noise);
            if (place < 0) return Trouble();
        }
        if (IsSound(place)) return CheckAndPivot(position, place, toUpper);

        // Other rows go first, and may make this one feasible or give it a better pivot.
        bool wasPostponed = estimate >= 2 * weight;
        if (wasPostponed && tableau.Factors.Updates == 0) return CheckAndPivot(position, place, toUpper);
        tableau.Weights[position] = wasPostponed ? estimate : Postponement * weight;
        return wasPostponed ? Step.Suspect : Step.Done;
    }

    private bool IsSound(int place) => place >= 0 && Math.Abs(tableau.PivotRow.Values[place]) >= SmallPivot;

    /// <summary>The pivot column gives the pivot a second time, which tests the factors.</summary>
    private Step CheckAndPivot(int position, int place, bool toUpper)
    {
        int entering = tableau.PivotRow.Indices[place];
        double pivot = tableau.PivotRow.Values[place];
        tableau.ComputePivotColumn(entering);
        double error = Math.Abs(tableau.PivotColumn.Values[position] / pivot - 1);
        if (!(error <= 1e-7))
        {
            if (tableau.Factors.Updates < 10) tableau.RaisePivotThreshold();
            if (tableau.Factors.Updates > 0) return Step.Suspect;
            if (!(error <= 1e-2)) return Trouble();
        }
        Pivot(position, entering, pivot, toUpper);
        return IsSound(place) ? Step.Done : Step.Suspect;
    }

    private void Pivot(int position, int entering, double pivot, bool toUpper)
    {
        for (int k = 0; k < ratioTest.Flips; k++)
        {
            int variable = ratioTest.FlippedVariable(k);
            tableau.Flip(variable, upwards: tableau.Direction[variable] > 0);
        }
        tableau.FollowMoves();

        // A reduced cost on the wrong side of 0 would make the step go backwards.
        double reduced = tableau.Reduced[entering];
        bool backwards = toUpper ? reduced * pivot < 0 : reduced * pivot > 0;
        if (Math.Abs(reduced) < 1e-13) tableau.Reduced[entering] = 0;
        else if (backwards) tableau.Shift(entering, -reduced);
        tableau.Pivot(position, entering, pivot, toUpper);
        pivotsUnchecked++;

        bool degenerate = backwards || Math.Abs(reduced) < 0.1 * tableau.DualTolerance;
        degeneratePivots = degenerate ? degeneratePivots + 1 : 0;
        if (degeneratePivots < Stall) return;
        degeneratePivots = 0;
        tableau.PerturbCosts(slacksToo: perturbations++ > 0);
    }

    /// <summary>
    /// Whether the inverse row combines the rows into one that no point within the bounds satisfies. The test reads
    /// only the matrix and the bounds, so errors in the factors and the values cannot mislead it.
    /// </summary>
    private bool RayIsProof(int leaving, double leastPivot, out double noise)
    {
        var row = tableau.PivotRow;
        tableau.Matrix.Price(tableau.InverseRow, row, activeOnly: false);
        double least = 0, magnitude = 0;
        for (int k = 0; k < row.Count; k++)
        {
            int variable = row.Indices.At(k);
            double alpha = -RaySign * row.Values.At(k);
            double bound = alpha > 0 ? tableau.Lower.At(variable) : tableau.Upper.At(variable);
            bool staysBasic = tableau.Position.At(variable) >= 0 && variable != leaving;
            bool isRounding = staysBasic || Math.Abs(alpha) <= leastPivot;
            if (isRounding && Math.Abs(bound) > Tableau.Remote) bound = tableau.Value.At(variable);
            least += alpha * bound;
            magnitude += Math.Abs(alpha * (double.IsInfinity(bound) ? tableau.Value.At(variable) : bound));
        }
        effort.Ticks += 3L * row.Count;
        noise = 1e-13 * magnitude;
        return least > noise + 0.5 * tableau.PrimalTolerance;
    }

    /// <summary>Passes over a violation that is no more than the rounding error of its terms.</summary>
    private Step Tolerate(int position)
    {
        tableau.Violations[position] = 0;
        return Step.Done;
    }

    private Step Trouble()
    {
        tableau.Troubles++;
        tableau.PerturbCosts(slacksToo: true);
        return Step.Suspect;
    }
}
