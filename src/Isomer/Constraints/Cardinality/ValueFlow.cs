using Isomer.Collections;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// Makes the operands domain consistent with the bounds on how often each value occurs, by a flow (Régin 1996). With
/// counts of 0 to 1 that is the matching for all_different. A reason is a cut: what keeps the residual graph from
/// leaving a set of nodes.
/// </summary>
/// <remarks>
/// Nodes are the operands, then the values, then the sink. An operand points to the values that it could move to, a
/// value to its takers and, if it can take one more, to the sink; the sink points to the values that can spare one.
/// </remarks>
internal sealed class ValueFlow : Propagator
{
    private const int None = -1;

    private readonly int operandCount;
    private readonly int sink;

    // The values of each operand, and the operands of each value.
    private readonly Link[][] choices;
    private readonly Link[][] candidates;
    private readonly (View AtLeast, View AtMost)[] limits;

    // The flow: the value of each operand, and the number of takers of each value.
    private readonly int[] taken;
    private readonly int[] flow;

    // The tree of the last breadth-first search.
    private readonly int[] cameFrom;

    // Tarjan's preorder numbers, low links and components.
    private readonly int[] order;
    private readonly int[] low;
    private readonly int[] component;
    private Vec<int> queue = new();
    private Vec<(int Node, int Arc)> path = new();
    private Vec<Atom> reason = new();

    /// <summary>A value's count must respect the lower bound of one of its limits and the upper of the other.</summary>
    /// <param name="encoded">For each operand, its values with their literals, of which exactly one is true.</param>
    /// <param name="limitsOf">The limits of a value.</param>
    public ValueFlow((long Value, Lit Literal)[][] encoded, Func<long, (View AtLeast, View AtMost)> limitsOf)
    {
        operandCount = encoded.Length;
        long[] values = [.. encoded.SelectMany(entries => entries.Select(entry => entry.Value)).Distinct().Order()];
        sink = operandCount + values.Length;
        choices = Array.ConvertAll(encoded, entries => Array.ConvertAll(entries, LinkTo));
        candidates = Link.Reverse(choices, sink);
        limits = [.. new (View, View)[operandCount], .. values.Select(limitsOf)];
        taken = new int[operandCount];
        Array.Fill(taken, None);
        flow = new int[sink];
        cameFrom = new int[sink + 1];
        order = new int[sink + 1];
        low = new int[sink + 1];
        component = new int[sink + 1];

        Link LinkTo((long Value, Lit Literal) choice) =>
            new(operandCount + Array.BinarySearch(values, choice.Value), choice.Literal);
    }

    public override Priority Priority => Priority.Slow;

    /// <summary>A flow is posted only on request: beside clause learning it seldom earns its cost.</summary>
    public static bool IsWanted(Constraint constraint, Store store, View[] operands) =>
        constraint.PrefersDomainPropagation
        && operands.Sum(operand => (double)store.Size(operand.Var)) <= Encoding.MostLiteralsPerConstraint;

    public override void Subscribe(Subscriptions on)
    {
        foreach (var choice in choices.SelectMany(links => links)) on.True(!choice.IsUsed);
        foreach (var (atLeast, atMost) in limits.AsSpan(operandCount))
        {
            on.Min(atLeast);
            on.Max(atMost);
        }
    }

    public override bool Propagate(Store store) => RepairFlow(store) && Prune(store);

    private int ArcCount(int node)
    {
        if (node < operandCount) return choices[node].Length;
        return node < sink ? candidates[node].Length + 1 : sink - operandCount;
    }

    /// <summary>Where one of a node's arcs leads, or <see cref="None"/> if the residual graph lacks it now.</summary>
    private int Head(Store store, int node, int arc)
    {
        if (node < operandCount)
        {
            var (value, isUsed) = choices[node][arc];
            return value != taken[node] && !store.IsFalse(isUsed) ? value : None;
        }
        if (node == sink)
        {
            int value = operandCount + arc;
            return flow[value] > store.Min(limits[value].AtLeast) ? value : None;
        }
        if (arc == 0) return flow[node] < store.Max(limits[node].AtMost) ? sink : None;
        int x = candidates[node][arc - 1].Node;
        return taken[x] == node ? x : None;
    }

