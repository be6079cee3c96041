using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Structures;
using Isomer.Structures.Colouring;
using Isomer.Structures.CostNetworks;
using Isomer.Structures.Symmetry;

namespace Isomer.Cluster;

/// <summary>
/// Divides a model into cubes by look-ahead. It always divides the cube with the largest domains, on a variable that
/// weighs much and propagates on both sides.
/// </summary>
/// <param name="lookahead">The kernel.</param>
/// <param name="weighted">The variables on which cubes are divided, and by whose domains they are measured.</param>
/// <param name="symmetry">The forks that discard symmetric solutions, if there are any.</param>
/// <param name="tuning">The tuning values.</param>
internal sealed class Splitter(
    Lookahead lookahead, (int Variable, double Weight)[] weighted, ISymmetricForks? symmetry, Tuning tuning)
{
    // Stands for the propagation of a side that fails, which is the best that a fork can do.
    private const double GainOfAConflict = 1e6;

    /// <summary>
    /// About so many disjoint cubes, the largest first, or null if there is nothing to split on. Between them they have
    /// a best solution of the model or, for a listing, each solution's shown values once.
    /// </summary>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static Condition[][]? Split(
        Model model, bool isListing, int count, SolverOptions options, CancellationToken cancellation)
    {
        var presolved = Presolver.Run(
            model,
            lowered => [lowered.Objective?.Cost.Variable ?? 0, .. isListing ? lowered.Shown : []],
            options.Tuning,
            cancellation);
        if (presolved is null) return [];
        var nameable = (isListing ? model.Shown : Enumerable.Range(0, model.Domains.Length)).Except(model.Floats);
        var lookahead = new Lookahead(presolved, nameable, options.Tuning, cancellation);
        var context = new SearchContext(presolved.Model, new Incumbent(presolved.Model.Objective, _ => true))
        {
            Tuning = options.Tuning,
            IgnoresAnnotations = true,
            Cancellation = cancellation,
        };
        bool usesCosts = options.Soft.Consistency != SoftConsistency.Off;
        var weighted = usesCosts ? SplitVariables.ByCosts(context, lookahead) : null;
        bool mayDiscard = !isListing && !model.HasFloats && lookahead.IsExact && options.Tuning.SplitsBySymmetry;
        var symmetry = mayDiscard && weighted is null ? FindSymmetry(lookahead, context, options) : null;
        weighted ??= SplitVariables.ByConflicts(context, lookahead, variable => symmetry?.Admits(variable) != false);
        if (!lookahead.Start()) return lookahead.IsExact ? [] : null;
        var paths = new Splitter(lookahead, weighted, symmetry, options.Tuning).Divide(count);
        return paths is [[]] ? null : Array.ConvertAll(paths, path => Array.ConvertAll(path, lookahead.Restate));
    }

    private static ISymmetricForks? FindSymmetry(Lookahead lookahead, SearchContext context, SolverOptions options)
    {
        var colouring = options.Binary.Dominance == Dominance.Off ? null : ColouringAnalysis.Of(context, new());
        if (colouring?.Interchangeability is (var vertices, var clique, { Length: > 0 } classes))
            return new ColourForks(lookahead, vertices, clique, classes);
        long budget = context.Tuning.SplitLookaheadWork / 4;
        bool isAffordable = SymmetryGroup.WorkPerSize * ModelSize.Of(context.Model) < budget;
        if (options.Symmetry.Mode == SymmetryMode.Off || !isAffordable) return null;
        var effort = new Effort(budget, context.Cancellation);
        var group = SymmetryGroup.Detect(context.Index, new DetectionRules(), effort, context.Tuning);
        bool isLarge = group.Automorphisms.Order >= context.Tuning.FewestSplitSymmetries;
        return isLarge ? new OrbitalForks(lookahead, group) : null;
    }

    private Condition[][] Divide(int count)
    {
        PriorityQueue<Node, double> open = new([(new Node([], Measure()), 0)]);
        List<Node> final = [];
        long start = lookahead.Work;
        while (open.Count + final.Count < count && open.TryDequeue(out var node, out _))
        {
            long spent = lookahead.Work - start;
            bool isOverdue = spent > 2 * tuning.SplitLookaheadWork && node.Path.Length > 0;
            int candidates = spent > tuning.SplitLookaheadWork ? 1 : tuning.SplitCandidates;
            var children = isOverdue ? null : Expand(node, candidates);
            if (children is null) final.Add(node);
            foreach (var child in children ?? [])
            {
                if (child.Size is { } size) open.Enqueue(child, -size);
                else if (!lookahead.IsExact) final.Add(child);
            }
        }
        var leaves = final.Concat(open.UnorderedItems.Select(item => item.Element));
        return [.. leaves.OrderByDescending(leaf => leaf.Size).Select(leaf => leaf.Path)];
    }

    /// <summary>The sides of the best fork, or null if there is none.</summary>
    private Node[]? Expand(Node node, int candidates)
    {
        lookahead.Backtrack(0);
        // A propagator that is throttled may find only now what it passed over before.
        if (!lookahead.Assume(node.Path)) return [node with { Size = null }];
        if (symmetry?.Leading(node.Path) is { } leading) return TryOut(node, leading);
        double size = Measure();
        var ranked = weighted.Where(entry => lookahead.CanSplit(entry.Variable))
            .Select(entry => entry with { Weight = entry.Weight * FadingOf(entry.Variable, node.Path) })
            .OrderByDescending(entry => entry.Weight / Math.Log2(lookahead.SizeOf(entry.Variable)))
            .Take(candidates)
            .ToList();
        var trials = ranked.Select(entry => (entry.Weight, Sides: TryOut(node, ForkOn(entry.Variable, node.Path))));
        return trials.OrderByDescending(trial => trial.Weight * Gain(trial.Sides[0]) * Gain(trial.Sides[1]))
            .Select(trial => trial.Sides)
            .FirstOrDefault();

        double Gain(Node side) => size - side.Size ?? GainOfAConflict;
    }

    /// <summary>The first halving of a domain tells most. Later ones leave much the same search on each side.</summary>
    private double FadingOf(int variable, Condition[] path)
    {
        var halvings = path.Where(condition => condition.Comparison is Comparison.AtMost or Comparison.AtLeast);
        return Math.Pow(tuning.SplitFading, halvings.Count(halving => halving.Variable == variable));
    }

    private Fork ForkOn(int variable, Condition[] path)
    {
        if (symmetry?.On(variable, path) is { } fork) return fork;
        var lowerHalf = lookahead.LowerHalfOf(variable);
        return new([lowerHalf], [!lowerHalf]);
    }

    private Node[] TryOut(Node node, Fork fork) => [TryOut(node, fork.Left), TryOut(node, fork.Right)];

    private Node TryOut(Node node, Condition[] conditions)
    {
        int level = lookahead.Level;
        double? size = lookahead.Assume(conditions) ? Measure() : null;
        lookahead.Backtrack(level);
        return new([.. node.Path, .. conditions], size);
    }

    private double Measure() => weighted.Sum(entry => Math.Log2(lookahead.SizeOf(entry.Variable)));

    /// <param name="Path">Conditions on the presolved model.</param>
    /// <param name="Size">The logarithm of the product of the domains, or null after a conflict.</param>
    private sealed record Node(Condition[] Path, double? Size);
}
