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
        var positions = columns.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        int[] columnOf = Array.ConvertAll(operands, operand => positions.GetValueOrDefault(operand.Variable, -1));
        List<long> cells = [];
        long[] tuple = new long[columns.Length];
        int rows = 0;
        for (int row = 0; row < table.RowCount; row++)
        {
            if (!TryRestate(variables, table.Row(row), operands, columnOf, tuple)) continue;
            cells.AddRange(tuple);
            rows++;
        }
        if (rows == 0) return new Clause();
        for (int column = 0; column < columns.Length; column++)
        {
            var supported = Enumerable.Range(0, rows).Select(row => cells[(row * columns.Length) + column]);
            variables.Restrict(Affine.Of(columns[column]), IntSet.Of(supported));
        }
        if (columns.Length <= 1) return null;
        if (columns is [var x, var y] && AsLine(x, y, cells) is { } line) return line;
        long[] keptCells = cells.SequenceEqual(table.Cells) ? table.Cells : [.. cells];
        return new Table(Array.ConvertAll(columns, Affine.Of), keptCells);
    }

    protected override void Evaluate(Table table, EvaluatorBuilder gates) => TableGates.Add(table, gates);

    protected override void Relax(Table table, RelaxationBuilder lp) => TableRows.Add(table, lp);

    protected override void Post(Table table, Poster poster) =>
        TableClauses.Post(poster.Kernel, poster.Encoding.Views(table.Operands), table.Cells);

    protected override int? HashBody(Table table) => Sequences.Hash(table.Operands);

    protected override bool HaveSameBody(Table first, Table second) =>
        Sequences.AreEqual(first.Operands, second.Operands) && Sequences.AreEqual(first.Cells, second.Cells);

    /// <summary>
    /// Fills the tuple with the values that a row gives the variables; false if they cannot take them.
    /// </summary>
    private static bool TryRestate(
        Variables variables, ReadOnlySpan<long> row, Affine[] operands, int[] columnOf, long[] tuple)
    {
        for (int i = 0; i < row.Length; i++)
        {
            if (!variables.Contains(operands[i], row[i])) return false;
            if (columnOf[i] >= 0) tuple[columnOf[i]] = operands[i].EqualTo(row[i]).Value;
        }
        for (int i = 0; i < row.Length; i++)
            if (columnOf[i] >= 0 && operands[i].ValueAt(tuple[columnOf[i]]) != row[i]) return false;
        return true;
    }

    /// <summary>
    /// The equation of three or more pairs on a line on which one variable can be a view of the other.
    /// </summary>
    private static Linear? AsLine(int x, int y, List<long> cells)
    {
        if (cells.Count < 6) return null;
        long run = cells[2] - cells[0];
        long rise = cells[3] - cells[1];
        if (run == 0 || rise == 0) return null;
        long factor = IntMath.Gcd(run, rise);
        run /= factor;
        rise /= factor;
        if (Math.Min(Math.Abs(run), Math.Abs(rise)) > 1) return null;
        if (Math.Max(Math.Abs(run), Math.Abs(rise)) > int.MaxValue) return null;
        for (int start = 4; start < cells.Count; start += 2)
            if (LevelAt(start) != LevelAt(0)) return null;
        return new Linear([new(x, rise), new(y, -run)], Relation.Equal, LevelAt(0));

        Int128 LevelAt(int start) => Math.BigMul(rise, cells[start]) - Math.BigMul(run, cells[start + 1]);
    }
}
