using static Isomer.Tests.Lp.Simplex.CheckedProgram;

namespace Isomer.Tests.Lp.Simplex;

/// <summary>Programs in small integers around a hidden point, which makes them degenerate and often feasible.</summary>
internal sealed class RandomPrograms(int seed)
{
    private const double Infinity = double.PositiveInfinity;

    private readonly List<int> point = [];

    public Random Random { get; } = new(seed);

    /// <summary>The share of rows that ignore the hidden point.</summary>
    public double Stray { get; init; } = 0.05;

    public bool Boxed { get; init; }

    public CheckedProgram Program(int columns, int rows)
    {
        var program = new CheckedProgram();
        for (int j = 0; j < columns; j++) program.Add(Column());
        for (int i = 0; i < rows; i++) program.Add(Row(program));
        return program;
    }

    public Column Column()
    {
        point.Add(Random.Next(-3, 4));
        var (lower, upper) = ColumnBounds(point.Count - 1);
        return new Column(lower, upper, Cost());
    }

    public double Cost() => Random.Next(3) == 0 ? 0 : Random.Next(-5, 6);

    public (double Lower, double Upper) ColumnBounds(int column) => Around(point[column], Boxed ? 0 : 0.25);

    /// <summary>A row may be empty, repeat a column, or be the sum of two others.</summary>
    public Row Row(CheckedProgram program)
    {
        int[] columns = [.. Enumerable.Range(0, Random.Next(8)).Select(_ => Random.Next(point.Count))];
        double[] coefficients = [.. columns.Select(_ => (double)Random.Next(-4, 5))];
        if (program.Rows.Count > 0 && Random.Next(10) == 0)
        {
            var first = program.Rows[Random.Next(program.Rows.Count)];
            var second = program.Rows[Random.Next(program.Rows.Count)];
            columns = [.. first.Columns, .. second.Columns];
            coefficients = [.. first.Coefficients, .. second.Coefficients];
        }
        var row = new Row(columns, coefficients, 0, 0);
        var (lower, upper) = RowBounds(row);
        return row with { Lower = lower, Upper = upper };
    }

    public (double Lower, double Upper) RowBounds(Row row)
    {
        double offset = Random.NextDouble() < Stray ? Random.Next(-9, 10) : 0;
        return Around(row.Terms(j => point[j]).Sum() + offset, 0.35);
    }

    /// <summary>An assignment problem with many equal costs, whose optimum is an integer.</summary>
    public CheckedProgram Assignment(int size, int costs)
    {
        var program = new CheckedProgram();
        for (int j = 0; j < size * size; j++) program.Add(new Column(0, 1, Random.Next(costs)));
        double[] ones = [.. Enumerable.Repeat(1.0, size)];
        for (int i = 0; i < size; i++)
        {
            program.Add(new Row([.. Enumerable.Range(i * size, size)], ones, 1, 1));
            program.Add(new Row([.. Enumerable.Range(0, size).Select(k => k * size + i)], ones, 1, 1));
        }
        return program;
    }

    private (double Lower, double Upper) Around(double value, double missing) =>
    (
        Random.NextDouble() < missing ? -Infinity : value - Random.Next(3),
        Random.NextDouble() < missing ? Infinity : value + Random.Next(3)
    );
}
