using Isomer.Evaluation;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>The violation of acyclicity: the nodes that a topological sort cannot place.</summary>
internal sealed class NodesAfterCycles(Acyclic acyclic, EvaluatorBuilder gates)
    : Measure(gates.Read(Array.ConvertAll(acyclic.Edges, edge => edge.IsChosen)))
{
    private readonly Adjacency graph = new(acyclic.NodeCount, acyclic.Edges, isDirected: true, gates.Shared);
    private readonly NodeSet placed = new(acyclic.NodeCount);
    private readonly int[] entering = new int[acyclic.NodeCount];

    public override int Effort => 3 * (Values.Length + graph.NodeCount);

    public override long Violation()
    {
        Array.Clear(entering);
        for (int edge = 0; edge < Values.Length; edge++)
            if (Values[edge] == 1) entering[graph.Edges[edge].To]++;
        placed.Clear();
        for (int node = 0; node < graph.NodeCount; node++)
            if (entering[node] == 0) placed.Add(node);
        for (int i = 0; i < placed.Count; i++)
        {
            foreach (var arc in graph.Outgoing[placed[i]])
                if (Values[arc.Edge] == 1 && --entering[arc.Node] == 0) placed.Add(arc.Node);
        }
        return graph.NodeCount - placed.Count;
    }
}
