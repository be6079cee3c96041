using System.Numerics;
using System.Runtime.InteropServices;

namespace Isomer.Constraints;

internal enum SimplexStatus
{
    /// <summary>The values are within their bounds, and as good as was found.</summary>
    Feasible,
    Infeasible,
    GaveUp,
}

/// <summary>
/// The simplex method on a dense tableau, for bounds that keep changing (Dutertre and de Moura 2006). The variables are the
/// columns and then the rows' sums. It is not exact: what it finds is advice, or a proof still to be checked.
/// </summary>
internal sealed class Simplex
{
    private const double Noise = 1e-11, SmallestPivot = 1e-9, Precision = 1e-13;
    private const int PivotsPerVariable = 4, PivotsBetweenRebuilds = 2000;

    private readonly (int Column, double Coefficient)[][] rows;
    private readonly int width, objective;

    // Each basic variable is a combination of the others, and the last row is the cost.
    private readonly double[][] tableau;
    private readonly int[] basic, nonbasic;
    private readonly double[] magnitudes;
    private int pivots;

    /// <param name="width">The number of columns.</param>
    /// <param name="rows">The terms of each row.</param>
    /// <param name="objective">The column to minimise, or -1.</param>
    public Simplex(int width, (int Column, double Coefficient)[][] rows, int objective)
    {
        (this.width, this.rows, this.objective) = (width, rows, objective);
        (Lower, Upper, Values) = (new double[width + rows.Length], new double[width + rows.Length], new double[width + rows.Length]);
        (basic, nonbasic, magnitudes, Multipliers) =
            (new int[rows.Length], new int[width], new double[rows.Length], new double[rows.Length]);
        tableau = [.. Enumerable.Range(0, rows.Length + 1).Select(_ => new double[width])];
        Rebuild();
    }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public double[] Values { get; }

    /// <summary>
    /// A weight for each row. The rows' upper bounds, or for a negative weight their lower ones, add up to an inequality that
    /// the columns' bounds contradict or, if the problem is feasible, that bounds the objective.
    /// </summary>
    public double[] Multipliers { get; }

    public long Work { get; private set; }

    private double[] Costs => tableau[^1];

    public SimplexStatus Solve()
    {
        if (pivots > PivotsBetweenRebuilds + (PivotsPerVariable * Values.Length)) Rebuild();
        foreach (int variable in nonbasic) Values[variable] = Math.Max(Lower[variable], Math.Min(Values[variable], Upper[variable]));
        ComputeBasics();
        for (int step = 0; step < PivotsPerVariable * Values.Length; step++)
        {
            // Bland's rule is slow, but does not cycle.
            bool isCareful = step > Values.Length;
            if (FindViolatedRow(isCareful) is not (var row and >= 0))
            {
                if (Improve(isCareful)) continue;
                SetMultipliers(Costs, 1);
                return SimplexStatus.Feasible;
            }
            int leaving = basic[row], sign = Values[leaving] > Upper[leaving] ? 1 : -1;
            if (FindRepair(row, sign, isCareful) is not (var column and >= 0))
            {
                SetMultipliers(tableau[row], sign);
                if (leaving >= width) Multipliers[leaving - width] = sign;
                return SimplexStatus.Infeasible;
            }
            Pivot(row, column, sign > 0 ? Upper[leaving] : Lower[leaving]);
        }
        Rebuild();
        return SimplexStatus.GaveUp;
    }

    /// <summary>Returns to the first basis, which sheds the rounding errors that pivots have piled up.</summary>
    private void Rebuild()
    {
        foreach (double[] line in tableau) Array.Clear(line);
        for (int row = 0; row < rows.Length; row++)
        {
            basic[row] = width + row;
            foreach (var (column, coefficient) in rows[row]) tableau[row][column] += coefficient;
        }
        for (int column = 0; column < width; column++) (nonbasic[column], Costs[column]) = (column, column == objective ? 1 : 0);
        Array.Clear(Values);
        pivots = 0;
    }

    /// <summary>What cancels to noise becomes zero, which keeps the tableau sparse and its pivots sound.</summary>
    private static void AddMultiple(double[] target, double[] source, double factor)
    {
        var targets = MemoryMarshal.Cast<double, Vector<double>>(target.AsSpan());
        var sources = MemoryMarshal.Cast<double, Vector<double>>(source.AsSpan());
        for (int i = 0; i < targets.Length; i++)
        {
            var sum = targets[i] + (sources[i] * factor);
            targets[i] = sum & Vector.AsVectorDouble(Vector.GreaterThan(Vector.Abs(sum), Vector.Abs(targets[i]) * Noise));
        }
        for (int i = targets.Length * Vector<double>.Count; i < target.Length; i++)
            target[i] = target[i] + (source[i] * factor) is var sum && Math.Abs(sum) > Math.Abs(target[i]) * Noise ? sum : 0;
    }

