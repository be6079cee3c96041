using System.Runtime.InteropServices;
using Isomer.Engine;

namespace Isomer.Propagators.Posting;

/// <summary>
/// Posts a table as clauses on which unit propagation is domain consistent: a row implies its values, and a value needs one
/// of its rows. Where possible, the literals of a column serve as those of the rows.
/// </summary>
internal static class TableClauses
{
    public static void Post(Kernel kernel, View[] operands, long[] cells)
    {
        var store = kernel.Store;
        int arity = operands.Length;
        var columns = Array.ConvertAll(operands, operand => new Column(store.Encode(operand)));
        List<int> rows = [];
        for (int start = 0; start < cells.Length; start += arity)
        {
            for (int i = 0; i < arity; i++) rows.Add(Array.BinarySearch(columns[i].Values, cells[start + i]));
            if (rows.FindIndex(rows.Count - arity, index => index < 0) >= 0) rows.RemoveRange(rows.Count - arity, arity);
        }
        int rowCount = rows.Count / arity;
        Lit LiteralAt(int row, int column) => columns[column].Literals[rows[(row * arity) + column]];

        if (arity == 2)
        {
            for (int column = 0; column < 2; column++) PostSupports(column, row => LiteralAt(row, 1 - column));
            return;
        }
        int key = Enumerable.Range(0, arity).FirstOrDefault(column => IsKey(column), -1);
        Lit[] rowLiterals = [.. Enumerable.Range(0, rowCount).Select(row => key >= 0 ? LiteralAt(row, key) : store.NewLiteral())];
        // Deciding against one row at a time would get nowhere.
        if (key < 0) Array.ForEach(rowLiterals, kernel.Activity.Bar);
        for (int column = 0; column < arity; column++)
        {
            for (int row = 0; row < rowCount && column != key; row++) kernel.AddClause(!rowLiterals[row], LiteralAt(row, column));
            PostSupports(column, row => rowLiterals[row]);
        }

        bool IsKey(int column) => rowCount <= columns[column].Values.Length
            && Enumerable.Range(0, rowCount).DistinctBy(row => rows[(row * arity) + column]).Count() == rowCount;

        void PostSupports(int column, Func<int, Lit> supportOf)
        {
            var clauses = Array.ConvertAll(columns[column].Literals, literal => new List<Lit> { !literal });
            for (int row = 0; row < rowCount; row++) clauses[rows[(row * arity) + column]].Add(supportOf(row));
            foreach (var clause in clauses) kernel.AddClause(CollectionsMarshal.AsSpan(clause));
        }
    }

    private sealed class Column((long Value, Lit Literal)[] encoded)
    {
        public long[] Values { get; } = Array.ConvertAll(encoded, entry => entry.Value);

        public Lit[] Literals { get; } = Array.ConvertAll(encoded, entry => entry.Literal);
    }
}
