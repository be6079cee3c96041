using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>
/// Enforces that distinct successors form one cycle, apart from nodes that loop: a path may not close while a node
/// outside it has to be visited, and once it has closed all other nodes loop.
/// </summary>
internal sealed class NoSubtour(ArcGraph graph) : Propagator
{
    private const int Open = -1;

    private readonly int[] next = new int[graph.Loops.Length];
    private readonly int[] pathOf = new int[graph.Loops.Length];
    private readonly bool[] hasPredecessor = new bool[graph.Loops.Length];
    private Vec<Atom> reason = new();

    public override void Subscribe(Subscriptions on)
    {
        foreach (var successor in graph.Successors) on.Fixed(successor);
        foreach (var loop in graph.Loops) on.True(!loop);
    }

    public override bool Propagate(Store store)
    {
        Array.Clear(hasPredecessor);
        Array.Fill(pathOf, Open);
        for (int node = 0; node < next.Length; node++)
        {
            bool hasArc = store.IsFixed(graph.Successors[node]) && !store.IsTrue(graph.Loops[node]);
            next[node] = hasArc ? (int)store.Min(graph.Successors[node]) : Open;
            if (hasArc) hasPredecessor[next[node]] = true;
        }
        store.Work += 2 * next.Length;
        // Paths first, from their starts; any arc left after those lies on a cycle.
        for (int start = 0; start < next.Length; start++)
            if (IsUnvisited(start) && !hasPredecessor[start] && !Follow(store, start)) return false;
        for (int start = 0; start < next.Length; start++)
            if (IsUnvisited(start) && !Follow(store, start)) return false;
        return true;
    }

    private bool IsUnvisited(int node) => next[node] != Open && pathOf[node] == Open;

    private bool Follow(Store store, int start)
    {
        reason.Clear();
        int end = start;
        for (; IsUnvisited(end); end = next[end])
        {
            pathOf[end] = start;
            var (first, second) = store.ValueAtoms(graph.Successors[end]);
            reason.Add(first);
            if (second != first) reason.Add(second);
        }
        if (end == start) return LoopAllOutside(store, start);
        // Two arcs into one node are for all_different to refuse.
        if (next[end] != Open) return true;

        var closing = store.Equality(graph.Successors[end], start);
        for (int node = 0; node < next.Length && !store.IsFalse(closing); node++)
        {
            if (pathOf[node] == start || node == end || !store.IsFalse(graph.Loops[node])) continue;
            reason.Add(store.AtomOf(!graph.Loops[node]));
            return store.Infer(store.AtomOf(!closing), reason.Span);
        }
        return true;
    }

    private bool LoopAllOutside(Store store, int cycle)
    {
        var cause = store.Because(reason.Span);
        for (int node = 0; node < next.Length; node++)
            if (pathOf[node] != cycle && !store.Set(graph.Loops[node], cause)) return false;
        return true;
    }
}
