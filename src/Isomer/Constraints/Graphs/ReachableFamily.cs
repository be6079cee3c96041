using Isomer.Engine;
using Isomer.Evaluation;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// Connected subgraphs, trees and paths. Weights are no part of the constraint: any sum of the model that covers much
/// of the graph gets a <see cref="WeightBound"/>.
/// </summary>
internal sealed class ReachableFamily : Family<Reachable>
{
    protected override Constraint? Simplify(Reachable reachable, Workspace workspace)
    {
        var resolved = reachable.Map(workspace.Variables.Resolve);
        return resolved with { Edges = Array.FindAll(resolved.Edges, edge => edge.IsChosen != Affine.Constant(0)) };
    }

    protected override void Evaluate(Reachable reachable, EvaluatorBuilder gates) =>
        gates.Penalise(new UnreachedNodes(reachable, gates));

    protected override void Relax(Reachable reachable, RelaxationBuilder lp) => ConnectionCuts.Add(reachable, lp);

    protected override void Post(Reachable reachable, Poster poster)
    {
        var kernel = poster.Kernel;
        var undirected = new RootedGraph(poster, reachable, isDirected: false);
        var directed = reachable.Root is null ? null : new RootedGraph(poster, reachable, isDirected: true);
        // While the root is open, more follows from ignoring the directions.
        var main = directed is not null && reachable.Root!.Value.IsConstant ? directed : undirected;
        foreach (var graph in new[] { main, directed ?? main }.Distinct())
        {
            kernel.Add(new ReachedNodes(graph));
            kernel.Add(new Bottlenecks(graph, ThrottleOfDominators(poster)));
        }
        if (reachable.IsTree) NoCycle.Post(kernel, undirected);
        if (reachable.Ends is [var source, var sink])
        {
            var isSource = RootedGraph.LiteralsOf(poster, source, main.NodeCount);
            var isSink = RootedGraph.LiteralsOf(poster, sink, main.NodeCount);
            kernel.Add(new DeadEnds(main, isSource, isSink, ThrottleOfDominators(poster)));
        }
        PostWeights(reachable, main, poster);
    }

    private static Throttle ThrottleOfDominators(Poster poster) =>
        Throttle.ForConstraint(poster.Kernel, poster.Tuning.DominatorReward);

    private static void PostWeights(Reachable reachable, RootedGraph graph, Poster poster)
    {
        long size = graph.NodeCount + graph.Edges.Length;
        var bounds =
            from sum in SumsOver([.. reachable.Edges.Select(edge => edge.IsChosen)], poster)
                .Union<Linear>(SumsOver(reachable.Nodes, poster), ReferenceEqualityComparer.Instance)
            where GraphWeights.AreSmall(sum.Terms, poster.Model, size) && Int128.Abs(sum.Constant) < DualAscent.Far / 8
            from sign in sum.Relation == Relation.Equal ? (int[])[1, -1] : [1]
            let weights = new GraphWeights(reachable, sum.Terms, sign)
            where weights.AreTelling(reachable)
            select new WeightBound(poster, graph, weights, (long)((sign * sum.Constant) - weights.Constant));
        foreach (var bound in bounds.Take(poster.Tuning.MostWeightBounds)) poster.Kernel.Add(bound);

        if (poster.Model.Objective?.Terms is not { } terms || !GraphWeights.AreSmall(terms, poster.Model, size)) return;
        var costs = new GraphWeights(reachable, terms, sign: 1);
        if (costs.AreTelling(reachable)) CheapTree.Suggest(poster, graph, costs);
    }

    /// <summary>The sums that have more than half of some variables, the fullest first.</summary>
    private static IEnumerable<Linear> SumsOver(Affine[] operands, Poster poster)
    {
        int[] variables = [.. operands.Where(x => !x.IsConstant).Select(x => x.Variable).Distinct()];
        return variables.SelectMany(variable => poster.SumsOf(variable))
            .CountBy<Linear, Linear>(sum => sum, ReferenceEqualityComparer.Instance)
            .Where(shared => 2 * shared.Value > variables.Length)
            .OrderByDescending(shared => shared.Value)
            .Select(shared => shared.Key);
    }
}
