using System.Numerics;
using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>
/// Compact table (Demeulenaere et al. 2016): a bit set holds the rows that are still possible, and a value goes when
/// none of them has it. An operand without literals takes part by its bounds alone.
/// </summary>
internal sealed class CompactTable : Propagator
{
    // Other payloads, and the tags, are arity · position + column. A bound has one of these in place of a position.
    private const int NoRowLeft = -1;
    private const int LowerBound = 0;
    private const int UpperBound = 1;

    private readonly TableOperand[] operands;
    private readonly TableColumn[] columns;
    private readonly TableReasons reasons;
    private readonly Reversible[] live;

    // For each value with a literal, which of its pieces had a live row last.
    private readonly int[][] residues;

    // For each operand without literals, the positions of its first and last value that may have a live row.
    private readonly (Reversible First, Reversible Last)[] ends;

    // The rows that this run removes, and the words that have any.
    private readonly ulong[] lost;
    private Vec<int> lostWords = new();
    private Vec<int> pending = new();
    private Reversible liveCount;
    private bool hasRun;

    public CompactTable(Store store, TableOperand[] operands, TableColumn[] columns)
    {
        this.operands = operands;
        this.columns = columns;
        reasons = new TableReasons(store, operands, columns);
        live = new Reversible[(RowCount + 63) / 64];
        lost = new ulong[live.Length];
        residues = Array.ConvertAll(operands, operand => new int[operand.Literals?.Length ?? 0]);
        ends = new (Reversible, Reversible)[operands.Length];
    }

    public override bool ExplainsCheaply => false;

    private int RowCount => columns[0].Positions.Length;

    public override void Subscribe(Subscriptions on)
    {
        liveCount = on.NewReversible(RowCount);
        for (int word = 0; word < live.Length; word++)
            live[word] = on.NewReversible(-1L >>> Math.Max(0, (64 * (word + 1)) - RowCount));
        for (int column = 0; column < operands.Length; column++)
        {
            var (x, values, literals) = operands[column];
            if (literals is null)
            {
                ends[column] = (on.NewReversible(0), on.NewReversible(values.Length - 1));
                on.Bounds(x);
                continue;
            }
            for (int position = 0; position < literals.Length; position++)
                on.True(!literals[position], Code(column, position));
        }
    }

    public override void Notify(int tag) => pending.Add(tag);

    public override void DropNotifications() => pending.Clear();

    public override bool Propagate(Store store)
    {
        bool isFirstRun = !hasRun;
        hasRun = true;
        if (isFirstRun) NoteAllLostValues(store);
        foreach (int tag in pending.Span) Lose(store, tag % operands.Length, tag / operands.Length);
        pending.Clear();
        for (int column = 0; column < operands.Length; column++)
            if (operands[column].Literals is null) LoseBeyondBounds(store, column);

        int lostCount = RemoveLostRows(store);
        bool isConsistent = store[liveCount] > 0 || store.Fail(Lazily(NoRowLeft));
        for (int column = 0; column < operands.Length && isConsistent && (lostCount > 0 || isFirstRun); column++)
        {
            if (operands[column].Literals is not { } literals) isConsistent = PruneBounds(store, column);
            else if (lostCount < literals.Length) isConsistent = PruneValuesOfLostRows(store, column);
            else isConsistent = PruneValues(store, column);
        }
        foreach (int word in lostWords.Span) lost[word] = 0;
        lostWords.Clear();
        return isConsistent;
    }

    public override void Explain(int payload, Atom needed, Snapshot then, Reason reason)
    {
        if (payload == NoRowLeft)
        {
            reasons.ExplainAllRows(then, reason);
            return;
        }
        var (position, column) = Math.DivRem(payload, operands.Length);
        var operand = operands[column];
        var (start, end) = (position, position + 1);
        if (operand.Literals is null)
        {
            (start, end) = position == LowerBound
                ? operand.PassedByMin(needed, then, reason)
                : operand.PassedByMax(needed, then, reason);
        }
        reasons.ExplainRows(column, start, end, then, reason);
    }

