using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>The convex hull of a table: one of its rows is chosen, and each operand has that row's value.</summary>
internal static class TableRows
{
    // Unless a column tells the rows apart, each needs a column of the relaxation to itself.
    private const int MostAuxiliaryRows = 400;

    // A variable with more values is tied to the rows as a number, unless something else has asked for its indicators.
    private const int MostValuesTiedSingly = 12;

    public static void Add(Table table, RelaxationBuilder lp)
    {
        int key = Enumerable.Range(0, table.Operands.Length).FirstOrDefault(column => IsKey(table, column, lp), -1);
        if (key < 0 && table.RowCount > MostAuxiliaryRows) return;
        var choices = new RowGuard[table.RowCount];
        for (int row = 0; row < choices.Length; row++)
            choices[row] = key < 0
                ? new(lp.NewAuxiliary(), 1)
                : lp.IndicatorOf(table.Operands[key].EqualTo(table.Row(row)[key]));
        if (key < 0) lp.Equal(choices.Aggregate(lp.Sum(), (count, choice) => count.Plus(choice)), 1);

        foreach (int column in Enumerable.Range(0, table.Operands.Length).Where(column => column != key))
            lp.Defer(() => Tie(table, column, choices, mayEncode: key < 0, lp));
    }

    private static bool IsKey(Table table, int column, RelaxationBuilder lp)
    {
        var x = table.Operands[column];
        if (!lp.IsEncodable(x) || table.RowCount > lp.Model.Domains[x.Variable].Count) return false;
        HashSet<long> seen = [];
        return Enumerable.Range(0, table.RowCount).All(row => seen.Add(table.Row(row)[column]));
    }

    private static void Tie(Table table, int column, RowGuard[] choices, bool mayEncode, RelaxationBuilder lp)
    {
        var x = table.Operands[column];
        if (x.IsConstant || lp.IsFull) return;
        bool isSmall = mayEncode && lp.Model.Domains[x.Variable].Count <= MostValuesTiedSingly;
        var total = lp.Sum();
        Dictionary<long, Expression> balances = [];
        for (int row = 0; row < choices.Length; row++)
        {
            long value = table.Row(row)[column];
            total.Plus(choices[row], lp.NumberOf(x, value));
            if (!isSmall && !lp.HasIndicator(x.EqualTo(value))) continue;
            if (!balances.TryGetValue(value, out var balance))
                balances[value] = balance = lp.Sum().Plus(x.EqualTo(value), -1);
            balance.Plus(choices[row]);
        }
        foreach (var balance in balances.Values) lp.Equal(balance, 0, RowKind.Lazy);
        if (balances.Count < lp.Model.Domains[x.Variable].Count) lp.Define(x, total);
    }
}
