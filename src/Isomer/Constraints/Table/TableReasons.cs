using System.Diagnostics;
using System.Numerics;
using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>
/// Says why rows of a table are impossible. Each row that the reason so far leaves open adds the earliest atom against
/// it, which is the cause of any later ones that the table itself set.
/// </summary>
internal sealed class TableReasons(Store store, TableOperand[] operands, TableColumn[] columns)
{
    private const int NoColumn = -1;

    // The rows that are yet to be explained. It is empty between explanations.
    private readonly ulong[] open = new ulong[(columns[0].Positions.Length + 63) / 64];

    // For each column, the positions that the bounds or the value cited so far leave possible.
    private readonly (int First, int Last)[] left = new (int, int)[operands.Length];
    private readonly bool[] isValueCited = new bool[operands.Length];

    public void ExplainAllRows(Snapshot then, Reason reason)
    {
        for (int position = 0; position < columns[0].Values.Length; position++) Open(0, position);
        Explain(NoColumn, then, reason);
    }

    /// <summary>Explains, by the other columns, the rows that have the values of one between two positions.</summary>
    public void ExplainRows(int column, int start, int end, Snapshot then, Reason reason)
    {
        if (start >= end) return;
        bool isOneRow = end == start + 1 && columns[column].IsKey;
        if (!isOneRow && TryCiteKey(column, start, end, then, reason)) return;
        for (int position = start; position < end; position++) Open(column, position);
        store.Work += end - start;
        Explain(column, then, reason);
    }

    /// <summary>A key that was fixed rules out all other rows at once.</summary>
    private bool TryCiteKey(int own, int start, int end, Snapshot then, Reason reason)
    {
        for (int column = 0; column < columns.Length; column++)
        {
            if (column == own || !columns[column].IsKey) continue;
            if (!operands[column].WasFixed(store, then, out int key) || key < 0) continue;
            var (word, rows) = columns[column].RowsOf(key)[0];
            int position = columns[own].Positions[(64 * word) + BitOperations.TrailingZeroCount(rows)];
            if (position >= start && position < end) continue;
            operands[column].CiteValue(store, reason);
            return true;
        }
        return false;
    }

    private void Open(int column, int position)
    {
        foreach (var (word, rows) in columns[column].RowsOf(position)) open[word] |= rows;
    }

    private void Explain(int own, Snapshot then, Reason reason)
    {
        for (int column = 0; column < columns.Length; column++) left[column] = (0, columns[column].Values.Length - 1);
        Array.Clear(isValueCited);
        store.Work += open.Length / 4;
        for (int word = 0; word < open.Length; word++)
        {
            while (open[word] != 0)
            {
                int row = (64 * word) + BitOperations.TrailingZeroCount(open[word]);
                open[word] &= open[word] - 1;
                store.Work++;
                if (!IsRuledOut(row)) RuleOut(row, own, then, reason);
            }
        }
        for (int column = 0; column < columns.Length; column++)
        {
            if (isValueCited[column]) continue;
            var (first, last) = left[column];
            if (first > 0) reason.Add(operands[column].Above(first - 1));
            if (last < columns[column].Values.Length - 1) reason.Add(operands[column].Below(last + 1));
        }
    }

    private bool IsRuledOut(int row)
    {
        for (int column = 0; column < columns.Length; column++)
        {
            int position = columns[column].Positions[row];
            if (position < left[column].First || position > left[column].Last) return true;
        }
        return false;
    }

    private void RuleOut(int row, int own, Snapshot then, Reason reason)
    {
        int best = NoColumn;
        int earliest = int.MaxValue;
        for (int column = 0; column < columns.Length; column++)
        {
            if (column == own || AtomAgainst(column, columns[column].Positions[row]) is not { } atom) continue;
            int time = store.PositionOf(atom);
            if (time >= earliest) continue;
            best = column;
            earliest = time;
        }
        store.Work += columns.Length;
        Debug.Assert(best != NoColumn, "A row is lost only with one of its values.");
        Cite(best, columns[best].Positions[row], earliest, then, reason);
    }

    private Atom? AtomAgainst(int column, int position)
    {
        var (x, values, literals) = operands[column];
        if (literals is not null) return store.IsFalse(literals[position]) ? store.AtomOf(!literals[position]) : null;
        if (values[position] < store.Min(x)) return operands[column].Above(position);
        return values[position] > store.Max(x) ? operands[column].Below(position) : null;
    }

    private void Cite(int column, int position, int time, Snapshot then, Reason reason)
    {
        var operand = operands[column];
        if (operand.Literals is not { } literals)
        {
            if (operand.Values[position] < store.Min(operand.X)) left[column].First = position + 1;
            else left[column].Last = position - 1;
        }
        else if (operand.WasFixed(store, then, out int value) && value >= 0 && IsEarlier(literals[value], time))
        {
            reason.Add(literals[value]);
            left[column] = (value, value);
            isValueCited[column] = true;
        }
        else
        {
            reason.Add(!literals[position]);
            foreach (var (word, rows) in columns[column].RowsOf(position)) open[word] &= ~rows;
        }
    }

    private bool IsEarlier(Lit literal, int time) => store.PositionOf(store.AtomOf(literal)) < time;
}
