using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>A sum read as weights on the edges and nodes of a graph, a constant, and other terms.</summary>
internal sealed class GraphWeights
{
    public GraphWeights(Reachable graph, Term[] terms, int sign)
    {
        OrderedDictionary<int, long> left = [];
        foreach (var (variable, coefficient) in terms)
            left[variable] = left.GetValueOrDefault(variable) + (sign * coefficient);
        OfEdges = Array.ConvertAll(graph.Edges, edge => Take(edge.IsChosen));
        OfNodes = Array.ConvertAll(graph.Nodes, Take);
        Others = [.. left.Where(term => term.Value != 0).Select(term => new Term(term.Key, term.Value))];

        // A variable that stands for several parts of the graph gives its weight to the first.
        long Take(Affine x)
        {
            if (x.IsConstant || Math.Abs(x.Scale) != 1 || !left.TryGetValue(x.Variable, out long coefficient)) return 0;
            left[x.Variable] = 0;
            Constant -= Math.BigMul(coefficient * x.Scale, x.Offset);
            return coefficient * x.Scale;
        }
    }

    public long[] OfEdges { get; }

    public long[] OfNodes { get; }

    public Int128 Constant { get; private set; }

    public Term[] Others { get; }

    /// <summary>Whether so many times the largest value of a sum still leaves room in 64 bits.</summary>
    public static bool AreSmall(Term[] terms, Model model, long factor)
    {
        double largest = 0;
        foreach (var (variable, coefficient) in terms)
        {
            var domain = model.Domains[variable];
            largest += Math.Abs((double)coefficient) * (1 + Math.Max(-domain.Min.AsFloat, domain.Max.AsFloat));
        }
        return largest * (factor + 1) < DualAscent.Far / 8;
    }

    /// <summary>Whether the structure of the graph can say more about the sum than its terms do.</summary>
    public bool AreTelling(Reachable graph)
    {
        if (!graph.IsTree) return OfEdges.Concat(OfNodes).Any(weight => weight > 0);
        // In a tree, edges less nodes is a constant.
        var ofEdges = OfEdges.Where((_, edge) => !graph.Edges[edge].IsChosen.IsConstant);
        var ofNodes = OfNodes.Where((_, node) => !graph.Nodes[node].IsConstant);
        return ofEdges.Concat(ofNodes.Select(weight => -weight)).Distinct().Skip(1).Any();
    }
}
