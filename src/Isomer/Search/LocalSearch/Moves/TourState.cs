using Isomer.Evaluation;

namespace Isomer.Search;

/// <summary>A tour as a cyclic order of nodes, and new arcs that a move would put into it.</summary>
internal sealed class TourState(TourCosts costs, Evaluator evaluator)
{
    private readonly Arrangement arrangement = costs.Arrangement;
    private readonly int count = costs.Nodes;
    private readonly int[] order = new int[costs.Nodes], places = new int[costs.Nodes], next = new int[costs.Nodes];
    private readonly List<(int From, int To)> arcs = [];

    public long Work { get; private set; }

    /// <summary>The node at a place, which may lie up to one turn before or after the tour.</summary>
    public int NodeAt(int place) => order[Wrap(place)];

    public int PlaceOf(int node) => places[node];

    public int Wrap(int place) => place + (count & (place >> 31)) - (count & ((count - 1 - place) >> 31));

    /// <summary>Reads the tour from the inputs.</summary>
    public void Reload()
    {
        for (int place = 1; place < count && arrangement.IsCircuit; place++)
            order[place] = arrangement.RankAt(order[place - 1], evaluator);
        for (int place = 0; place < count && !arrangement.IsCircuit; place++)
            order[place] = place < arrangement.Count ? arrangement.RankAt(place, evaluator) : place;
        for (int place = 0; place < count; place++)
        {
            places[order[place]] = place;
            next[order[place]] = NodeAt(place + 1);
        }
    }

    public void ClearArcs() => arcs.Clear();

    public void AddArc(int from, int to) => arcs.Add((from, to));

    /// <summary>Adds the arcs of a segment, turned round.</summary>
    public void AddReversal(int firstPlace, int length)
    {
        for (int place = Wrap(firstPlace), left = length; left > 1; left--, place++)
            arcs.Add((NodeAt(place + 1), NodeAt(place)));
    }

    /// <summary>Sets the inputs to the tour with the new arcs; false if one of them may not take its value.</summary>
    public bool TryWrite()
    {
        Work += arcs.Count;
        if (!arrangement.IsCircuit) return TryWritePositions();
        foreach (var (from, to) in arcs)
        {
            if (arrangement.Operands[from].IsConstant && next[from] != to) return false;
            arrangement.Assign(from, to, evaluator);
        }
        return true;
    }

    /// <summary>
    /// Makes the new arcs part of the tour. Only the places between the first and last of them change.
    /// </summary>
    public void Accept()
    {
        int first = count, last = 0;
        foreach (var (from, to) in arcs)
        {
            next[from] = to;
            first = Math.Min(first, places[from]);
            last = Math.Max(last, places[from]);
        }
        for (int place = first + 1, node = order[first]; place <= last; place++)
        {
            node = next[node];
            order[place] = node;
            places[node] = place;
        }
        Work += arcs.Count + ((last - first) / 5);
    }

    private bool TryWritePositions()
    {
        foreach (var (from, to) in arcs) next[from] = to;
        int node = count > arrangement.Count ? next[count - 1] : arrangement.RankAt(0, evaluator);
        int position = 0;
        for (; position < arrangement.Count; position++, node = next[node])
        {
            if (arrangement.RankAt(position, evaluator) == node) continue;
            if (!arrangement.Permits(position, node)) break;
            arrangement.Assign(position, node, evaluator);
        }
        foreach (var (from, _) in arcs) next[from] = NodeAt(places[from] + 1);
        Work += position / 2;
        return position == arrangement.Count;
    }
}
