using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>One of the two subscripts of a lookup.</summary>
/// <param name="Operand">The subscript, with literals.</param>
/// <param name="Steps">What each of its values adds to the place in the array.</param>
internal readonly record struct Subscript(TableOperand Operand, long[] Steps);

/// <summary>
/// Looks up a constant through an index that is a sum of two subscripts, without literals for the index. Once a
/// subscript is fixed it scans that line of the matrix. Until then a scan takes the whole matrix, and is throttled.
/// </summary>
internal sealed class MatrixLookup : Propagator
{
    /// <summary>The entry of a place that the index may not point at.</summary>
    public const int NoEntry = -1;

    // A payload is 4 · position plus one of these. A bound of the result has one of the next in place of a position.
    private const int RowAxis = 0, ColumnAxis = 1, ResultAxis = 2, ResultBound = 3;
    private const int LowerBound = 0, UpperBound = 1, NoPairLeft = 2;

    private readonly Store store;
    private readonly Subscript rows;
    private readonly Subscript columns;
    private readonly TableOperand result;
    private readonly Throttle throttle;

    // For each place, the position of its entry among the result's values. All lookups in one array share it.
    private readonly int[] entries;

    // The values that the last scan found a pair for, or that the last reason has cited.
    private readonly bool[] isRowMarked;
    private readonly bool[] isColumnMarked;
    private readonly bool[] isResultMarked;
    private Vec<int> openRows = new();
    private Vec<int> openColumns = new();

    public MatrixLookup(
        Store store, Subscript rows, Subscript columns, int[] entries, TableOperand result, Throttle throttle)
    {
        this.store = store;
        this.rows = rows;
        this.columns = columns;
        this.entries = entries;
        this.result = result;
        this.throttle = throttle;
        isRowMarked = new bool[rows.Steps.Length];
        isColumnMarked = new bool[columns.Steps.Length];
        isResultMarked = new bool[result.Literals?.Length ?? 0];
    }

    public override bool ExplainsCheaply => false;

    public override void Subscribe(Subscriptions on)
    {
        on.Domain(rows.Operand.X);
        on.Domain(columns.Operand.X);
        if (result.Literals is null) on.Bounds(result.X);
        else on.Domain(result.X);
    }

    public override bool Propagate(Store store)
    {
        if (store.IsFixed(rows.Operand.X) || store.IsFixed(columns.Operand.X)) return Filter(out _);
        if (throttle.Skips()) return true;
        bool isConsistent = Filter(out bool hasRemovedValues);
        return throttle.Record(isConsistent, hasRemovedValues);
    }

    public override void Explain(int payload, Atom needed, Snapshot then, Reason reason)
    {
        var (position, axis) = Math.DivRem(payload, 4);
        var single = (position, position + 1);
        var results = (axis, position) switch
        {
            (ResultAxis, _) => single,
            (ResultBound, LowerBound) => result.PassedByMin(needed, then, reason),
            (ResultBound, UpperBound) => result.PassedByMax(needed, then, reason),
            _ => (0, result.Values.Length),
        };
        var rowRange = axis == RowAxis ? single : RangeToExplain(rows.Operand, then, reason);
        var columnRange = axis == ColumnAxis ? single : RangeToExplain(columns.Operand, then, reason);
        RuleOut(rowRange, columnRange, results, then, reason);
    }

    private static int Code(int axis, int position) => (4 * position) + axis;

    private int EntryAt(long place) => place >= 0 && place < entries.Length ? entries[place] : NoEntry;

    private void ListOpen(TableOperand operand, bool[] isMarked, ref Vec<int> open)
    {
        open.Clear();
        var (start, end) = operand.Between(store.Min(operand.X), store.Max(operand.X));
        for (int position = start; position < end; position++)
        {
            isMarked[position] = false;
            if (!store.IsFalse(operand.Literals![position])) open.Add(position);
        }
        store.Work += 4 + ((end - start) / 4);
    }

