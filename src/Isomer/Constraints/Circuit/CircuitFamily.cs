using Isomer.Engine;
using Isomer.Evaluation;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Circuits: subtour elimination, and a throttled check that all required nodes reach each other.</summary>
internal sealed class CircuitFamily : Family<Circuit>
{
    protected override Constraint? Simplify(Circuit circuit, Workspace workspace) =>
        new Circuit(workspace.Variables.Resolve(circuit.Successors));

    protected override void Evaluate(Circuit circuit, EvaluatorBuilder gates) =>
        gates.Penalise(new StrayNodes(gates.Read(circuit.Successors)));

    protected override void Relax(Circuit circuit, RelaxationBuilder lp) => SubtourCuts.Add(circuit, lp);

    protected override void Post(Circuit circuit, Poster poster)
    {
        var kernel = poster.Kernel;
        var graph = new ArcGraph(poster.Store, poster.Encoding.Views(circuit.Successors));
        kernel.Add(new NoSubtour(graph));
        kernel.Add(new Reachability(graph, Throttle.ForConstraint(kernel, poster.Tuning.ReachabilityReward)));
    }
}