    private bool RepairFlow(Store store)
    {
        for (int x = 0; x < operandCount; x++)
        {
            foreach (var (value, isUsed) in choices[x])
            {
                if (value != taken[x]) continue;
                if (store.IsFalse(isUsed) || flow[value] > store.Max(limits[value].AtMost)) Move(x, None);
            }
        }
        for (int x = 0; x < operandCount; x++)
            if (taken[x] == None && !Augment(store, x, sink)) return false;
        for (int value = operandCount; value < sink; value++)
        {
            // A count that is out of its own bounds is for the sums to refuse.
            long demand = Math.Min(store.Min(limits[value].AtLeast), store.Max(limits[value].AtMost));
            while (flow[value] < demand)
                if (!Augment(store, sink, value)) return false;
        }
        return true;
    }

    private void Move(int x, int value)
    {
        if (taken[x] != None) flow[taken[x]]--;
        if (value != None) flow[value]++;
        taken[x] = value;
    }

    private bool Augment(Store store, int from, int to)
    {
        if (!Reach(store, from, to)) return store.Fail(Cut(store));
        for (int node = to; node != from; node = cameFrom[node])
            if (cameFrom[node] < operandCount) Move(cameFrom[node], node);
        return true;
    }

    /// <summary>Searches the residual graph breadth first, until it meets a node or has seen all it can.</summary>
    private bool Reach(Store store, int from, int to)
    {
        Array.Fill(cameFrom, None);
        cameFrom[from] = from;
        queue.Clear();
        queue.Add(from);
        for (int i = 0; i < queue.Count; i++)
        {
            int node = queue[i];
            int count = ArcCount(node);
            for (int arc = 0; arc < count; arc++)
            {
                int head = Head(store, node, arc);
                if (head == None || cameFrom[head] != None) continue;
                cameFrom[head] = node;
                if (head == to)
                {
                    store.Work += arc;
                    return true;
                }
                queue.Add(head);
            }
            store.Work += count;
        }
        return false;
    }

    private bool IsReached(int node) => cameFrom[node] != None;

    /// <summary>The missing arcs out of the nodes just reached.</summary>
    private Cause Cut(Store store)
    {
        reason.Clear();
        for (int x = 0; x < operandCount; x++)
        {
            if (!IsReached(x)) continue;
            foreach (var (value, isUsed) in choices[x])
                if (!IsReached(value)) reason.Add(store.AtomOf(!isUsed));
        }
        for (int value = operandCount; value < sink; value++)
        {
            if (IsReached(value) && !IsReached(sink)) reason.Add(store.MaxAtom(limits[value].AtMost));
            if (!IsReached(value) && IsReached(sink)) reason.Add(store.MinAtom(limits[value].AtLeast));
        }
        return store.Because(reason.Span);
    }

    /// <summary>Removes the unused choices that lie on no cycle, for one component of values a run.</summary>
    private bool Prune(Store store)
    {
        FindComponents(store);
        int pruned = None;
        Cause cause = default;
        for (int value = operandCount; value < sink; value++)
        {
            if (pruned != None && component[value] != pruned) continue;
            foreach (var (x, isUsed) in candidates[value])
            {
                if (taken[x] == value || component[x] == component[value] || store.IsFalse(isUsed)) continue;
                if (pruned == None)
                {
                    pruned = component[value];
                    Reach(store, value, None);
                    cause = Cut(store);
                }
                if (!store.Set(!isUsed, cause)) return false;
            }
        }
        return true;
    }

    /// <summary>Tarjan's strongly connected components, without recursion.</summary>
    private void FindComponents(Store store)
    {
        Array.Clear(order);
        Array.Fill(component, None);
        queue.Clear();
        int visited = 0;
        for (int root = 0; root <= sink; root++)
        {
            if (order[root] == 0) path.Add((root, 0));
            while (path.Count > 0)
            {
                var (node, arc) = path.Pop();
                if (arc == 0)
                {
                    visited++;
                    order[node] = visited;
                    low[node] = visited;
                    queue.Add(node);
                }
                if (TryDescend(store, node, arc)) continue;
                while (low[node] == order[node] && component[node] == None) component[queue.Pop()] = node;
                if (path.Count > 0) low[path.Last.Node] = Math.Min(low[path.Last.Node], low[node]);
            }
        }
    }

    /// <summary>Goes on through a node's arcs, and extends the path by the first that leads to a new node.</summary>
    private bool TryDescend(Store store, int node, int firstArc)
    {
        int count = ArcCount(node);
        for (int arc = firstArc; arc < count; arc++)
        {
            store.Work++;
            int head = Head(store, node, arc);
            if (head == None) continue;
            if (order[head] == 0)
            {
                path.Add((node, arc + 1));
                path.Add((head, 0));
                return true;
            }
            if (component[head] == None) low[node] = Math.Min(low[node], order[head]);
        }
        return false;
    }
}