    private bool Filter(out bool hasRemovedValues)
    {
        hasRemovedValues = false;
        var (lowest, highest) = Scan();
        if (lowest > highest) return store.Fail(Lazily(Code(ResultBound, NoPairLeft)));
        if (!store.SetMin(result.X, result.Values[lowest], Lazily(Code(ResultBound, LowerBound)))) return false;
        if (!store.SetMax(result.X, result.Values[highest], Lazily(Code(ResultBound, UpperBound)))) return false;

        int trailLength = store.TrailLength;
        foreach (int row in openRows.Span)
            if (!isRowMarked[row] && !Remove(rows.Operand, RowAxis, row)) return false;
        foreach (int column in openColumns.Span)
            if (!isColumnMarked[column] && !Remove(columns.Operand, ColumnAxis, column)) return false;
        for (int entry = lowest; result.Literals is not null && entry < highest; entry++)
            if (!isResultMarked[entry] && !Remove(result, ResultAxis, entry)) return false;
        hasRemovedValues = store.TrailLength > trailLength;
        return true;
    }

    private bool Remove(TableOperand operand, int axis, int position) =>
        store.Set(!operand.Literals![position], Lazily(Code(axis, position)));

    /// <summary>Marks the values of all possible pairs, and gives the positions of their extreme entries.</summary>
    private (int Lowest, int Highest) Scan()
    {
        ListOpen(rows.Operand, isRowMarked, ref openRows);
        ListOpen(columns.Operand, isColumnMarked, ref openColumns);
        Array.Clear(isResultMarked);
        var (start, end) = result.Between(store.Min(result.X), store.Max(result.X));
        var resultLiterals = result.Literals;
        long[] columnSteps = columns.Steps;
        int lowest = int.MaxValue;
        int highest = -1;
        foreach (int row in openRows.Span)
        {
            long origin = rows.Steps[row];
            foreach (int column in openColumns.Span)
            {
                int entry = EntryAt(origin + columnSteps[column]);
                if (entry < start || entry >= end) continue;
                if (resultLiterals is not null)
                {
                    if (store.IsFalse(resultLiterals[entry])) continue;
                    isResultMarked[entry] = true;
                }
                isRowMarked[row] = true;
                isColumnMarked[column] = true;
                lowest = Math.Min(lowest, entry);
                highest = Math.Max(highest, entry);
            }
        }
        store.Work += (((long)openRows.Count * openColumns.Count) + isResultMarked.Length) / 3;
        return (lowest, highest);
    }

    /// <summary>The positions of a subscript that a reason must deal with: all, unless it can cite a value.</summary>
    private (int Start, int End) RangeToExplain(TableOperand operand, Snapshot then, Reason reason)
    {
        if (!operand.WasFixed(store, then, out int position) || position < 0) return (0, operand.Values.Length);
        operand.CiteValue(store, reason);
        return (position, position + 1);
    }

    /// <summary>Cites something against each pair within two ranges whose entry lies within a third.</summary>
    private void RuleOut(
        (int Start, int End) rowRange,
        (int Start, int End) columnRange,
        (int Start, int End) results,
        Snapshot then,
        Reason reason)
    {
        var (start, end) = result.Between(then.Min(result.X), then.Max(result.X));
        int highestBelow = -1;
        int lowestAbove = result.Values.Length;
        isColumnMarked.AsSpan(columnRange.Start..columnRange.End).Clear();
        for (int row = rowRange.Start; row < rowRange.End; row++)
        {
            var rowIsGone = !rows.Operand.Literals![row];
            bool wasRowGone = then.IsTrue(rowIsGone);
            if (wasRowGone && reason.IsFact(store.AtomOf(rowIsGone))) continue;
            store.Work += (columnRange.End - columnRange.Start) / 3;
            for (int column = columnRange.Start; column < columnRange.End; column++)
            {
                int entry = EntryAt(rows.Steps[row] + columns.Steps[column]);
                if (entry < results.Start || entry >= results.End || isColumnMarked[column]) continue;
                var columnIsGone = !columns.Operand.Literals![column];
                if (entry < start)
                {
                    highestBelow = Math.Max(highestBelow, entry);
                }
                else if (entry >= end)
                {
                    lowestAbove = Math.Min(lowestAbove, entry);
                }
                else if (wasRowGone)
                {
                    reason.Add(rowIsGone);
                    break;
                }
                else
                {
                    isColumnMarked[column] = then.IsTrue(columnIsGone);
                    reason.Add(isColumnMarked[column] ? columnIsGone : !result.Literals![entry]);
                }
            }
        }
        if (highestBelow >= 0) reason.Add(result.Above(highestBelow));
        if (lowestAbove < result.Values.Length) reason.Add(result.Below(lowestAbove));
    }
}
