using Isomer.Lp.Simplex;

namespace Isomer.Benchmarks.Lp;

internal sealed record MpsColumn(double Lower, double Upper, double Cost, bool IsInteger);

internal sealed record MpsRow(int[] Columns, double[] Coefficients, double Lower, double Upper);

/// <summary>
/// A mixed-integer program: minimise the offset plus the columns' costs. Missing bounds are infinities.
/// </summary>
internal sealed record MpsModel(MpsColumn[] Columns, MpsRow[] Rows, double Offset)
{
    /// <summary>The linear relaxation, without the offset.</summary>
    public LinearProgram Relax()
    {
        var program = new LinearProgram();
        foreach (var column in Columns) program.AddColumn(column.Lower, column.Upper, column.Cost);
        foreach (var row in Rows) program.AddRow(row.Columns, row.Coefficients, row.Lower, row.Upper);
        return program;
    }
}
