namespace Isomer.Lp.Simplex;

/// <summary>
/// The bound-flipping ratio test with Harris's tolerances (Koberstein, 2005). The dual step passes the breakpoints of
/// boxed variables, which flip, for as long as the leaving variable stays infeasible. Breakpoints that the tolerance
/// cannot tell apart form a group, and the largest pivot of a late group enters.
/// </summary>
internal sealed class DualRatioTest(Tableau tableau, Effort effort)
{
    private const int Block = 256;

    private readonly int[] filtered = new int[Block + 1];
    private Breakpoint[] breakpoints = [];
    private int[] groupEnds = [];
    private int groups;
    private double tolerance;

    /// <summary>How many variables flip if the pivot is made.</summary>
    public int Flips { get; private set; }

    public int FlippedVariable(int index) => breakpoints.At(index).Variable;

    /// <summary>
    /// The place of the entering variable in the pivot row, or -1 if all flips together leave the row violated by
    /// more than the noise. The violation is positive above the upper bound, and negative below the lower.
    /// </summary>
    public int Choose(double violation, double leastPivot, double noise)
    {
        tolerance = 0.5 * tableau.DualTolerance;
        int count = Collect(violation, leastPivot);
        if (count == 0) return -1;
        double slope = Math.Abs(violation);
        count = Narrow(count, slope);
        double remaining = Group(count, slope);
        return remaining > tableau.PrimalTolerance + noise ? -1 : ChooseFromGroups();
    }

    /// <summary>
    /// Gathers the breakpoints that the step might reach. One whose flip alone would use up the slope limits the step,
    /// so a cheap filter soon passes few entries of each block of a long row.
    /// </summary>
    private int Collect(double violation, double leastPivot)
    {
        var row = tableau.PivotRow;
        Arrays.Reserve(ref breakpoints, row.Count + 1);
        Arrays.Reserve(ref groupEnds, row.Count + 1);
        double sign = Math.Sign(violation), slope = Math.Abs(violation), limit = 1e150;
        int count = 0;
        for (int start = 0; start < row.Count;)
        {
            int end = Math.Min(row.Count, start + Math.Clamp(start, 16, Block)), before = count;
            count = AddBreakpoints(Filter(start, end, limit), sign, leastPivot, count);
            foreach (ref var point in breakpoints.AsSpan(before, count - before))
            {
                double room = double.MaxNative(point.Room, 0) + tolerance;
                if (room < limit * point.Pivot && Drop(point) >= slope) limit = room / point.Pivot;
            }
            start = end;
        }
        effort.Ticks += 30 + row.Count + 3L * count;
        return count;
    }

    /// <summary>
    /// The places in a part of the pivot row whose reduced cost a step of this length could bring to 0.
    /// </summary>
    private ReadOnlySpan<int> Filter(int start, int end, double step)
    {
        int[] variables = tableau.PivotRow.Indices, places = filtered;
        double[] alphas = tableau.PivotRow.Values, reduced = tableau.Reduced;
        double margin = 4 * tolerance;
        int count = 0;
        for (int k = start; k < end; k++)
        {
            places.At(count) = k;
            count += step * Math.Abs(alphas.At(k)) + margin > Math.Abs(reduced.At(variables.At(k))) ? 1 : 0;
        }
        effort.Ticks += 3L * count;
        return places.AsSpan(0, count);
    }

    private int AddBreakpoints(ReadOnlySpan<int> places, double sign, double leastPivot, int count)
    {
        var points = breakpoints;
        int[] variables = tableau.PivotRow.Indices;
        double[] alphas = tableau.PivotRow.Values, reduced = tableau.Reduced;
        sbyte[] directions = tableau.Direction;
        foreach (int place in places)
        {
            int variable = variables.At(place), side = directions.At(variable);
            double alpha = sign * alphas.At(place);
            if (side == Tableau.Free) side = alpha > 0 ? 1 : -1;
            double direction = side;
            ref var point = ref points.At(count);
            point.Place = place;
            point.Variable = variable;
            point.Pivot = direction * alpha;
            point.Room = direction * reduced.At(variable);
            count += direction * alpha > leastPivot ? 1 : 0;
        }
        return count;
    }

    /// <summary>How much of the slope a flip uses up, which is all of it if the variable is not boxed.</summary>
    private double Drop(in Breakpoint point)
    {
        double range = tableau.Upper.At(point.Variable) - tableau.Lower.At(point.Variable);
        return range <= Tableau.Remote ? point.Pivot * range : double.PositiveInfinity;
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
            slope -= Drop(point);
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
        public int Variable;
        public double Pivot;
        public double Room;
    }
}
