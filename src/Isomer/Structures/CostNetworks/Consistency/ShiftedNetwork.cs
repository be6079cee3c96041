using System.Diagnostics;
using System.Runtime.CompilerServices;
using Isomer.Collections;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// A binary function as seen from one of its variables. The other view has the number of this one with its last bit
/// flipped.
/// </summary>
internal struct Arc
{
    public int From, To;

    /// <summary>
    /// Where its table starts, with a row of <see cref="Width"/> cells for each value of <see cref="From"/>.
    /// </summary>
    public int Table, Width;

    /// <summary>The cells that hold how much has been projected onto each value of the two variables.</summary>
    public int Offsets, ToOffsets;
}

/// <summary>
/// A binary network whose costs can be moved and whose values can be removed, both reversibly. The tables stay as they
/// are: a pair costs its entry less the offsets of its two values. This part lays the network out and answers
/// questions.
/// </summary>
internal sealed partial class ShiftedNetwork
{
    /// <summary>The unary cost that marks a removed value.</summary>
    public const long Removed = 2 * CostNetwork.Forbidden;

    // What debug builds put in the entries of a new table, where release builds leave whatever the memory held.
    private const long Unset = long.MinValue;

    // A variable's own cells, which the numbers of its arcs follow.
    private const int SizeCell = 0, DegreeCell = 1, DearestCell = 2, TakenCell = 3, ArcCells = 4;

    private const long StepsPerUnitOfWork = 5;

    private readonly int boundCell, freeCountCell;

    // All that backtracking restores. The unary costs come first, so that a value's slot is also its cell.
    private Vec<long> cells = new();
    private Vec<long> tables = new();
    private Vec<Arc> arcs = new();
    private Vec<Variable> variables = new();

    // Sparse sets: the remaining values of each variable, and the variables that still have functions or a choice.
    private Vec<int> members = new();
    private Vec<int> places = new();
    private Vec<int> free = new();

    /// <summary>
    /// Takes a network without ternary functions, and multiplies its costs so that fractions of them can be moved.
    /// It takes over the memory of a spare one, which must not be used again.
    /// </summary>
    public ShiftedNetwork(CostNetwork network, long scale = 1, ShiftedNetwork? spare = null)
    {
        if (spare is not null) (cells, tables, trail) = (spare.cells, spare.tables, spare.trail);
        cells.Clear();
        tables.Clear();
        Debug.Assert(network.IsBinary());
        Scale = scale;
        foreach (int size in network.Sizes)
        {
            variables.Add(new Variable { First = members.Count, Width = size, Place = free.Count });
            free.Add(free.Count);
            for (int value = 0; value < size; value++)
            {
                members.Add(value);
                places.Add(value);
            }
        }
        boundCell = members.Count;
        freeCountCell = members.Count + 1;
        cells.GrowTo(boundCell, 0);
        cells.Add(Scaled(network.Constant));
        cells.Add(free.Count);

        int[] degrees = new int[free.Count];
        foreach (var function in network.Functions.Where(function => function.Scope.Length == 2))
            foreach (int x in function.Scope) degrees[x]++;
        for (int x = 0; x < degrees.Length; x++)
        {
            variables[x].Cells = cells.Count;
            cells.GrowTo(cells.Count + ArcCells + degrees[x], 0);
            cells[variables[x].Cells + SizeCell] = variables[x].Width;
            cells[variables[x].Cells + DearestCell] = CostNetwork.Forbidden;
        }
        // Room for both views of each table and for some that a search adds, so that they need not be copied.
        tables.Extend(checked((int)(network.Functions.Sum(function => 2L * function.Costs.Length) * 5 / 4)));
        tables.Clear();
        foreach (var function in network.Functions) Load(function);
        ForgetHistory();
    }

    public long Scale { get; }

    /// <summary>Inner-loop steps taken on this network, by anyone.</summary>
    public long Steps { get; set; }

    public long Work => Steps / StepsPerUnitOfWork;

    public int VariableCount => variables.Count;

    public int SlotCount => boundCell;

    public int CellCount => cells.Count;

    public int ArcCount => arcs.Count;

    /// <summary>The scaled cost that has been taken out of the functions: no remaining assignment costs less.</summary>
    public long Bound => cells[boundCell];