    private int Code(int column, int position) => (position * operands.Length) + column;

    private ulong LiveIn(Store store, int word) => unchecked((ulong)store[live[word]]);

    private void NoteAllLostValues(Store store)
    {
        for (int column = 0; column < operands.Length; column++)
        {
            var literals = operands[column].Literals ?? [];
            for (int position = 0; position < literals.Length; position++)
                if (store.IsFalse(literals[position])) pending.Add(Code(column, position));
        }
    }

    private void Lose(Store store, int column, int position)
    {
        var pieces = columns[column].RowsOf(position);
        store.Work += 1 + (pieces.Length / 4);
        foreach (var (word, rows) in pieces)
        {
            ulong hit = rows & LiveIn(store, word);
            if (hit == 0) continue;
            if (lost[word] == 0) lostWords.Add(word);
            lost[word] |= hit;
        }
    }

    private void LoseBeyondBounds(Store store, int column)
    {
        var (x, values, _) = operands[column];
        int first = (int)store[ends[column].First];
        int last = (int)store[ends[column].Last];
        for (long min = store.Min(x); first <= last && values[first] < min; first++) Lose(store, column, first);
        for (long max = store.Max(x); first <= last && values[last] > max; last--) Lose(store, column, last);
        SetEnds(store, column, first, last);
    }

    private void SetEnds(Store store, int column, int first, int last)
    {
        if (store[ends[column].First] != first) store[ends[column].First] = first;
        if (store[ends[column].Last] != last) store[ends[column].Last] = last;
    }

    private int RemoveLostRows(Store store)
    {
        int count = 0;
        foreach (int word in lostWords.Span)
        {
            store[live[word]] = unchecked((long)(LiveIn(store, word) & ~lost[word]));
            count += BitOperations.PopCount(lost[word]);
        }
        if (count > 0) store[liveCount] -= count;
        return count;
    }

    /// <summary>Which of a value's pieces is the first with a live row, or -1.</summary>
    private int FindLivePiece(Store store, ReadOnlySpan<TableColumn.Piece> pieces)
    {
        int piece = 0;
        while (piece < pieces.Length && (pieces[piece].Rows & LiveIn(store, pieces[piece].Word)) == 0) piece++;
        store.Work += 1 + (piece / 4);
        return piece < pieces.Length ? piece : -1;
    }

    private bool PruneBounds(Store store, int column)
    {
        var (x, values, _) = operands[column];
        int first = (int)store[ends[column].First];
        int last = (int)store[ends[column].Last];
        while (FindLivePiece(store, columns[column].RowsOf(first)) < 0) first++;
        while (FindLivePiece(store, columns[column].RowsOf(last)) < 0) last--;
        SetEnds(store, column, first, last);
        return store.SetMin(x, values[first], Lazily(Code(column, LowerBound)))
            && store.SetMax(x, values[last], Lazily(Code(column, UpperBound)));
    }

    private bool PruneValues(Store store, int column)
    {
        store.Work += residues[column].Length / 2;
        for (int position = 0; position < residues[column].Length; position++)
            if (!PruneValue(store, column, position)) return false;
        return true;
    }

    private bool PruneValuesOfLostRows(Store store, int column)
    {
        int[] positions = columns[column].Positions;
        foreach (int word in lostWords.Span)
        {
            for (ulong rows = lost[word]; rows != 0; rows &= rows - 1)
            {
                store.Work++;
                int row = (64 * word) + BitOperations.TrailingZeroCount(rows);
                if (!PruneValue(store, column, positions[row])) return false;
            }
        }
        return true;
    }

    private bool PruneValue(Store store, int column, int position)
    {
        var literal = operands[column].Literals![position];
        if (store.IsFalse(literal)) return true;
        var pieces = columns[column].RowsOf(position);
        ref int residue = ref residues[column][position];
        if ((pieces[residue].Rows & LiveIn(store, pieces[residue].Word)) != 0) return true;
        int piece = FindLivePiece(store, pieces);
        if (piece < 0) return store.Set(!literal, Lazily(Code(column, position)));
        residue = piece;
        return true;
    }
}
