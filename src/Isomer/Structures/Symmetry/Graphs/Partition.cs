using System.Diagnostics;
using Isomer.Collections;

namespace Isomer.Structures.Symmetry;

/// <summary>A state of a <see cref="Partition"/>, as the lengths of its histories.</summary>
internal readonly record struct PartitionMark(int Splits, int Singletons, int Trace);

/// <summary>
/// An ordered partition of a graph's vertices, kept equitable: those of one cell have equal edges into every cell. A
/// cell is named by its first position. Splitting and undoing cost only as much as the vertices touched, never the
/// whole cell.
/// </summary>
internal sealed class Partition
{
    private readonly ColouredGraph graph;
    private readonly Effort effort;
    private readonly int[] elements, positions, cellOf, cellEnds, touchedIn;
    private readonly uint[] weights;
    private readonly long[] sums, sortKeys;
    private readonly bool[] isQueued;
    private readonly Queue<int> smallSplitters = [], largeSplitters = [];
    private Vec<int> splits = new(), singletons = new(), touched = new(), touchedCells = new();

    // What refinement saw on the first path. Any other path is given up at its first difference from that.
    private Vec<long> trace = new();
    private int traced;
    private bool isRecording;

    public Partition(ColouredGraph graph, Effort effort)
    {
        this.graph = graph;
        this.effort = effort;
        int count = graph.VertexCount;
        elements = new int[count];
        positions = new int[count];
        cellOf = new int[count];
        cellEnds = new int[count];
        touchedIn = new int[count];
        sums = new long[count];
        sortKeys = new long[count];
        isQueued = new bool[count];
        weights = new uint[graph.LabelCount];
        var random = new SplitMix(0);
        for (int label = 0; label < weights.Length; label++) weights[label] = (uint)random.Below(uint.MaxValue) | 1;

        int[] starts = new int[graph.LabelCount + 1];
        foreach (int colour in graph.Colours) starts[colour + 1]++;
        for (int colour = 1; colour < starts.Length; colour++) starts[colour] += starts[colour - 1];
        for (int vertex = 0; vertex < count; vertex++)
        {
            int cell = starts[graph.Colours[vertex]];
            cellOf[vertex] = cell;
            if (cellEnds[cell] == 0) cellEnds[cell] = cell;
            Place(vertex, cellEnds[cell]);
            cellEnds[cell]++;
        }
        for (int cell = 0; cell < count; cell = cellEnds[cell]) Enqueue(cell);
        Refine();
        isRecording = true;
    }

    public PartitionMark Mark => new(splits.Count, singletons.Count, traced);

    public ReadOnlySpan<int> Elements => elements;

    /// <summary>The positions that splits have made cells of their own, oldest first.</summary>
    public ReadOnlySpan<int> Singletons => singletons.Span;

    public int CellOf(int vertex) => cellOf[vertex];

    public ReadOnlySpan<int> Members(int cell) => elements.AsSpan(cell..cellEnds[cell]);

    public bool IsSingleton(int vertex) => cellEnds[cellOf[vertex]] == cellOf[vertex] + 1;

    public void StopRecording() => isRecording = false;

    /// <summary>
    /// Gives a vertex a cell of its own and refines; false if that went otherwise than on the first path.
    /// </summary>
    public bool Individualise(int vertex)
    {
        Debug.Assert(!IsSingleton(vertex));
        int cell = cellOf[vertex];
        int last = cellEnds[cell] - 1;
        Swap(vertex, last);
        SplitOff(cell, last);
        Enqueue(last);
        return Refine() && Trace(-1);
    }

    public void Undo(PartitionMark mark)
    {
        while (splits.Count > mark.Splits)
        {
            int cell = splits.Pop();
            int parent = cellOf[elements[cell - 1]];
            foreach (int vertex in Members(cell)) cellOf[vertex] = parent;
            cellEnds[parent] = cellEnds[cell];
        }
        while (singletons.Count > mark.Singletons) singletons.Pop();
        traced = mark.Trace;
    }

