using Isomer.Modeling;

namespace Isomer.Evaluation;

// This part lays the gates out in flat arrays, and gives them their first values.
internal sealed partial class Evaluator
{
    // On a cycle a change may overtake another, so that a gate is evaluated many times.
    private const int EvaluationsPerGate = 16;

    private readonly long evaluationsPerMove, evaluationsPerReset;

    // Gates that neither the cost nor a penalty depends on. They are evaluated only to read a solution.
    private readonly int[] idle;

    /// <summary>No gate has a valid value before the first call of <see cref="Settle"/>.</summary>
    public Evaluator(Gate[] gates, Affine[] variables, Affine cost)
    {
        Gates = gates;
        Variables = variables;
        CostOperand = cost;
        bool[] isLive = FindLive();
        idle = [.. Enumerable.Range(1, gates.Length - 1).Where(gate => !isLive[gate])];
        Inputs = GatesOf(GateKind.Input);
        Penalties = GatesOf(GateKind.Penalty);
        measures = Array.ConvertAll(GatesOf(GateKind.Measure), gate => gates[gate].Measure!);
        Weights = Array.ConvertAll(Penalties, _ => 1.0);
        placeAmongViolated = new int[Penalties.Length];
        setInMove = new long[gates.Length];
        remembered = new long[gates.Length];
        differsFromRemembered = new bool[gates.Length];
        evaluationsPerMove = (long)EvaluationsPerGate * gates.Length;
        evaluationsPerReset = evaluationsPerMove + (gates.Length * gates.LongCount(gate => gate.LooksAhead));

        nodes = new Node[gates.Length];
        watches = new WatchLink[gates.Length];
        queue = new ulong[(gates.Length >> 6) + 1];
        queuedWords = new ulong[(gates.Length >> 12) + 1];
        (operands, tableEntries) = FillNodes();
        edges = Connect(isLive);
        equalities = IndexEqualities(isLive);
        for (int gate = 1; gate < gates.Length; gate++)
            if (isLive[gate]) Start(gate);
        changes = 0;
    }

    public Gate[] Gates { get; }

    /// <summary>The value of each variable of the model.</summary>
    public Affine[] Variables { get; }

    public Affine CostOperand { get; }

    public int[] Inputs { get; }

    /// <summary>The gate of each penalty.</summary>
    public int[] Penalties { get; }

    private int[] GatesOf(GateKind kind) =>
        [.. Enumerable.Range(0, Gates.Length).Where(gate => Gates[gate].Kind == kind)];

    private bool[] FindLive()
    {
        bool[] isLive = new bool[Gates.Length];
        Stack<int> pending = new([CostOperand.Variable]);
        for (int gate = 0; gate < Gates.Length; gate++)
            if (Gates[gate] is { Kind: GateKind.Penalty or GateKind.Input } or { LooksAhead: true }) pending.Push(gate);
        while (pending.TryPop(out int gate))
        {
            if (isLive[gate]) continue;
            isLive[gate] = true;
            foreach (var term in Gates[gate].Terms) pending.Push(term.Variable);
            foreach (var operand in Gates[gate].Operands) pending.Push(operand.Variable);
        }
        return isLive;
    }

    private (Affine[] Operands, long[] TableEntries) FillNodes()
    {
        List<Affine> allOperands = [];
        List<long> entries = [];
        Dictionary<object, int> starts = new(ReferenceEqualityComparer.Instance);
        int penalties = 0, measured = 0;
        foreach (var (number, gate) in Gates.Index())
        {
            int first = gate.Kind switch
            {
                GateKind.Penalty => penalties++,
                GateKind.Measure => measured++,
                GateKind.SetDistance => number,
                GateKind.Lookup => Store(gate.Table!, entries),
                _ => Store(gate.Operands, allOperands),
            };
            int count = gate.Table?.Length ?? gate.Operands.Length;
            nodes[number] = new Node
            { Kind = gate.Kind, Value = gate.Min, Low = gate.Low, High = gate.High, First = first, Count = count };
            remembered[number] = gate.Min;
        }
        return ([.. allOperands], [.. entries]);

        int Store<T>(T[] items, List<T> pool)
        {
            int start = pool.Count;
            if (items.Length > 2 && !starts.TryAdd(items, start)) return starts[items];
            pool.AddRange(items);
            return start;
        }
    }

    private Edge[] Connect(bool[] isLive)
    {
        List<(int Source, Edge Edge)> all = [];
        foreach (var (number, gate) in Gates.Index())
        {
            if (!isLive[number]) continue;
            foreach (var (source, factor) in gate.Terms) all.Add((source, new Edge(number, 0, factor)));
            for (int position = 0; position < gate.Operands.Length; position++)
            {
                int source = gate.Operands[position].Variable;
                if (gate.Kind is GateKind.Element or GateKind.Equal) nodes[source].HasWatchers = true;
                else if (source != 0) all.Add((source, new Edge(number, position, 0)));
            }
        }
        bool[] isEager = Array.ConvertAll(Gates, IsEager);
        foreach (var (source, edge) in all)
        {
            if (isEager[edge.Target]) nodes[source].EagerEdgeCount++;
            else nodes[source].EdgeCount++;
        }
        int[] filled = new int[nodes.Length];
        for (int gate = 1; gate < nodes.Length; gate++)
        {
            ref var before = ref nodes[gate - 1];
            filled[gate] = nodes[gate].FirstEdge = before.FirstEdge + before.EdgeCount + before.EagerEdgeCount;
        }
        var sorted = new Edge[all.Count];
        foreach (bool wanted in (bool[])[false, true])
        {
            foreach (var (source, edge) in all)
                if (isEager[edge.Target] == wanted) sorted[filled[source]++] = edge;
        }
        return sorted;
    }

    private bool IsEager(Gate gate) =>
        gate is { Kind: GateKind.Lookup or GateKind.Within or GateKind.Distance, Terms.Length: <= 2 }
        && Array.TrueForAll(gate.Terms, term => Gates[term.Variable].Kind == GateKind.Input);

    private int[] IndexEqualities(bool[] isLive)
    {
        List<int> byValue = [];
        foreach (int equality in GatesOf(GateKind.Equal).Where(gate => isLive[gate]))
        {
            int source = Gates[equality].Operands[0].Variable;
            ref var node = ref nodes[source];
            if (!node.HasEqualities)
            {
                node.HasEqualities = true;
                node.EqualityOffset = byValue.Count - (int)Gates[source].Min;
                byValue.AddRange(new int[Gates[source].Max - Gates[source].Min + 1]);
            }
            byValue[node.EqualityOffset + (int)Gates[equality].Low] = equality;
        }
        return [.. byValue];
    }

    private void Start(int gate)
    {
        ref var node = ref nodes[gate];
        node.Sum = SumAfresh(gate);
        if (Gates[gate].Measure is { } measure)
            foreach (var (position, operand) in measure.Operands.Index()) measure.Start(position, ValueOf(operand));
        if (node.Kind == GateKind.Penalty) node.Value = DistanceOf(node);
        else if (node.Kind != GateKind.Input) Enqueue(gate, ref node);
    }

    private long SumAfresh(int gate)
    {
        long sum = Gates[gate].Constant;
        foreach (var (source, factor) in Gates[gate].Terms) sum += factor * nodes[source].Value;
        return sum;
    }
}
