using Isomer.Evaluation;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Directed acyclic subgraphs.</summary>
internal sealed class AcyclicFamily : Family<Acyclic>
{
    protected override Constraint? Simplify(Acyclic acyclic, Workspace workspace)
    {
        var resolved = GraphEdge.Map(acyclic.Edges, workspace.Variables.Resolve);
        var possible = Array.FindAll(resolved, edge => edge.IsChosen != Affine.Constant(0));
        return possible.Length == 0 ? null : acyclic with { Edges = possible };
    }

    protected override void Evaluate(Acyclic acyclic, EvaluatorBuilder gates) =>
        gates.Penalise(new NodesAfterCycles(acyclic, gates));

    protected override void Relax(Acyclic acyclic, RelaxationBuilder lp) => lp.AddSeparator(new CycleCuts(acyclic, lp));

    protected override void Post(Acyclic acyclic, Poster poster) =>
        NoCycle.Post(poster.Kernel, new LiteralGraph(poster, acyclic.NodeCount, acyclic.Edges, isDirected: true));
}
