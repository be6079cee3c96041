using Isomer.Collections;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// Makes the operands domain consistent with the bounds on how often each value occurs, by a flow (Régin 1996). With counts
/// of 0 to 1 that is the matching for all_different. A reason lists what keeps the residual graph from leaving a set of nodes.
/// </summary>
/// <remarks>
/// Nodes are the operands, then the values, then the sink. An operand points to the values that it could move to, a value to
/// its takers and, if it can take one more, to the sink; the sink points to the values that can spare one.
/// </remarks>
internal sealed class ValueFlow : Propagator
{
    private const int None = -1;

    private readonly View[] operands;
    private readonly Link[][] choices, candidates;
    private readonly (View AtLeast, View AtMost)[] limits;
    private readonly int[] taken, flow, cameFrom, order, low, component;
    private readonly int sink;
    private Vec<int> queue = new();
    private Vec<(int Node, int Arc)> path = new();
    private Vec<Atom> reason = new();

    /// <summary>The limits of a value are views whose lower and upper bound, respectively, its count must respect.</summary>
    public ValueFlow(Store store, View[] operands, Func<long, (View AtLeast, View AtMost)> limitsOf)
    {
        this.operands = operands;
        var encoded = Array.ConvertAll(operands, store.Encode);
        long[] values = [.. encoded.SelectMany(entries => entries.Select(entry => entry.Value)).Distinct().Order()];
        choices = Array.ConvertAll(encoded, entries =>
            Array.ConvertAll(entries, entry => new Link(operands.Length + Array.BinarySearch(values, entry.Value), entry.Literal)));
        var byValue = choices.SelectMany((links, x) => links.Select(link => (link.Node, Link: link with { Node = x })))
            .ToLookup(arc => arc.Node, arc => arc.Link);
        sink = operands.Length + values.Length;
        candidates = [.. Enumerable.Range(0, sink).Select(node => byValue[node].ToArray())];
        limits = [.. Enumerable.Range(0, sink).Select(node => node < operands.Length ? default : limitsOf(values[node - operands.Length]))];
        taken = [.. operands.Select(_ => None)];
        (flow, cameFrom, order, low, component) =
            (new int[sink], new int[sink + 1], new int[sink + 1], new int[sink + 1], new int[sink + 1]);
    }

    /// <summary>A flow is posted only on request: beside clause learning it seldom earns its cost.</summary>
    public static bool IsWanted(Constraint constraint, Store store, View[] operands) =>
        constraint.PrefersDomainPropagation
        && operands.Sum(operand => (double)store.Size(operand.Var)) <= Encoding.MostLiteralsPerConstraint;

    public override Priority Priority => Priority.Slow;

    public override void Subscribe(Subscriptions on)
    {
        foreach (var x in operands) on.Domain(x);
        foreach (var (atLeast, atMost) in limits.AsSpan(operands.Length))
        {
            on.Min(atLeast);
            on.Max(atMost);
        }
    }

    public override bool Propagate(Store store) => RepairFlow(store) && Prune(store);

    private int ArcCount(int node) => node < operands.Length ? choices[node].Length
        : node < sink ? candidates[node].Length + 1
        : sink - operands.Length;

    /// <summary>Where one of a node's arcs leads, or <see cref="None"/> if the residual graph lacks it now.</summary>
    private int Head(Store store, int node, int arc)
    {
        if (node < operands.Length)
            return choices[node][arc] is var (value, isUsed) && value != taken[node] && !store.IsFalse(isUsed) ? value : None;
        if (node == sink)
            return flow[operands.Length + arc] > store.Min(limits[operands.Length + arc].AtLeast) ? operands.Length + arc : None;
        if (arc == 0) return flow[node] < store.Max(limits[node].AtMost) ? sink : None;
        return candidates[node][arc - 1].Node is var x && taken[x] == node ? x : None;
    }

    private bool RepairFlow(Store store)
    {
        for (int x = 0; x < operands.Length; x++)
        {
            foreach (var (value, isUsed) in choices[x])
                if (value == taken[x] && (store.IsFalse(isUsed) || flow[value] > store.Max(limits[value].AtMost))) Move(x, None);
        }
        for (int x = 0; x < operands.Length; x++)
            if (taken[x] == None && !Augment(store, x, sink)) return false;
        for (int value = operands.Length; value < sink; value++)
        {
            // A count that is out of its own bounds is for the sums to refuse.
            while (flow[value] < Math.Min(store.Min(limits[value].AtLeast), store.Max(limits[value].AtMost)))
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
            if (cameFrom[node] < operands.Length) Move(cameFrom[node], node);
        return true;
    }

    private bool Reach(Store store, int from, int to)
    {
        Array.Fill(cameFrom, None);
        cameFrom[from] = from;
        queue.Clear();
        queue.Add(from);
        for (int i = 0; i < queue.Count; i++)
        {
            for (int node = queue[i], arc = 0, count = ArcCount(node); arc < count; arc++, store.Work++)
            {
                if (Head(store, node, arc) is not (var head and not None) || cameFrom[head] != None) continue;
                cameFrom[head] = node;
                if (head == to) return true;
                queue.Add(head);
            }
        }
        return false;
    }

    /// <summary>The missing arcs out of the nodes just reached.</summary>
    private Cause Cut(Store store)
    {
        reason.Clear();
        for (int x = 0; x < operands.Length; x++)
        {
            foreach (var (value, isUsed) in cameFrom[x] == None ? [] : choices[x])
                if (cameFrom[value] == None) reason.Add(store.AtomOf(!isUsed));
        }
        for (int value = operands.Length; value < sink; value++)
        {
            if (cameFrom[value] != None && cameFrom[sink] == None) reason.Add(store.MaxAtom(limits[value].AtMost));
            if (cameFrom[value] == None && cameFrom[sink] != None) reason.Add(store.MinAtom(limits[value].AtLeast));
        }
        return store.Because(reason.Span);
    }

    /// <summary>Removes the unused choices that lie on no cycle, for one component of values a run.</summary>
    private bool Prune(Store store)
    {
        FindComponents(store);
        var (pruned, cause) = (None, default(Cause));
        for (int value = operands.Length; value < sink; value++)
        {
            foreach (var (x, isUsed) in pruned == None || component[value] == pruned ? candidates[value] : [])
            {
                if (taken[x] == value || component[x] == component[value] || store.IsFalse(isUsed)) continue;
                if (pruned == None) (pruned, cause) = (component[value], Reach(store, value, None) ? default : Cut(store));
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
        for (int root = 0, visited = 0; root <= sink; root++)
        {
            if (order[root] == 0) path.Add((root, 0));
            while (path.Count > 0)
            {
                var (node, arc) = path.Pop();
                if (arc == 0)
                {
                    order[node] = low[node] = ++visited;
                    queue.Add(node);
                }
                int count = ArcCount(node), head = None;
                for (; arc < count && (head == None || order[head] != 0); arc++, store.Work++)
                    if ((head = Head(store, node, arc)) != None && order[head] != 0 && component[head] == None)
                        low[node] = Math.Min(low[node], order[head]);
                if (head != None && order[head] == 0)
                {
                    path.Add((node, arc));
                    path.Add((head, 0));
                    continue;
                }
                while (low[node] == order[node] && component[node] == None) component[queue.Pop()] = node;
                if (path.Count > 0) low[path.Last.Node] = Math.Min(low[path.Last.Node], low[node]);
            }
        }
    }
}
