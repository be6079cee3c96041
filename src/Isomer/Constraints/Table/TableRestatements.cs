using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>A table over distinct variables that are no views.</summary>
/// <param name="Cells">Its possible rows.</param>
/// <param name="RowCount">Their number, which the cells do not tell if there are no variables.</param>
/// <param name="Supports">The values that each variable has in them.</param>
internal sealed record RestatedTable(long[] Cells, int RowCount, IntSet[] Supports);

/// <summary>
/// Restates tables over the variables themselves, with only the possible rows. It remembers its latest answers for each
/// array, so that tables which share their cells, and lookups in one array, go on sharing.
/// </summary>
internal sealed class TableRestatements(Variables variables, Tuning tuning)
{
    private const int AnswersKept = 16;

    // Shorter arrays are copied faster than looked up.
    private const int FewestCellsShared = 32;

    private readonly Dictionary<Affine[], long[]?> lookups = [];
    private readonly Dictionary<(long[] Cells, int Arity), History> histories = [];

    /// <summary>The rows of position and entry of an array, or null if not all its entries are constants.</summary>
    public long[]? RowsOf(Affine[] entries)
    {
        if (2 * entries.Length < FewestCellsShared) return null;
        if (lookups.TryGetValue(entries, out long[]? cells)) return cells;
        if (Array.TrueForAll(entries, entry => entry.IsConstant))
        {
            cells = new long[2 * entries.Length];
            for (int i = 0; i < entries.Length; i++)
            {
                cells[2 * i] = i + 1;
                cells[(2 * i) + 1] = entries[i].Offset;
            }
        }
        lookups[entries] = cells;
        return cells;
    }

    /// <summary>Restates the rows for resolved operands, whose distinct variables are the columns.</summary>
    public RestatedTable Restate(long[] cells, Affine[] operands, int[] columns)
    {
        // The shape has, in place of each variable, one more than its column.
        var numbers = columns.Index().ToDictionary(entry => entry.Item, entry => entry.Index + 1);
        var shape = Array.ConvertAll(operands, x => x with { Variable = numbers.GetValueOrDefault(x.Variable) });
        var domains = Array.ConvertAll(columns, variables.Domain);
        if (cells.Length < FewestCellsShared) return Filter(cells, cells, shape, domains);

        if (!histories.TryGetValue((cells, operands.Length), out var history))
        {
            history = new History { HasRisingKeys = new Table(operands, cells).HasRisingKeys };
            histories[(cells, operands.Length)] = history;
        }
        var known = history.Answers.Find(answer => Sequences.AreEqual(answer.Shape, shape)
            && answer.Domains.Zip(domains).All(pair => pair.First.SetEquals(pair.Second)));
        if (known is not null) return known.Table;

        var table = Filter(cells, history.HasRisingKeys ? RowsInReach(cells, operands) : cells, shape, domains);
        if (table.Cells != cells)
        {
            // A few rows that are impossible do less harm than a copy for each set of domains.
            bool isPlain = shape.Index().All(entry => entry.Item == Affine.Of(entry.Index + 1));
            bool isLarge = cells.Length > tuning.MostCellsCopiedOften && 2L * table.Cells.Length > cells.Length;
            if (isPlain && isLarge && history.Copies >= tuning.CopiesOfLargeTable) table = table with { Cells = cells };
            history.Copies++;
        }
        if (history.Answers.Count == AnswersKept) history.Answers.RemoveAt(0);
        history.Answers.Add(new Answer(shape, domains, table));
        return table;
    }

    /// <summary>The rows whose rising keys lie within the bounds of the first operand.</summary>
    private ReadOnlySpan<long> RowsInReach(long[] cells, Affine[] operands)
    {
        int arity = operands.Length;
        var min = variables.Min(operands[0]);
        var max = variables.Max(operands[0]);
        return cells.AsSpan((arity * CountKeys(key => key < min))..(arity * CountKeys(key => key <= max)));

        int CountKeys(Func<long, bool> isLow)
        {
            int low = 0;
            int high = cells.Length / arity;
            while (low < high)
            {
                int middle = (low + high) >>> 1;
                if (isLow(cells[middle * arity])) low = middle + 1;
                else high = middle;
            }
            return low;
        }
    }

    private static RestatedTable Filter(long[] cells, ReadOnlySpan<long> candidates, Affine[] shape, IntSet[] domains)
    {
        List<long> kept = new(candidates.Length);
        long[] tuple = new long[domains.Length];
        int rows = 0;
        for (int start = 0; start < candidates.Length; start += shape.Length)
        {
            if (!TryRestate(candidates.Slice(start, shape.Length), shape, domains, tuple)) continue;
            kept.AddRange(tuple);
            rows++;
        }
        var supports = new IntSet[domains.Length];
        for (int column = 0; column < supports.Length; column++)
            supports[column] = IntSet.Of(Enumerable.Range(0, rows).Select(row => kept[(row * tuple.Length) + column]));
        return new RestatedTable(kept.SequenceEqual(cells) ? cells : [.. kept], rows, supports);
    }

    /// <summary>Fills the tuple with the values that a row gives the variables, if they can take them.</summary>
    private static bool TryRestate(ReadOnlySpan<long> row, Affine[] shape, IntSet[] domains, long[] tuple)
    {
        for (int i = 0; i < row.Length; i++)
        {
            var equal = shape[i].EqualTo(row[i]);
            if (equal == Condition.False) return false;
            if (equal.Variable == 0) continue;
            if (!domains[equal.Variable - 1].Contains(equal.Value)) return false;
            tuple[equal.Variable - 1] = equal.Value;
        }
        for (int i = 0; i < row.Length && tuple.Length < row.Length; i++)
            if (!shape[i].IsConstant && shape[i].ValueAt(tuple[shape[i].Variable - 1]) != row[i]) return false;
        return true;
    }

    private sealed record Answer(Affine[] Shape, IntSet[] Domains, RestatedTable Table);

    private sealed class History
    {
        public List<Answer> Answers { get; } = [];

        public bool HasRisingKeys { get; init; }

        public int Copies { get; set; }
    }
}
