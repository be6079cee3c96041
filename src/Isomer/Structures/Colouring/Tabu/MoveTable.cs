using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Isomer.Collections;

namespace Isomer.Structures.Colouring;

/// <summary>
/// For each vertex and colour, how many neighbours have that colour, and until when the vertex may not take it. Both
/// have 16 bits, which hold any degree of a network, so one instruction weighs eight moves.
/// </summary>
internal sealed class MoveTable
{
    /// <summary>The count of a move that is not allowed. It lies above twice any degree.</summary>
    public const int NoMove = ushort.MaxValue;

    private const int Lanes = 8;
    private const short Never = short.MaxValue;

    // The clock is set back whenever it gets here. No tenure is as long, so no time reaches Never.
    private const short Epoch = 16_000;

    private readonly int stride;
    private readonly short[] around, tabuUntil, outsideLists;

    // The cell of each vertex's own colour. That of an uncoloured one is the last cell, which stays 0.
    private readonly int[] ownCells;
    private readonly int[] ties;
    private short clock;

    public MoveTable(ListColouring problem)
    {
        Debug.Assert(problem.Graph.Order < short.MaxValue);
        Blocks = (problem.ColourCount + Lanes - 1) / Lanes;
        stride = Blocks * Lanes;
        around = new short[(problem.Graph.Order * stride) + 1];
        outsideLists = new short[around.Length];
        Array.Fill(outsideLists, Never);
        for (int colour = 0; colour < problem.ColourCount; colour++)
            foreach (int vertex in problem.Holders[colour].Members()) outsideLists[(vertex * stride) + colour] = 0;
        tabuUntil = [.. outsideLists];
        ownCells = new int[problem.Graph.Order];
        ties = new int[stride];
    }

    /// <summary>The vectors that the moves of one vertex fill.</summary>
    public int Blocks { get; }

    public void Clear()
    {
        Array.Clear(around);
        outsideLists.CopyTo(tabuUntil, 0);
        Array.Fill(ownCells, around.Length - 1);
        clock = 0;
    }

    /// <summary>The neighbours of a vertex that have its colour.</summary>
    public int ConflictsAt(int vertex) => around[ownCells[vertex]];

    /// <summary>The neighbours of a vertex that have a colour.</summary>
    public int Around(int vertex, int colour) => around[(vertex * stride) + colour];

    /// <summary>Counts a colour once more, or once less, around some vertices.</summary>
    public void Count(int[] vertices, int colour, short change)
    {
        ref short column = ref around[colour];
        nint step = stride;
        foreach (int vertex in vertices) Unsafe.Add(ref column, vertex * step) += change;
    }

    /// <summary>Counts one colour in place of another around some vertices.</summary>
    public void Recount(int[] vertices, int old, int colour)
    {
        ref short oldColumn = ref around[old];
        ref short newColumn = ref around[colour];
        nint step = stride;
        foreach (int vertex in vertices)
        {
            nint row = vertex * step;
            Unsafe.Add(ref oldColumn, row)--;
            Unsafe.Add(ref newColumn, row)++;
        }
    }

    /// <summary>Notes a vertex's colour, and bars the move to it until that move is made tabu.</summary>
    public void SetColour(int vertex, int colour)
    {
        ownCells[vertex] = colour == ListColouring.Uncoloured ? around.Length - 1 : (vertex * stride) + colour;
        tabuUntil[ownCells[vertex]] = Never;
    }

    public void MakeTabu(int vertex, int colour, int tenure) =>
        tabuUntil[(vertex * stride) + colour] = (short)(clock + Math.Min(tenure, Epoch));

    public void Tick()
    {
        clock++;
        if (clock < Epoch) return;
        foreach (ref short time in tabuUntil.AsSpan())
            if (time != Never) time = (short)Math.Max(0, time - Epoch);
        clock = 0;
    }

    /// <summary>
    /// Notes for each of some vertices the least change in conflicts that a move can make, and returns the least of
    /// all. A tabu move counts if its change is below the aspiration.
    /// </summary>
    public int Weigh(ReadOnlySpan<int> vertices, Span<int> changes, int aspiration)
    {
        var allowed = ViewOf(ignoresTabu: false);
        int[] own = ownCells;
        int step = stride;
        int least = NoMove;
        for (int place = 0; place < vertices.Length; place++)
        {
            int vertex = vertices[place];
            int relief = allowed.CountAt(own[vertex]);
            int change = allowed.Fewest(vertex * step, step) - relief;
            if (-relief < aspiration)
            {
                int unhindered = ViewOf(ignoresTabu: true).Fewest(vertex * step, step) - relief;
                if (unhindered < aspiration) change = unhindered;
            }
            changes[place] = change;
            // The minimum without a branch, which the compiler would not avoid within a loop.
            int excess = change - least;
            least += excess & (excess >> 31);
        }
        return least;
    }

    /// <summary>One of the colours that a vertex may take and in which it meets fewest neighbours.</summary>
    public int DrawBestColour(int vertex, bool ignoresTabu, SplitMix random)
    {
        var allowed = ViewOf(ignoresTabu);
        int row = vertex * stride;
        var fewest = Vector128.Create((ushort)allowed.Fewest(row, stride));
        int found = 0;
        for (int first = 0; first < stride; first += 64)
        {
            ulong matches = 0;
            for (int colour = first; colour < Math.Min(stride, first + 64); colour += Lanes)
            {
                var isBest = Vector128.Equals(allowed.CountsFrom(row + colour), fewest);
                matches |= (ulong)isBest.ExtractMostSignificantBits() << colour;
            }
            for (; matches != 0; matches &= matches - 1)
                ties[found++] = first + BitOperations.TrailingZeroCount(matches);
        }
        return ties[random.Below(found)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private AllowedMoves ViewOf(bool ignoresTabu) => new(around, tabuUntil, ignoresTabu ? (short)(Never - 1) : clock);

    /// <summary>The table at some time, in a form that stays in registers.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ref struct AllowedMoves(short[] around, short[] tabuUntil, short time)
    {
        private readonly ref short counts = ref MemoryMarshal.GetArrayDataReference(around);
        private readonly ref short times = ref MemoryMarshal.GetArrayDataReference(tabuUntil);
        private readonly Vector128<short> now = Vector128.Create(time);

        public int CountAt(int cell) => Unsafe.Add(ref counts, (uint)cell);

        /// <summary>The counts of eight moves, with <see cref="NoMove"/> for those that are not allowed.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector128<ushort> CountsFrom(int cell)
        {
            var isTabu = Vector128.GreaterThan(Vector128.LoadUnsafe(ref times, (uint)cell), now);
            return (Vector128.LoadUnsafe(ref counts, (uint)cell) | isTabu).AsUInt16();
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Fewest(int row, int length)
        {
            var least = CountsFrom(row);
            for (int colour = Lanes; colour < length; colour += Lanes)
                least = Vector128.Min(least, CountsFrom(row + colour));
            if (Sse41.IsSupported) return Sse41.MinHorizontal(least).ToScalar();
            least = Vector128.Min(least, Vector128.Shuffle(least, Vector128.Create((ushort)4, 5, 6, 7, 0, 1, 2, 3)));
            least = Vector128.Min(least, Vector128.Shuffle(least, Vector128.Create((ushort)2, 3, 0, 1, 6, 7, 4, 5)));
            return Math.Min(least[0], least[1]);
        }
    }
}
