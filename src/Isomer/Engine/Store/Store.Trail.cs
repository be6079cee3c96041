using System.Diagnostics;
using System.Runtime.CompilerServices;
using Isomer.Collections;

namespace Isomer.Engine;

/// <summary>One rise of a lower bound.</summary>
/// <param name="OldMin">The bound before.</param>
/// <param name="Claimed">The bound that the cause implies; a gap in the domain may have carried it further.</param>
/// <param name="Cause">Why it rose.</param>
/// <param name="Var">Whose bound it is.</param>
/// <param name="Previous">The position of the variable's change before this one, or -1.</param>
/// <param name="Level">How many decisions were in force.</param>
internal readonly record struct Change(long OldMin, long Claimed, Cause Cause, IntVar Var, int Previous, int Level);

/// <summary>A number that backtracking restores.</summary>
internal readonly record struct Reversible(int Index);

// This part remembers the past: it answers questions about it and returns to it.
internal sealed partial class Store
{
    private const int LongWalk = 12;

    private Vec<Change> trail = new();
    private Vec<int> bookmarks = new();
    private Vec<Checkpoint> checkpoints = new();
    private Vec<long> cells = new();
    private Vec<(int Index, long Value)> savedCells = new();
    private Vec<long> notes = new();
    private Vec<Atom> recordedReasons = new();
    private Vec<Lit> released = new();

    public int Level => checkpoints.Count;

    public int TrailLength => trail.Count;

    /// <summary>The literals that were true until the last <see cref="Backtrack"/>.</summary>
    public ReadOnlySpan<Lit> Released => released.Span;

    public long this[Reversible cell]
    {
        get => cells[cell.Index];
        set
        {
            if (Level > 0) savedCells.Add((cell.Index, cells[cell.Index]));
            cells[cell.Index] = value;
        }
    }

    public Reversible NewReversible(long value)
    {
        cells.Add(value);
        return new Reversible(cells.Count - 1);
    }

    public ref Change ChangeAt(int position) => ref trail[position];

    /// <summary>The position of the decision that opened a level.</summary>
    public int LevelStart(int level) => checkpoints[level - 1].Trail;

    /// <summary>The position of the change that made a true atom true, or -1 if it was so at the root.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PositionOf(Atom atom)
    {
        int position = slots[atom.Var.Id].LastChange;
        for (int steps = 0; position >= 0 && trail[position].OldMin >= atom.Bound; position = trail[position].Previous)
        {
            steps++;
            if (steps == LongWalk) position = WalkFar(position, atom.Bound, int.MaxValue);
        }
        return position;
    }

    public int LevelOf(Atom atom)
    {
        int position = PositionOf(atom);
        return position >= 0 ? trail[position].Level : 0;
    }

    /// <summary>The lower bound just before the change at a position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long MinBefore(IntVar x, int position)
    {
        ref var slot = ref slots[x.Id];
        long min = slot.Min;
        for (int change = slot.LastChange, steps = 0; change >= position; change = trail[change].Previous)
        {
            steps++;
            if (steps == LongWalk) change = WalkFar(change, long.MaxValue, position);
            min = trail[change].OldMin;
        }
        return min;
    }

    /// <summary>Keeps numbers until the search backtracks, for a payload that does not fit 32 bits.</summary>
    public int Note(params ReadOnlySpan<long> values)
    {
        int start = notes.Extend(values.Length);
        values.CopyTo(notes.Span[start..]);
        return start;
    }

    public ReadOnlySpan<long> NoteAt(int start) => notes.Span[start..];

    /// <summary>A cause made of true atoms.</summary>
    public Cause Because(params ReadOnlySpan<Atom> reason)
    {
        int start = recordedReasons.Extend(reason.Length + 1);
        recordedReasons[start] = new Atom(IntVar.Zero, reason.Length);
        reason.CopyTo(recordedReasons.Span[(start + 1)..]);
        return new Cause(Cause.RecordedSource, start);
    }

