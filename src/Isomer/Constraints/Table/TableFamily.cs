using Isomer.Evaluation;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Tables of allowed rows.</summary>
internal sealed class TableFamily : Family<Table>
{
    /// <summary>Restates the table over the variables themselves, each once, and with only the possible rows.</summary>
    protected override Constraint? Simplify(Table table, Workspace workspace)
    {
        var variables = workspace.Variables;
        var operands = variables.Resolve(table.Operands);
        int[] columns = [.. operands.Where(x => !x.IsConstant).Select(x => x.Variable).Distinct()];
        var (cells, rows, supports) = workspace.Tables.Restate(table.Cells, operands, columns);
        if (rows == 0) return new Clause();
        foreach (var (variable, values) in columns.Zip(supports)) variables.Restrict(Affine.Of(variable), values);
        if (columns.Length <= 1) return null;
        if (columns is [var x, var y] && AsLine(x, y, cells) is { } line) return line;
        return new Table(Array.ConvertAll(columns, Affine.Of), cells);
    }

    protected override void Evaluate(Table table, EvaluatorBuilder gates) => TableGates.Add(table, gates);

    protected override void Relax(Table table, RelaxationBuilder lp) => TableRows.Add(table, lp);

    protected override void Post(Table table, Poster poster) => poster.Tables.Post(table);

    protected override int? HashBody(Table table) => Sequences.Hash(table.Operands);

    protected override bool HaveSameBody(Table first, Table second) =>
        Sequences.AreEqual(first.Operands, second.Operands) && Sequences.AreEqual(first.Cells, second.Cells);

    /// <summary>
    /// The equation of three or more pairs on a line on which one variable can be a view of the other.
    /// </summary>
    private static Linear? AsLine(int x, int y, long[] cells)
    {
        if (cells.Length < 6) return null;
        long run = cells[2] - cells[0];
        long rise = cells[3] - cells[1];
        if (run == 0 || rise == 0) return null;
        long factor = IntMath.Gcd(run, rise);
        run /= factor;
        rise /= factor;
        if (Math.Min(Math.Abs(run), Math.Abs(rise)) > 1) return null;
        if (Math.Max(Math.Abs(run), Math.Abs(rise)) > int.MaxValue) return null;
        for (int start = 4; start < cells.Length; start += 2)
            if (LevelAt(start) != LevelAt(0)) return null;
        return new Linear([new(x, rise), new(y, -run)], Relation.Equal, LevelAt(0));

        Int128 LevelAt(int start) => Math.BigMul(rise, cells[start]) - Math.BigMul(run, cells[start + 1]);
    }
}