    /// <summary>The same in the network's own whole units.</summary>
    public long WholeBound => (Bound + Scale - 1) / Scale;

    /// <summary>The variables that are neither settled on a value nor eliminated.</summary>
    public ReadOnlySpan<int> Free => free.Span[..(int)cells[freeCountCell]];

    /// <summary>The other variables, the latest first.</summary>
    public ReadOnlySpan<int> Retired => free.Span[Free.Length..];

    public ReadOnlySpan<long> Cells => cells.Span;

    public bool IsFree(int x) => variables[x].Place < cells[freeCountCell];

    /// <summary>The number of values that a variable had at first.</summary>
    public int Width(int x) => variables[x].Width;

    /// <summary>A number for a variable's value that no other has.</summary>
    public int Slot(int x, int value) => variables[x].First + value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Size(int x) => (int)cells[variables[x].Cells + SizeCell];

    /// <summary>The remaining values, in no order. Removing one disturbs only those after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Values(int x) => members.Span.Slice(variables[x].First, Size(x));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Unary(int x, int value) => cells[variables[x].First + value];

    public bool Contains(int x, int value) => Unary(x, value) != Removed;

    /// <summary>No remaining value of a variable costs more.</summary>
    public long Dearest(int x) => cells[variables[x].Cells + DearestCell];

    /// <summary>How much of the bound came from a variable's unary costs.</summary>
    public long Taken(int x) => cells[variables[x].Cells + TakenCell];

    /// <summary>The numbers of the arcs from a free variable to the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<long> ArcsOf(int x) =>
        cells.Span.Slice(variables[x].Cells + ArcCells, (int)cells[variables[x].Cells + DegreeCell]);

    public ref readonly Arc ArcAt(long number) => ref arcs[(int)number];

    /// <summary>The table's entry for a pair, whatever has been moved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Entry(in Arc arc, int value, int partner)
    {
        long entry = tables[arc.Table + (value * arc.Width) + partner];
        Debug.Assert(entry != Unset);
        return entry;
    }

    /// <summary>The first of a value's entries, which are only to be read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref long Row(in Arc arc, int value) => ref tables[arc.Table + (value * arc.Width)];

    /// <summary>How much has been projected from a function onto a value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Offset(in Arc arc, int value) => cells[arc.Offsets + value];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Cost(in Arc arc, int value, int partner) =>
        Entry(arc, value, partner) - cells[arc.Offsets + value] - cells[arc.ToOffsets + partner];

    /// <summary>
    /// The least cost of a value with a remaining partner, whose unary cost counts too if the support is to be full.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Cheapest(in Arc arc, int value, bool full, out int best)
    {
        ref long row = ref Row(arc, value);
        ref long offsets = ref cells[arc.ToOffsets];
        ref long unary = ref cells[variables[arc.To].First];
        long floor = Offset(arc, value);
        long least = Removed;
        var partners = Values(arc.To);
        int cheapest = 0;
        foreach (int partner in partners)
        {
            long cost = Unsafe.Add(ref row, partner) - Unsafe.Add(ref offsets, partner);
            if (full) cost += Unsafe.Add(ref unary, partner);
            // All ones if this partner is cheaper: a branch here would be mispredicted more often than not.
            long isCheaper = (cost - least) >> 63;
            least += (cost - least) & isCheaper;
            cheapest += (partner - cheapest) & (int)isCheaper;
            if (cost == floor) break;
        }
        Steps += partners.Length + 4;
        best = cheapest;
        return least - floor;
    }

    private long Scaled(long cost) => cost < CostNetwork.Forbidden ? cost * Scale : cost;

    private void Load(CostFunction function)
    {
        long[] costs = function.Costs;
        if (function.Scope is not [var x, var y])
        {
            for (int value = 0; value < costs.Length; value++)
                cells[Slot(function.Scope[0], value)] = Scaled(costs[value]);
            return;
        }
        int arc = Connect(x, y);
        Steps += costs.Length;
        int width = Width(y);
        for (int value = 0; value < Width(x); value++)
        {
            for (int partner = 0; partner < width; partner++)
                SetEntry(arc, value, partner, Scaled(costs[(value * width) + partner]));
        }
    }

    private struct Variable
    {
        public int First, Width, Cells, Place;
    }
}
