using System.Diagnostics;
using System.Runtime.CompilerServices;
using Isomer.Collections;

namespace Isomer.Structures.CostNetworks;

/// <summary>A state of a <see cref="ShiftedNetwork"/> to return to.</summary>
internal readonly record struct Checkpoint(int Time, int Cells, int Tables, int Arcs);

// This part changes the network, and undoes that.
internal sealed partial class ShiftedNetwork
{
    // Hundreds of times the largest total. Within it no sum wraps, and forbidden pairs stay dearer than all others.
    private const long LargestOffset = CostNetwork.Forbidden / 8;

    private Vec<(int Cell, long Value)> trail = new();

    // How many of the latest changes are undone for a look at the past; their entries hold the newer values meanwhile.
    private int rewound;

    /// <summary>The number of changes that led to the present state.</summary>
    public int Time => trail.Count - rewound;

    /// <summary>
    /// Moves cost from a function onto a value (Project) or, if it is negative, back (Extend). No assignment's total
    /// changes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Shift(in Arc arc, int value, long amount)
    {
        long offset = cells[arc.Offsets + value] + amount;
        if (offset is > LargestOffset or < -LargestOffset)
            throw new OverflowException("A cost has been moved too often.");
        Set(arc.Offsets + value, offset);
        Charge(arc.From, value, amount);
    }

    /// <summary>Adds to the unary cost of a value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Charge(int x, int value, long amount)
    {
        ref var variable = ref variables[x];
        long cost = cells[variable.First + value] + amount;
        Set(variable.First + value, cost);
        if (cost > cells[variable.Cells + DearestCell]) Set(variable.Cells + DearestCell, cost);
    }

    /// <summary>
    /// Moves the least unary cost of a variable into the bound, and returns a value that then costs nothing.
    /// </summary>
    public int Normalise(int x)
    {
        long least = long.MaxValue;
        int best = 0;
        var values = Values(x);
        Steps += values.Length;
        foreach (int value in values)
        {
            long cost = Unary(x, value);
            if (cost >= least) continue;
            least = cost;
            best = value;
        }
        if (least == 0) return best;
        foreach (int value in values) Set(Slot(x, value), Unary(x, value) - least);
        Set(variables[x].Cells + TakenCell, Taken(x) + least);
        SetDearest(x, Dearest(x) - least);
        Set(boundCell, Bound + least);
        return best;
    }

    public void SetDearest(int x, long cost) => Set(variables[x].Cells + DearestCell, cost);

    public void Remove(int x, int value)
    {
        Debug.Assert(Contains(x, value));
        int first = variables[x].First;
        int last = Size(x) - 1;
        int place = places[first + value];
        int moved = members[first + last];
        members[first + place] = moved;
        places[first + moved] = place;
        members[first + last] = value;
        places[first + value] = last;
        Set(variables[x].Cells + SizeCell, last);
        Set(first + value, Removed);
    }

    /// <summary>
    /// Takes a variable out of the free ones, and its functions from its neighbours. It keeps its own arcs.
    /// </summary>
    public void Retire(int x)
    {
        Debug.Assert(IsFree(x));
        foreach (long arc in ArcsOf(x)) Unlink((int)arc ^ 1);
        int last = (int)cells[freeCountCell] - 1;
        int place = variables[x].Place;
        int moved = free[last];
        free[place] = moved;
        variables[moved].Place = place;
        free[last] = x;
        variables[x].Place = last;
        Set(freeCountCell, last);
    }

    /// <summary>
    /// Adds a function whose entries are yet to be set, and must not be read until then. No variable may get more arcs
    /// than it had at first.
    /// </summary>
    public int Connect(int x, int y)
    {
        int offsets = cells.Count;
        int size = Width(x) * Width(y);
        int table = tables.Extend(2 * size);
        MarkUnset(table);
        cells.GrowTo(offsets + Width(x) + Width(y), 0);
        int toOffsets = offsets + Width(x);
        Link(NewArc(x, y, table, offsets, toOffsets));
        Link(NewArc(y, x, table + size, toOffsets, offsets));
        return arcs.Count - 2;
    }

    public void Disconnect(int arc)
    {
        Unlink(arc);
        Unlink(arc ^ 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetEntry(int arc, int value, int partner, long cost)
    {
        tables[arcs[arc].Table + (value * arcs[arc].Width) + partner] = cost;
        tables[arcs[arc ^ 1].Table + (partner * arcs[arc ^ 1].Width) + value] = cost;
    }

    public Checkpoint Save() => new(Time, cells.Count, tables.Count, arcs.Count);

    public void Restore(Checkpoint checkpoint)
    {
        ReturnTo(checkpoint.Time);
        cells.Truncate(checkpoint.Cells);
        tables.Truncate(checkpoint.Tables);
        arcs.Truncate(checkpoint.Arcs);
    }

    /// <summary>Goes to an earlier time for good. No function may have been added since.</summary>
    public void ReturnTo(int time)
    {
        if (time > Time) Visit(time);
        Steps += Time - time;
        for (int i = Time - 1; i >= time; i--) cells[trail[i].Cell] = trail[i].Value;
        trail.Truncate(time);
        rewound = 0;
    }

    /// <summary>
    /// Shows the network as it was at some time. It must not be changed before <see cref="ReturnTo"/>.
    /// </summary>
    public void Visit(int time)
    {
        Steps += Math.Abs(Time - time);
        for (; Time > time; rewound++) Swap(ref trail[Time - 1]);
        for (; Time < time; rewound--) Swap(ref trail[Time]);

        void Swap(ref (int Cell, long Value) entry) =>
            (cells[entry.Cell], entry.Value) = (entry.Value, cells[entry.Cell]);
    }

    /// <summary>Makes the present state the earliest one.</summary>
    public void ForgetHistory() => trail.Clear();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(int cell, long value)
    {
        Debug.Assert(rewound == 0);
        trail.Add((cell, cells[cell]));
        cells[cell] = value;
    }

    [Conditional("DEBUG")]
    private void MarkUnset(int firstEntry) => tables.Span[firstEntry..].Fill(Unset);

    private Arc NewArc(int from, int to, int table, int offsets, int toOffsets) =>
        new() { From = from, To = to, Table = table, Width = Width(to), Offsets = offsets, ToOffsets = toOffsets };

    private void Link(Arc arc)
    {
        int own = variables[arc.From].Cells;
        int degree = (int)cells[own + DegreeCell];
        Set(own + ArcCells + degree, arcs.Count);
        Set(own + DegreeCell, degree + 1);
        arcs.Add(arc);
    }

    private void Unlink(int arc)
    {
        int own = variables[arcs[arc].From].Cells;
        var all = ArcsOf(arcs[arc].From);
        Set(own + ArcCells + all.IndexOf(arc), all[^1]);
        Set(own + DegreeCell, all.Length - 1);
    }
}