    public ReadOnlySpan<Atom> RecordedReason(int start) =>
        recordedReasons.Span.Slice(start + 1, (int)recordedReasons[start].Bound);

    /// <summary>The entries that a bound passes when it rises from one value to another.</summary>
    public ReadOnlySpan<OrderEntry> OrderEntriesBetween(IntVar x, long from, long to)
    {
        var order = orderLiterals[slots[x.Id].OrderLiterals];
        return order.Entries.Span[order.IndexOf(from + 1)..order.IndexOf(to + 1)];
    }

    public void OpenLevel() =>
        checkpoints.Add(new Checkpoint(trail.Count, savedCells.Count, notes.Count, recordedReasons.Count));

    public void Backtrack(int level)
    {
        Debug.Assert(level < Level);
        var checkpoint = checkpoints[level];
        released.Clear();
        for (int position = trail.Count - 1; position >= checkpoint.Trail; position--)
        {
            ref var change = ref trail[position];
            ref var slot = ref slots[change.Var.Id];
            slot.Min = change.OldMin;
            slot.LastChange = change.Previous;
            if (slot.Kind != SlotKind.Integer) Release(LiteralOfBoolean(change.Var));
            else if (slot.OrderLiterals != 0) ReleaseOrderLiterals(orderLiterals[slot.OrderLiterals], slot.Min);
        }
        while (savedCells.Count > checkpoint.SavedCells)
        {
            var (index, value) = savedCells.Pop();
            cells[index] = value;
        }
        Work += trail.Count - checkpoint.Trail;
        trail.Truncate(checkpoint.Trail);
        notes.Truncate(checkpoint.Notes);
        recordedReasons.Truncate(checkpoint.RecordedReasons);
        checkpoints.Truncate(level);
        Events.Clear();
    }

    /// <summary>Takes the change at a position, made at the root, as true in every solution.</summary>
    public void AcceptAtRoot(int position)
    {
        ref var change = ref trail[position];
        Debug.Assert(change.Level == 0);
        rootMin[change.Var.Id] = orderLiterals[slots[change.Var.Id].OrderLiterals].FirstValueFrom(change.Claimed);
    }

    /// <summary>Drops the history of the root, to which the search never returns.</summary>
    public void ForgetRootHistory()
    {
        Debug.Assert(Level == 0);
        foreach (ref var change in trail.Span) slots[change.Var.Id].LastChange = -1;
        trail.Clear();
        notes.Clear();
        recordedReasons.Clear();
    }

    /// <summary>
    /// Goes back through a variable's changes to the earliest that starts from a bound or higher, or lies at a position
    /// or later. A bookmark near where the last walk ended keeps the analysis of a slowly converging bound linear.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int WalkFar(int change, long bound, int position)
    {
        var x = trail[change].Var;
        bookmarks.GrowTo(IdCount, 0);
        ref int bookmark = ref bookmarks[x.Id];
        if (bookmark < change && trail[bookmark].Var == x && Qualifies(bookmark)) change = bookmark;
        int passed = change;
        for (int steps = 0; Qualifies(trail[change].Previous); steps++)
        {
            if (steps % LongWalk == 0)
            {
                bookmark = passed;
                passed = change;
            }
            change = trail[change].Previous;
        }
        return change;

        bool Qualifies(int earlier) => earlier >= 0 && (earlier >= position || trail[earlier].OldMin >= bound);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReleaseOrderLiterals(OrderLiterals order, long min)
    {
        int count = order.ReachedCount;
        for (; count > 0 && order.Entries[count - 1].Bound > min; count--)
        {
            var literal = order.Entries[count - 1].Reached;
            if (literal != OrderEntry.None) Release(literal);
        }
        order.ReachedCount = count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Release(Lit literal)
    {
        ClearTruth(literal);
        released.Add(literal);
    }

    private readonly record struct Checkpoint(int Trail, int SavedCells, int Notes, int RecordedReasons);
}