    private void ComputeBasics()
    {
        for (int row = 0; row < rows.Length; row++)
        {
            double sum = 0, magnitude = 1;
            double[] line = tableau[row];
            for (int column = 0; column < line.Length; column++)
            {
                double term = line[column] * Values[nonbasic[column]];
                (sum, magnitude) = (sum + term, magnitude + Math.Abs(term));
            }
            (Values[basic[row]], magnitudes[row]) = (sum, magnitude);
        }
        Work += (long)rows.Length * (width + 4) / 8;
    }

    private bool CanMove(int column, double direction) =>
        direction > 0 ? Values[nonbasic[column]] < Upper[nonbasic[column]] : Values[nonbasic[column]] > Lower[nonbasic[column]];

    private int FindViolatedRow(bool isCareful)
    {
        var (worst, largest) = (-1, 0.0);
        for (int row = 0; row < rows.Length; row++)
        {
            int variable = basic[row];
            double violation = Math.Max(Values[variable] - Upper[variable], Lower[variable] - Values[variable]);
            if (violation > Precision * magnitudes[row] && (isCareful ? worst < 0 || variable < basic[worst] : violation > largest))
                (worst, largest) = (row, violation);
        }
        Work += rows.Length / 2;
        return worst;
    }

    /// <summary>The column that brings a basic variable down, or for a negative sign up, at the least cost.</summary>
    private int FindRepair(int row, int sign, bool isCareful)
    {
        var (best, cheapest) = (-1, double.PositiveInfinity);
        for (int column = 0; column < width; column++)
        {
            double effect = tableau[row][column];
            if (Math.Abs(effect) < SmallestPivot || !CanMove(column, -sign * effect)) continue;
            double price = isCareful ? nonbasic[column] : (Math.Abs(Costs[column]) + 1e-7) / Math.Abs(effect);
            if (price < cheapest) (best, cheapest) = (column, price);
        }
        return best;
    }

    /// <summary>Takes one step of the primal method; false if there is none, or it has no end.</summary>
    private bool Improve(bool isCareful)
    {
        int entering = -1;
        for (int column = 0; column < width; column++)
        {
            if (Math.Abs(Costs[column]) < Noise || !CanMove(column, -Costs[column])) continue;
            if (entering < 0 || (isCareful ? nonbasic[column] < nonbasic[entering] : Math.Abs(Costs[column]) > Math.Abs(Costs[entering])))
                entering = column;
        }
        if (entering < 0) return false;

        int direction = -Math.Sign(Costs[entering]), variable = nonbasic[entering], blocking = -1;
        double end = direction > 0 ? Upper[variable] : Lower[variable], room = Math.Abs(end - Values[variable]);
        for (int row = 0; row < rows.Length; row++)
        {
            double effect = direction * tableau[row][entering];
            if (Math.Abs(effect) < SmallestPivot) continue;
            double bound = effect > 0 ? Upper[basic[row]] : Lower[basic[row]], reach = Math.Max(0, (bound - Values[basic[row]]) / effect);
            bool winsTie = reach == room && blocking >= 0
                && (isCareful ? basic[row] < basic[blocking] : Math.Abs(effect) > Math.Abs(tableau[blocking][entering]));
            if (reach < room || winsTie) (blocking, room, end) = (row, reach, bound);
        }
        if (!double.IsFinite(room)) return false;
        if (blocking >= 0)
        {
            Pivot(blocking, entering, end);
            return true;
        }
        Shift(entering, end - Values[variable]);
        Values[variable] = end;
        return true;
    }

    private void Shift(int column, double change)
    {
        Values[nonbasic[column]] += change;
        for (int row = 0; row < rows.Length; row++)
        {
            Values[basic[row]] += tableau[row][column] * change;
            magnitudes[row] += Math.Abs(tableau[row][column] * change);
        }
        Work += rows.Length;
    }

    /// <summary>Moves a row's variable to a value by way of a column's, and exchanges the two.</summary>
    private void Pivot(int row, int column, double value)
    {
        double[] line = tableau[row];
        double pivot = line[column];
        Shift(column, (value - Values[basic[row]]) / pivot);
        Values[basic[row]] = value;
        (basic[row], nonbasic[column], magnitudes[row]) = (nonbasic[column], basic[row], 1 + (magnitudes[row] / Math.Abs(pivot)));
        line[column] = -1;
        for (int i = 0; i < line.Length; i++) line[i] /= -pivot;
        foreach (double[] other in tableau)
        {
            if (other == line || other[column] is not (var factor and not 0)) continue;
            other[column] = 0;
            AddMultiple(other, line, factor);
            Work += 1 + (width / 12);
        }
        pivots++;
    }

    private void SetMultipliers(double[] line, int sign)
    {
        Array.Clear(Multipliers);
        for (int column = 0; column < width; column++)
            if (nonbasic[column] >= width) Multipliers[nonbasic[column] - width] = -sign * line[column];
    }
}