    private bool Refine()
    {
        bool agrees = true;
        while (smallSplitters.TryDequeue(out int splitter) || largeSplitters.TryDequeue(out splitter))
        {
            isQueued[splitter] = false;
            if (!agrees) continue;
            SumEdgesFrom(splitter);
            foreach (int cell in touchedCells.Span)
            {
                agrees = agrees && Split(cell);
                touchedIn[cell] = 0;
            }
            foreach (int vertex in touched.Span) sums[vertex] = 0;
        }
        return agrees;
    }

    /// <summary>
    /// Adds up each vertex's edges into a cell, and gathers those that have any at the ends of their cells.
    /// </summary>
    private void SumEdgesFrom(int splitter)
    {
        touched.Clear();
        touchedCells.Clear();
        long arcCount = 0;
        foreach (int vertex in Members(splitter))
        {
            var arcs = graph.ArcsOf(vertex);
            arcCount += arcs.Length;
            foreach (var (target, label) in arcs)
            {
                if (sums[target] == 0)
                {
                    if (IsSingleton(target)) continue;
                    touched.Add(target);
                }
                sums[target] = unchecked(sums[target] + weights[label]);
            }
        }
        foreach (int vertex in touched.Span)
        {
            int cell = cellOf[vertex];
            if (touchedIn[cell] == 0) touchedCells.Add(cell);
            touchedIn[cell]++;
            Swap(vertex, cellEnds[cell] - touchedIn[cell]);
        }
        if (touchedCells.Count > 1) touchedCells.Span.Sort();
        effort.Spent += 3 + (arcCount / 3) + touched.Count + (3 * touchedCells.Count);
    }

    private bool Split(int cell)
    {
        int end = cellEnds[cell];
        int firstTouched = end - touchedIn[cell];
        int largest = cell;
        int largestSize = 0;
        SortBySum(firstTouched, end);
        for (int partEnd = end; partEnd > cell;)
        {
            int start = partEnd > firstTouched ? partEnd - 1 : cell;
            int sum = SumAt(start);
            while (start > firstTouched && SumAt(start - 1) == sum) start--;
            if (!Trace(((long)sum << 32) | (uint)start)) return false;
            if (partEnd - start >= largestSize)
            {
                largest = start;
                largestSize = partEnd - start;
            }
            if (start > cell) SplitOff(cell, start);
            partEnd = start;
        }

        // The edges into one part follow from those into the others and into the whole, unless the whole still waits.
        int spared = isQueued[cell] ? cell : largest;
        for (int part = cell; part < end; part = cellEnds[part])
            if (part != spared) Enqueue(part);
        return true;
    }

    private int SumAt(int position) => unchecked((int)sums[elements[position]]);

    private void SortBySum(int start, int end)
    {
        int same = start + 1;
        while (same < end && SumAt(same) == SumAt(start)) same++;
        if (same == end) return;
        for (int i = start; i < end; i++) sortKeys[i] = ((long)SumAt(i) << 32) | (uint)elements[i];
        sortKeys.AsSpan(start..end).Sort();
        for (int i = start; i < end; i++) Place(unchecked((int)sortKeys[i]), i);
        effort.Spent += 2 * (end - start);
    }

    private void SplitOff(int cell, int start)
    {
        cellEnds[start] = cellEnds[cell];
        cellEnds[cell] = start;
        foreach (int vertex in Members(start)) cellOf[vertex] = start;
        splits.Add(start);
        if (cellEnds[start] == start + 1) singletons.Add(start);
        if (start == cell + 1) singletons.Add(cell);
    }

    private bool Trace(long observation)
    {
        if (isRecording) trace.Add(observation);
        // The refinement of the root is never repeated.
        if (trace.Count == 0) return true;
        if (traced == trace.Count) return false;
        traced++;
        return trace[traced - 1] == observation;
    }

    private void Enqueue(int cell)
    {
        isQueued[cell] = true;
        (cellEnds[cell] == cell + 1 ? smallSplitters : largeSplitters).Enqueue(cell);
    }

    private void Swap(int vertex, int position)
    {
        Place(elements[position], positions[vertex]);
        Place(vertex, position);
    }

    private void Place(int vertex, int position)
    {
        elements[position] = vertex;
        positions[vertex] = position;
    }
}
