using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Isomer.Modeling;

namespace Isomer.Evaluation;

/// <summary>A point within a move, to which it can be undone. The default is its start.</summary>
internal readonly record struct MoveMark(int Changes, int MeasureChanges, double PenaltyChange);

/// <summary>
/// Keeps the values of all gates up to date as inputs change. A move sets some inputs and propagates, perhaps several
/// times, and is then committed or undone. Gates are evaluated in their order, and only if something they read changed.
/// </summary>
internal sealed partial class Evaluator
{
    // A step is one edge followed, and an evaluation counts as several.
    private const int StepsPerEvaluation = 3, StepsPerUnitOfWork = 4;

    private readonly Node[] nodes;
    private readonly Edge[] edges;
    private readonly Affine[] operands;
    private readonly long[] tableEntries;
    private readonly int[] equalities;
    private readonly WatchLink[] watches;
    private readonly Measure[] measures;

    // The queue has a bit for each gate, and a bit for each word of those.
    private readonly ulong[] queue, queuedWords;
    private int lowestQueued;

    private Change[] trail = new Change[64];
    private MeasureChange[] measureTrail = new MeasureChange[64];
    private int changes, measureChanges;
    private long steps;

    // The number of the last move that set each input.
    private readonly long[] setInMove;
    private long move = 1;

    public long Work => steps / StepsPerUnitOfWork;

    public long Cost => ValueOf(CostOperand);

    /// <summary>By how much the move so far has raised the weighted sum of the violations.</summary>
    public double PenaltyChange { get; private set; }

    public MoveMark Mark => new(changes, measureChanges, PenaltyChange);

    public long ValueOf(int gate) => nodes[gate].Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long ValueOf(Affine operand) => operand.ValueAt(At(nodes, operand.Variable).Value);

    public long SumOf(int gate) => nodes[gate].Sum;

    /// <summary>Whether this move has changed an input, even in a part that was undone.</summary>
    public bool WasSet(int input) => setInMove[input] == move;

    public void Set(int input, long value)
    {
        ref var node = ref nodes[input];
        Debug.Assert(node.Kind == GateKind.Input && value >= Gates[input].Min && value <= Gates[input].Max);
        long old = node.Value;
        if (value == old) return;
        Save(input, ref node);
        setInMove[input] = move;
        node.Value = value;
        Announce(ref node, old);

        // A gate that reads only inputs need not wait for its turn either.
        var all = nodes;
        int first = node.FirstEdge + node.EdgeCount;
        steps += StepsPerEvaluation * node.EagerEdgeCount;
        for (int i = first; i < first + node.EagerEdgeCount; i++)
        {
            ref var edge = ref At(edges, i);
            ref var target = ref At(all, edge.Target);
            Save(edge.Target, ref target);
            target.Sum += edge.Factor * (value - old);
            long before = target.Value;
            target.Value = Compute(ref target);
            if (target.Value != before) Announce(ref target, before);
        }
    }

    /// <summary>False if the values do not settle, as on a cycle that gains. The move must then be undone.</summary>
    public bool Propagate() => Propagate(evaluationsPerMove);

