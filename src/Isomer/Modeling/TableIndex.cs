namespace Isomer.Modeling;

/// <summary>Finds the row of a table from the values of all its operands, or of all but one.</summary>
internal sealed class TableIndex
{
    private const int MostEmptySlotsPerRow = 8;
    private const int FewestRowsSearched = 4096;

    private readonly Table table;
    private readonly Digit[] key;

    // One more than the row of each key, in an array if the keys lie close enough together.
    private readonly int[]? dense;
    private readonly Dictionary<long, int>? sparse;

    // Without either of those, the rows are found in the table itself.
    private TableIndex(Table table)
    {
        this.table = table;
        key = [];
    }

    private TableIndex(Table table, Digit[] key, long keyCount)
    {
        this.table = table;
        this.key = key;
        if (keyCount <= MostEmptySlotsPerRow * (table.RowCount + 16L)) dense = new int[keyCount];
        else sparse = [];
    }

    /// <summary>
    /// Null if the keys do not fit a number, or if they fail to determine the column that is left out (-1 for none).
    /// Rows whose keys lie beyond the bounds of the operands are ignored.
    /// </summary>
    public static TableIndex? Create(Table table, Model model, int output)
    {
        // Many lookups share one long array, and an index for each would take far more room than that.
        bool isLongLookup = table.Operands.Length == 2 && output == 1 && table.RowCount >= FewestRowsSearched;
        if (isLongLookup && table.HasRisingKeys) return new TableIndex(table);
        List<Digit> key = [];
        long keyCount = 1;
        for (int column = 0; column < table.Operands.Length; column++)
        {
            if (column == output) continue;
            var digit = DigitOf(table, model, column);
            keyCount = IntMath.SaturatingProduct(keyCount, digit.Radix);
            if (keyCount > Limits.Value) return null;
            key.Add(digit);
        }
        var index = new TableIndex(table, [.. key], keyCount);
        for (int row = 0; row < table.RowCount; row++)
            if (!index.TryAdd(row, output)) return null;
        return index;
    }

    /// <summary>The row that agrees with the variables' values, or -1.</summary>
    public int Find(long[] values)
    {
        if (dense is null && sparse is null) return Search(table.Operands[0].ValueIn(values));
        long code = 0;
        foreach (var digit in key)
            if (!digit.TryAppend(ref code, table.Operands[digit.Column].ValueIn(values))) return -1;
        return RowOf(code);
    }

    private static Digit DigitOf(Table table, Model model, int column)
    {
        var min = model.Min(table.Operands[column]);
        var max = model.Max(table.Operands[column]);
        if (min.Fits && max.Fits) return new Digit(column, min.Value, max.Value);
        long[] cells = [.. Enumerable.Range(0, table.RowCount).Select(row => table.Row(row)[column]).DefaultIfEmpty()];
        return new Digit(column, cells.Min(), cells.Max());
    }

    /// <summary>A row lies before the place of its key by at most the number of missing keys.</summary>
    private int Search(long wanted)
    {
        long[] cells = table.Cells;
        if (wanted < cells[0] || wanted > cells[^2]) return -1;
        int last = (cells.Length / 2) - 1;
        int low = (int)Math.Max(0, last - (cells[^2] - wanted));
        int high = (int)Math.Min(last, wanted - cells[0]);
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (cells[2 * middle] < wanted) low = middle + 1;
            else high = middle;
        }
        return cells[2 * low] == wanted ? low : -1;
    }

    private int RowOf(long code) => (dense?[code] ?? sparse!.GetValueOrDefault(code)) - 1;

    private bool TryAdd(int row, int output)
    {
        var cells = table.Row(row);
        long code = 0;
        foreach (var digit in key)
            if (!digit.TryAppend(ref code, cells[digit.Column])) return true;
        int earlier = RowOf(code);
        if (earlier >= 0) return output < 0 || table.Row(earlier)[output] == cells[output];
        if (dense is null) sparse![code] = row + 1;
        else dense[code] = row + 1;
        return true;
    }

    /// <summary>A column as one place of a number in mixed radix.</summary>
    private readonly record struct Digit(int Column, long Min, long Max)
    {
        public long Radix => Max - Min + 1;

        public bool TryAppend(ref long code, long value)
        {
            if (value < Min || value > Max) return false;
            code = (code * Radix) + (value - Min);
            return true;
        }
    }
}
