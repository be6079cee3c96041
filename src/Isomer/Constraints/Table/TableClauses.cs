using System.Runtime.InteropServices;
using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>
/// Posts a table as clauses on which unit propagation is domain consistent: a row implies its values, and a value needs
/// one of its rows. Where possible, the literals of a column serve as those of the rows, or several rows share one.
/// </summary>
internal sealed class TableClauses
{
    private readonly Kernel kernel;
    private readonly Lit[][] columns;
    private readonly int arity;
    private readonly int rowCount;

    // Row after row, the position of each cell's value in its column.
    private readonly List<int> positions = [];

    private TableClauses(Kernel kernel, View[] operands, long[] cells)
    {
        this.kernel = kernel;
        arity = operands.Length;
        var encoded = Array.ConvertAll(operands, kernel.Store.Encode);
        columns = Array.ConvertAll(encoded, column => Array.ConvertAll(column, entry => entry.Literal));
        long[][] values = Array.ConvertAll(encoded, column => Array.ConvertAll(column, entry => entry.Value));
        for (int start = 0; start < cells.Length; start += arity)
        {
            int rowStart = positions.Count;
            for (int column = 0; column < arity; column++)
                positions.Add(Array.BinarySearch(values[column], cells[start + column]));
            bool hasLostValue = positions.FindIndex(rowStart, position => position < 0) >= 0;
            if (hasLostValue) positions.RemoveRange(rowStart, arity);
        }
        rowCount = positions.Count / arity;
    }

    private IEnumerable<int> Rows => Enumerable.Range(0, rowCount);

    public static void Post(Kernel kernel, View[] operands, long[] cells) =>
        new TableClauses(kernel, operands, cells).Post();

    private int PositionAt(int row, int column) => positions[(row * arity) + column];

    private Lit LiteralAt(int row, int column) => columns[column][PositionAt(row, column)];

    private void Post()
    {
        if (arity == 2)
        {
            for (int column = 0; column < 2; column++) PostSupports(column, row => LiteralAt(row, 1 - column));
            return;
        }
        int key = Enumerable.Range(0, arity).FirstOrDefault(IsKey, -1);
        var (merged, groups) = GroupRows(mayMerge: key < 0 && arity == 3);
        var literalOfRow = new Lit[rowCount];
        foreach (var rows in groups)
        {
            var literal = key >= 0 ? LiteralAt(rows[0], key) : NewRowLiteral();
            foreach (int row in rows) literalOfRow[row] = literal;
            for (int column = 0; column < arity; column++)
            {
                if (column == merged) kernel.AddClause([!literal, .. rows.Select(row => LiteralAt(row, merged))]);
                else if (column != key) kernel.AddClause(!literal, LiteralAt(rows[0], column));
            }
        }
        for (int column = 0; column < arity; column++) PostSupports(column, row => literalOfRow[row]);
    }

    /// <summary>The rows that share a literal, and the one column in which those differ, or -1.</summary>
    private (int Column, List<List<int>> Groups) GroupRows(bool mayMerge)
    {
        if (!mayMerge) return (-1, [.. Rows.Select(row => new List<int> { row })]);
        var choices = Enumerable.Range(0, arity).Select(column => (column, Groups: GroupApartFrom(column)));
        return choices.MinBy(choice => choice.Groups.Count);
    }

    /// <summary>Whether a column's value tells the row, so that its literals can serve as those of the rows.</summary>
    private bool IsKey(int column) =>
        rowCount <= columns[column].Length && Rows.DistinctBy(row => PositionAt(row, column)).Count() == rowCount;

    /// <summary>
    /// The rows of three cells that differ only in one column, such as the letters between two states.
    /// </summary>
    private List<List<int>> GroupApartFrom(int column)
    {
        Dictionary<long, List<int>> groups = [];
        int second = (column + 1) % 3;
        int third = (column + 2) % 3;
        for (int row = 0; row < rowCount; row++)
        {
            long others = ((long)PositionAt(row, second) * columns[third].Length) + PositionAt(row, third);
            ref var group = ref CollectionsMarshal.GetValueRefOrAddDefault(groups, others, out _);
            group ??= [];
            group.Add(row);
        }
        return [.. groups.Values];
    }

    private Lit NewRowLiteral()
    {
        var literal = kernel.Store.NewLiteral();
        // Deciding against one row at a time would get nowhere.
        kernel.Activity.Bar(literal);
        return literal;
    }

    private void PostSupports(int column, Func<int, Lit> supportOf)
    {
        var clauses = Array.ConvertAll(columns[column], literal => new List<Lit> { !literal });
        for (int row = 0; row < rowCount; row++) clauses[PositionAt(row, column)].Add(supportOf(row));
        foreach (var clause in clauses) kernel.AddClause(CollectionsMarshal.AsSpan(clause));
    }
}
