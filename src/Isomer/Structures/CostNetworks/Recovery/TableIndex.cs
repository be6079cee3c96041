using Isomer.Modeling;

namespace Isomer.Structures.CostNetworks;

/// <summary>Finds the row of a table from the values of all its operands, or of all but one.</summary>
internal sealed class TableIndex
{
    private const int MostEmptySlotsPerRow = 8;

    private readonly Table table;
    private readonly (int Column, long Min, long Span)[] key;

    // One more than the row of each key, in an array if the keys lie close enough together.
    private readonly int[]? dense;
    private readonly Dictionary<long, int>? sparse;

    private TableIndex(Table table, (int, long, long)[] key, long keyCount)
    {
        (this.table, this.key) = (table, key);
        if (keyCount <= MostEmptySlotsPerRow * (table.RowCount + 16L)) dense = new int[keyCount];
        else sparse = [];
    }

    /// <summary>Null if the keys do not fit a number, or if they fail to determine the column that is left out (-1 for none).</summary>
    public static TableIndex? Create(Table table, Model model, int output)
    {
        List<(int, long, long)> key = [];
        long keyCount = 1;
        foreach (var (column, operand) in table.Operands.Index().Where(entry => entry.Index != output))
        {
            if (!model.Domains[operand.Variable].IsBounded) return null;
            long span = model.Max(operand).Value - model.Min(operand).Value + 1;
            key.Add((column, model.Min(operand).Value, span));
            if ((keyCount = IntMath.SaturatingProduct(keyCount, span)) > Limits.Value) return null;
        }
        var index = new TableIndex(table, [.. key], keyCount);
        for (int row = 0; row < table.RowCount; row++)
            if (!index.TryAdd(row, output)) return null;
        return index;
    }

    /// <summary>The row that agrees with the variables' values, which lie in their domains; or -1.</summary>
    public int Find(long[] values)
    {
        long code = 0;
        foreach (var (column, min, span) in key) code = (code * span) + table.Operands[column].ValueIn(values) - min;
        return RowOf(code);
    }

    private int RowOf(long code) => (dense?[code] ?? sparse!.GetValueOrDefault(code)) - 1;

    private bool TryAdd(int row, int output)
    {
        var cells = table.Row(row);
        long code = 0;
        foreach (var (column, min, span) in key)
        {
            if (cells[column] < min || cells[column] > min + span - 1) return true;
            code = (code * span) + (cells[column] - min);
        }
        if (RowOf(code) is var other and >= 0) return output < 0 || table.Row(other)[output] == cells[output];
        if (dense is null) sparse![code] = row + 1;
        else dense[code] = row + 1;
        return true;
    }
}