    public void Undo(MoveMark mark = default)
    {
        while (TryDequeue(out int gate)) nodes[gate].IsQueued = false;
        var all = nodes;
        var saved = trail;
        for (int i = changes - 1; i >= mark.Changes; i--)
        {
            ref var change = ref At(saved, i);
            ref var node = ref At(all, change.Gate);
            node.Value = change.Value;
            node.Sum = change.Sum;
            if (node.Kind == GateKind.Element) Watch(change.Gate, ref node);
        }
        changes = mark.Changes;
        if (changes == 0) move++;
        while (measureChanges > mark.MeasureChanges)
        {
            var (measure, position, value) = measureTrail[--measureChanges];
            measures[measure].Replace(position, value);
        }
        PenaltyChange = mark.PenaltyChange;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T At<T>(T[] array, int index)
    {
        Debug.Assert((uint)index < (uint)array.Length);
        return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long DistanceOf(in Node node) => Larger(0, Larger(node.Low - node.Sum, node.Sum - node.High));

    /// <summary>The maximum without a branch, which would be mispredicted half the time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Larger(long a, long b)
    {
        long lead = a - b;
        return a - (lead & (lead >> 63));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ChosenBy(in Node node) => node.First + (int)Math.Max(0, Math.Min(node.Sum, node.Count - 1));

    private bool Propagate(long evaluations)
    {
        var all = nodes;
        long left = evaluations;
        while (left > 0 && TryDequeue(out int gate))
        {
            left--;
            ref var node = ref At(all, gate);
            node.IsQueued = false;
            if (node.Kind == GateKind.Element) Watch(gate, ref node);
            long old = node.Value;
            node.Value = Compute(ref node);
            if (node.Value != old) Announce(ref node, old);
        }
        steps += StepsPerEvaluation * (evaluations - left);
        return left > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Compute(ref Node node)
    {
        if (node.Kind == GateKind.Sum) return node.Sum;
        if (node.Kind == GateKind.Lookup) return At(tableEntries, ChosenBy(node));
        if (node.Kind != GateKind.Maximum) return ComputeOther(ref node);
        long largest = Larger(ValueOf(At(operands, node.First)), ValueOf(At(operands, node.First + 1)));
        for (int i = 2; i < node.Count; i++) largest = Larger(largest, ValueOf(At(operands, node.First + i)));
        if (node.Count > 2) steps += node.Count / 2;
        return largest + node.Sum;
    }

    private long ComputeOther(ref Node node)
    {
        switch (node.Kind)
        {
            case GateKind.Within:
                return (node.Sum >= node.Low) & (node.Sum <= node.High) ? 1 : 0;
            case GateKind.Equal:
                return ValueOf(At(operands, node.First)) == node.Low ? 1 : 0;
            case GateKind.Distance:
                return DistanceOf(node);
            case GateKind.Clamp:
                return Math.Clamp(node.Sum, node.Low, node.High);
            case GateKind.Odd:
                return node.Sum & 1;
            case GateKind.Element:
                return Math.Max(node.Low, Math.Min(node.High, ValueOf(At(operands, ChosenBy(node)))));
            case GateKind.SetDistance:
                steps += 2 * StepsPerEvaluation;
                return Math.Abs(Nearest(Gates[node.First].Set!, node.Sum) - node.Sum);
            case GateKind.Measure:
                steps += measures[node.First].Effort;
                return Math.Min(measures[node.First].Violation(), Measure.Largest);
        }
        long x = ValueOf(At(operands, node.First));
        long y = ValueOf(At(operands, node.First + 1));
        return node.Kind switch
        {
            GateKind.Times => x * y,
            GateKind.Divide => x / y,
            _ => IntMath.SaturatingPower(x, y) ?? 0,
        };
    }

    /// <summary>Passes the change of a gate on to those that read it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Announce(ref Node node, long old)
    {
        long difference = node.Value - old;
        var all = nodes;
        int end = node.FirstEdge + node.EdgeCount;
        steps += node.EdgeCount;
        for (int i = node.FirstEdge; i < end; i++)
        {
            ref var edge = ref At(edges, i);
            ref var target = ref At(all, edge.Target);
            if (target.Kind == GateKind.Penalty)
            {
                // Nothing reads a penalty, so it need not wait for its turn.
                Save(edge.Target, ref target);
                target.Sum += edge.Factor * difference;
                long violation = DistanceOf(target);
                PenaltyChange += At(Weights, target.First) * (violation - target.Value);
                target.Value = violation;
                continue;
            }
            Enqueue(edge.Target, ref target);
            target.Sum += edge.Factor * difference;
            if (target.Kind == GateKind.Measure) Inform(target.First, edge.Position);
        }
        if (node.HasWatchers) WakeWatchers(ref node, old);
    }

    private void WakeWatchers(ref Node node, long old)
    {
        for (int element = node.FirstWatcher; element != 0; element = watches[element].Next)
            Enqueue(element, ref nodes[element]);
        if (!node.HasEqualities) return;
        int left = equalities[node.EqualityOffset + old];
        int reached = equalities[node.EqualityOffset + node.Value];
        if (left != 0) Enqueue(left, ref nodes[left]);
        if (reached != 0) Enqueue(reached, ref nodes[reached]);
    }

    private void Inform(int index, int position)
    {
        var measure = measures[index];
        if (measureChanges == measureTrail.Length) Array.Resize(ref measureTrail, 2 * measureChanges);
        long old = measure.Replace(position, ValueOf(measure.Operands[position]));
        measureTrail[measureChanges++] = new MeasureChange(index, position, old);
        steps += 2 * StepsPerEvaluation;
    }

    /// <summary>Moves an element to the list of the gate that it has chosen.</summary>
    private void Watch(int element, ref Node node)
    {
        int chosen = At(operands, ChosenBy(node)).Variable;
        ref var link = ref At(watches, element);
        if (link.Watched == chosen) return;
        if (link.Watched != 0)
        {
            if (link.Previous == 0) nodes[link.Watched].FirstWatcher = link.Next;
            else watches[link.Previous].Next = link.Next;
            watches[link.Next].Previous = link.Previous;
        }
        link.Watched = chosen;
        if (chosen == 0) return;
        link.Previous = 0;
        link.Next = nodes[chosen].FirstWatcher;
        watches[link.Next].Previous = element;
        nodes[chosen].FirstWatcher = element;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Save(int gate, ref Node node)
    {
        if (changes == trail.Length) Array.Resize(ref trail, 2 * changes);
        ref var change = ref At(trail, changes++);
        change.Gate = gate;
        change.Value = node.Value;
        change.Sum = node.Sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enqueue(int gate, ref Node node)
    {
        if (node.IsQueued) return;
        node.IsQueued = true;
        Save(gate, ref node);
        At(queue, gate >> 6) |= 1UL << gate;
        At(queuedWords, gate >> 12) |= 1UL << (gate >> 6);
        if (gate >> 12 < lowestQueued) lowestQueued = gate >> 12;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryDequeue(out int gate)
    {
        for (; lowestQueued < queuedWords.Length; lowestQueued++)
        {
            ref ulong words = ref At(queuedWords, lowestQueued);
            if (words == 0) continue;
            int word = (lowestQueued << 6) + BitOperations.TrailingZeroCount(words);
            ref ulong bits = ref At(queue, word);
            gate = (word << 6) + BitOperations.TrailingZeroCount(bits);
            bits &= bits - 1;
            words &= words - (bits == 0 ? 1UL : 0UL);
            return true;
        }
        gate = 0;
        return false;
    }

    /// <summary>The state of a gate, with all that its evaluation needs, in one cache line.</summary>
    private struct Node
    {
        public long Value, Sum, Low, High;

        // Its operands or its table; or else the number of its penalty, of its measure, or its own.
        public int First, Count;

        // The eager edges, which only an input has, follow the others.
        public int FirstEdge, EdgeCount, EagerEdgeCount;
        public int FirstWatcher, EqualityOffset;
        public GateKind Kind;
        public bool IsQueued, HasWatchers, HasEqualities;
    }

    private struct Change
    {
        public long Value, Sum;
        public int Gate;
    }

    private struct WatchLink
    {
        public int Watched, Previous, Next;
    }

    /// <summary>
    /// Leads to a gate that has the source in its sum with a factor, or at a position of its operands.
    /// </summary>
    private readonly record struct Edge(int Target, int Position, long Factor);

    private readonly record struct MeasureChange(int Measure, int Position, long Value);
}
