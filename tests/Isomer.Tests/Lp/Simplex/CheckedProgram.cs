using Isomer.Lp.Simplex;

namespace Isomer.Tests.Lp.Simplex;

/// <summary>
/// A linear program beside a plain copy of its data, against which each answer's certificate is checked.
/// </summary>
internal sealed class CheckedProgram
{
    private const double Tolerance = 1e-6;

    public LinearProgram Program { get; } = new();

    public List<Column> Columns { get; } = [];

    public List<Row> Rows { get; } = [];

    public void Add(Column column)
    {
        Assert.AreEqual(Columns.Count, Program.AddColumn(column.Lower, column.Upper, column.Cost));
        Columns.Add(column);
    }

    public void Add(Row row)
    {
        Assert.AreEqual(Rows.Count, Program.AddRow(row.Columns, row.Coefficients, row.Lower, row.Upper));
        Rows.Add(row);
    }

    public void SetBounds(int column, double lower, double upper)
    {
        Columns[column] = Columns[column] with { Lower = lower, Upper = upper };
        Program.SetBounds(column, lower, upper);
    }

    public void SetRowBounds(int row, double lower, double upper)
    {
        Rows[row] = Rows[row] with { Lower = lower, Upper = upper };
        Program.SetRowBounds(row, lower, upper);
    }

    public void SetCost(int column, double cost)
    {
        Columns[column] = Columns[column] with { Cost = cost };
        Program.SetCost(column, cost);
    }

    public void RemoveRows(int[] rows)
    {
        Program.RemoveRows(rows);
        foreach (int row in rows.OrderDescending()) Rows.RemoveAt(row);
    }

    public CheckedProgram ColdCopy()
    {
        var copy = new CheckedProgram();
        foreach (var column in Columns) copy.Add(column);
        foreach (var row in Rows) copy.Add(row);
        return copy;
    }

    public LpStatus SolveAndCheck() => Check(Program.Solve());

    public LpStatus Check(LpStatus status)
    {
        switch (status)
        {
            case LpStatus.Optimal:
                CheckPoint(Tolerance);
                CheckDuals();
                break;
            case LpStatus.Infeasible:
                Assert.IsGreaterThan(0, Bound(Program.FarkasRay, costWeight: 0), "The Farkas ray proves nothing.");
                break;
            case LpStatus.Unbounded:
                CheckPoint(Tolerance);
                CheckPrimalRay();
                break;
            default:
                Assert.Fail($"The solve ended with {status}.");
                break;
        }
        return status;
    }

    public void CheckPoint(double tolerance)
    {
        for (int j = 0; j < Columns.Count; j++)
        {
            double value = Program.Value(j);
            CheckRange(value, Columns[j].Lower, Columns[j].Upper, tolerance * (1 + Math.Abs(value)));
        }
        foreach (var (i, row) in Rows.Index())
        {
            double[] terms = row.Terms(Program.Value);
            double slack = tolerance * (1 + terms.Sum(Math.Abs));
            CheckRange(terms.Sum(), row.Lower, row.Upper, slack);
            Assert.AreEqual(terms.Sum(), Program.RowActivity(i), slack);
        }
    }

    /// <summary>The lower bound on a multiple of the cost that some multipliers prove.</summary>
    public double Bound(ReadOnlySpan<Entry> multipliers, double costWeight = 1)
    {
        double bound = 0;
        foreach (var (row, y) in multipliers) bound += Least(y, Rows[row].Lower, Rows[row].Upper);
        foreach (var (column, sum) in Columns.Zip(Combine(multipliers)))
        {
            bound += Least(costWeight * column.Cost - sum, column.Lower, column.Upper);
        }
        return bound;
    }

    /// <summary>Aᵀy.</summary>
    public double[] Combine(ReadOnlySpan<Entry> multipliers)
    {
        double[] sums = new double[Columns.Count];
        foreach (var (row, y) in multipliers)
        {
            foreach (var (j, a) in Rows[row].Columns.Zip(Rows[row].Coefficients)) sums[j] += y * a;
        }
        return sums;
    }

    private void CheckDuals()
    {
        double objective = Columns.Select((column, j) => column.Cost * Program.Value(j)).Sum();
        double slack = Tolerance * (1 + Math.Abs(objective));
        Assert.AreEqual(objective, Program.Objective, slack);
        Assert.AreEqual(objective, Bound(Program.Duals()), slack, "The duals do not prove the optimum.");
        double[] sums = Combine(Program.Duals());
        for (int j = 0; j < Columns.Count; j++)
        {
            Assert.AreEqual(Columns[j].Cost - sums[j], Program.ReducedCost(j), Tolerance);
            if (Program.IsBasic(j)) Assert.AreEqual(0, Program.ReducedCost(j), 1e-7);
        }
    }

    private void CheckPrimalRay()
    {
        double[] ray = new double[Columns.Count];
        foreach (var (column, rate) in Program.PrimalRay) ray[column] = rate;
        Assert.IsLessThan(-1e-9, Columns.Select((column, j) => column.Cost * ray[j]).Sum());
        foreach (var (column, rate) in Columns.Zip(ray)) CheckDirection(rate, column.Lower, column.Upper);
        foreach (var row in Rows) CheckDirection(row.Terms(j => ray[j]).Sum(), row.Lower, row.Upper);
    }

    private static void CheckDirection(double rate, double lower, double upper) =>
        CheckRange(rate, double.IsFinite(lower) ? 0 : lower, double.IsFinite(upper) ? 0 : upper, Tolerance);

    private static void CheckRange(double value, double lower, double upper, double slack)
    {
        if (!(value >= lower - slack && value <= upper + slack)) Assert.Fail($"{value} is outside {lower}..{upper}.");
    }

    private static double Least(double factor, double lower, double upper)
    {
        double bound = factor > 0 ? lower : upper;
        return double.IsInfinity(bound) && Math.Abs(factor) < Tolerance ? 0 : factor * bound;
    }

    public sealed record Column(double Lower, double Upper, double Cost);

    public sealed record Row(int[] Columns, double[] Coefficients, double Lower, double Upper)
    {
        public double[] Terms(Func<int, double> value) => [.. Columns.Zip(Coefficients, (j, a) => a * value(j))];
    }
}
