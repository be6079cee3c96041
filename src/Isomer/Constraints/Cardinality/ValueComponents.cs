using Isomer.Collections;

namespace Isomer.Constraints;

/// <summary>A shift that lies on no cycle, with the components that it leaves and enters.</summary>
internal readonly record struct Crossing(Shift Shift, int Tail, int Head);

/// <summary>
/// The strongly connected components of a <see cref="ValueGraph"/>, each named by one of its values. A shift within a
/// component changes no load. One between two takes a unit from some value before it, and gives it to one after it.
/// </summary>
internal sealed class ValueComponents(ValueGraph graph)
{
    private const int None = -1;

    // The arcs, and where those of each value start.
    private readonly int[] starts = new int[graph.ValueCount + 1];
    private Vec<Shift> arcs = new();

    // Tarjan's preorder numbers, low links, stack of values without a component, and path.
    private readonly int[] order = new int[graph.ValueCount];
    private readonly int[] low = new int[graph.ValueCount];
    private readonly int[] components = new int[graph.ValueCount];
    private Vec<int> open = new();
    private Vec<(int Value, int Arc)> path = new();
    private Vec<Crossing> crossings = new();
    private int visited;

    /// <summary>Those that leave a component come before those that enter it.</summary>
    public ReadOnlySpan<Crossing> Crossings => crossings.Span;

    /// <summary>Finds the components of the graph as it is now.</summary>
    public void Find()
    {
        arcs.Clear();
        for (int value = 0; value < graph.ValueCount; value++)
        {
            graph.ListShiftsFrom(value, ref arcs);
            starts[value + 1] = arcs.Count;
        }
        Array.Clear(order);
        Array.Fill(components, None);
        crossings.Clear();
        visited = 0;
        for (int value = 0; value < graph.ValueCount; value++)
            if (order[value] == 0) SearchFrom(value);
    }

    /// <summary>Lowers the number of each value to the least of all that it leads to.</summary>
    public void SpreadLeastBackward(long[] numbers)
    {
        for (int value = 0; value < numbers.Length; value++)
            numbers[components[value]] = Math.Min(numbers[components[value]], numbers[value]);
        foreach (var (_, tail, head) in crossings.Span) numbers[tail] = Math.Min(numbers[tail], numbers[head]);
        CopyToMembers(numbers);
    }

    /// <summary>Raises the number of each value to the greatest of all that lead to it.</summary>
    public void SpreadGreatestForward(long[] numbers)
    {
        for (int value = 0; value < numbers.Length; value++)
            numbers[components[value]] = Math.Max(numbers[components[value]], numbers[value]);
        for (int i = crossings.Count - 1; i >= 0; i--)
        {
            var (_, tail, head) = crossings[i];
            numbers[head] = Math.Max(numbers[head], numbers[tail]);
        }
        CopyToMembers(numbers);
    }

    private void CopyToMembers(long[] numbers)
    {
        for (int value = 0; value < numbers.Length; value++) numbers[value] = numbers[components[value]];
    }

    private void SearchFrom(int root)
    {
        Enter(root);
        while (path.Count > 0)
        {
            var (value, arc) = path.Pop();
            if (TryDescend(value, arc)) continue;
            if (low[value] == order[value]) Close(value);
            else low[path.Last.Value] = Math.Min(low[path.Last.Value], low[value]);
        }
    }

    private void Enter(int value)
    {
        visited++;
        order[value] = visited;
        low[value] = visited;
        open.Add(value);
        path.Add((value, starts[value]));
    }

    /// <summary>Goes on through a value's arcs, and extends the path by the first that leads to a new value.</summary>
    private bool TryDescend(int value, int firstArc)
    {
        for (int arc = firstArc; arc < starts[value + 1]; arc++)
        {
            int head = arcs[arc].To.Node;
            if (order[head] == 0)
            {
                path.Add((value, arc + 1));
                Enter(head);
                return true;
            }
            if (components[head] == None) low[value] = Math.Min(low[value], order[head]);
        }
        return false;
    }

    /// <summary>Makes a component of a value and those after it on the stack.</summary>
    private void Close(int root)
    {
        int first = open.Span.LastIndexOf(root);
        foreach (int member in open.Span[first..]) components[member] = root;
        foreach (int member in open.Span[first..])
        {
            foreach (var arc in arcs.Span[starts[member]..starts[member + 1]])
                if (components[arc.To.Node] != root) crossings.Add(new Crossing(arc, root, components[arc.To.Node]));
        }
        open.Truncate(first);
    }
}
