namespace Isomer.Lp.Simplex;

/// <summary>
/// The bound-flipping ratio test with Harris's tolerances (Koberstein, 2005). The dual step passes the breakpoints of
/// boxed variables, which flip, for as long as the leaving variable stays infeasible. Breakpoints that the tolerance
/// cannot tell apart form a group, and the largest pivot of a late group enters.
/// </summary>
internal sealed class DualRatioTest(Tableau tableau, Effort effort)
{
    private Breakpoint[] breakpoints = [];
    private int[] groupEnds = [];
    private int groups;
    private double tolerance;

    /// <summary>How many variables flip if the pivot is made.</summary>
    public int Flips { get; private set; }

    public int FlippedVariable(int index) => tableau.PivotRow.Indices.At(breakpoints.At(index).Place);

    /// <summary>
    /// The place of the entering variable in the pivot row, or -1 if all flips together leave the row violated. The
    /// violation is positive above the upper bound, and negative below the lower.
    /// </summary>
    public int Choose(double violation, double leastPivot)
    {
        tolerance = 0.5 * tableau.DualTolerance;
        int count = Collect(Math.Sign(violation), leastPivot);
        if (count == 0) return -1;
        double slope = Math.Abs(violation);
        count = Narrow(count, slope);
        double remaining = Group(count, slope);
        return remaining > tableau.PrimalTolerance ? -1 : ChooseFromGroups();
    }

    private int Collect(double sign, double leastPivot)
    {
        var row = tableau.PivotRow;
        Arrays.Reserve(ref breakpoints, row.Count + 1);
        Arrays.Reserve(ref groupEnds, row.Count + 1);
        var found = breakpoints;
        int[] variables = row.Indices;
        double[] alphas = row.Values, reduced = tableau.Reduced;
        sbyte[] directions = tableau.Direction;
        int count = 0;
        for (int k = 0, end = row.Count; k < end; k++)
        {
            int variable = variables.At(k), side = directions.At(variable);
            double alpha = sign * alphas.At(k);
            if (side == Tableau.Free) side = alpha > 0 ? 1 : -1;
            double direction = side;
            ref var point = ref found.At(count);
            point.Place = k;
            point.Pivot = direction * alpha;
            point.Room = direction * reduced.At(variable);
            count += direction * alpha > leastPivot ? 1 : 0;
        }
        effort.Ticks += 30 + 2L * row.Count;
        return count;
    }

    /// <summary>Brings forward the breakpoints within a step that grows until it is surely long enough.</summary>
    private int Narrow(int count, double slope)
    {
        double step = LongestStep(0, count);
        int taken = 0;
        while (true)
        {
            taken = Take(taken, count, step, ref slope);
            if (slope <= 0 || taken == count) return taken;
            step = Math.Max(8 * step, 2 * LongestStep(taken, count));
        }
    }

    /// <summary>Sorts breakpoints into groups until the slope is used up, and returns what is left of it.</summary>
    private double Group(int count, double slope)
    {
        groups = 0;
        for (int taken = 0; taken < count && slope > 0;)
        {
            taken = Take(taken, count, LongestStep(taken, count), ref slope);
            groupEnds[groups++] = taken;
        }
        return slope;
    }

    /// <summary>The longest step that leaves these reduced costs within the tolerance.</summary>
    private double LongestStep(int start, int end)
    {
        double step = double.MaxValue, margin = tolerance;
        foreach (ref var point in breakpoints.AsSpan(start, end - start))
        {
            double room = point.Room + margin;
            if (room < step * point.Pivot) step = room / point.Pivot;
        }
        effort.Ticks += 10 + end - start;
        // The excess makes sure that the breakpoint that sets the step lies within it, despite rounding.
        return Math.Max(step, 0) * (1 + 1e-14);
    }

    private int Take(int start, int end, double step, ref double slope)
    {
        var points = breakpoints;
        int taken = start;
        for (int k = start; k < end; k++)
        {
            ref var point = ref points.At(k);
            if (point.Room > step * point.Pivot) continue;
            int variable = tableau.PivotRow.Indices.At(point.Place);
            slope -= point.Pivot * (tableau.Upper.At(variable) - tableau.Lower.At(variable));
            (point, points.At(taken)) = (points.At(taken), point);
            taken++;
        }
        effort.Ticks += 10 + end - start + 6L * (taken - start);
        // Only a reduced cost that has overflowed can be out of every step's reach.
        return Math.Max(taken, start + 1);
    }

    private int ChooseFromGroups()
    {
        double largest = 0;
        foreach (ref var point in breakpoints.AsSpan(0, groupEnds[groups - 1]))
        {
            largest = double.MaxNative(largest, point.Pivot);
        }
        double acceptable = Math.Min(0.1 * largest, 1);
        for (int group = groups - 1; ; group--)
        {
            int start = group == 0 ? 0 : groupEnds[group - 1], best = start;
            for (int k = start + 1; k < groupEnds[group]; k++)
            {
                if (breakpoints.At(k).Pivot > breakpoints.At(best).Pivot) best = k;
            }
            if (group > 0 && breakpoints[best].Pivot < acceptable) continue;
            Flips = start;
            return breakpoints[best].Place;
        }
    }

    /// <summary>A reduced cost that is <c>Room</c> away from 0, and approaches it at the rate <c>Pivot</c>.</summary>
    private struct Breakpoint
    {
        public int Place;
        public double Pivot;
        public double Room;
    }
}
