using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Structures.Symmetry;
using Isomer.Tests.Support;

namespace Isomer.Tests.Structures.Symmetry;

/// <summary>The searches in the orbits of a model whose objective alone spoils its symmetry.</summary>
[TestClass]
public sealed class OrbitSearchTests
{
    [TestMethod]
    [DataRow(nameof(OrbitMove.Best))]
    [DataRow(nameof(OrbitMove.Smallest))]
    public void GreedySearchSortsEachIncumbentByItsWeights(string move)
    {
        var context = ContextOf(Weighted([1, 2, 3, 4], highest: 9, x => [new AllDifferent(x)]));
        var options = new SymmetryOptions { Mode = SymmetryMode.Greedy, Move = Enum.Parse<OrbitMove>(move) };
        var contribution = SymmetryAnalysis.Contribute(context, options);
        var descent = contribution.Workers.Single(offer => offer.IsReady!()).Build(0);
        context.Incumbent.Offer([0, 1, 0, 4, 3, 25]);
        context.Incumbent.Offer([0, 2, 3, 0, 4, 24]);
        while (descent.Share > 0) descent.Run(1000);
        Assert.AreEqual("0,3,2,1,0,10", RandomGroups.Name(context.Incumbent.Solution!));
        Assert.Contains(("orbitDescentStarts", 2), contribution.Statistics!());
    }

    [TestMethod]
    public void TheBoundSparesTheTreeSearchNearlyAllOrbits() => Seeds.ForEach(3, random =>
    {
        var chain = Weighted(Seeds.Many(20, () => 1L + random.Next(20)), highest: 4, Cliques);
        var (optimum, _) = Optimise(chain, SymmetryMode.Off);
        var (found, statistics) = Optimise(chain, SymmetryMode.Tree);
        Assert.AreEqual(optimum, found);
        // Even with its colours renamed, the chain has 4,608 orbits or more.
        Assert.IsInRange(1, 200, (long)statistics.OfMethods.Single(entry => entry.Name == "orbitsSearched").Value!);
    });

    /// <summary>The checker sees each solution that the local search offers, and asserts that it is one.</summary>
    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void TheLocalSearchMovesWithinOrbits(bool isTour)
    {
        var random = new Random(1);
        long[] weights = Seeds.Many(10, () => 1L + random.Next(20));
        var context = ContextOf(isTour
            ? Weighted(weights, highest: 9, x => Circuit.Whole(x, first: 0, mayLeaveOut: false))
            : Weighted(weights, highest: 4, Cliques));
        var worker = new LocalSearchWorker(context);
        worker.Run(50_000);
        Assert.AreEqual(0, worker.OrbitMoves);
        SymmetryAnalysis.Contribute(context, new SymmetryOptions { Mode = SymmetryMode.Greedy });
        worker.Run(1_000_000);
        Assert.IsGreaterThan(0, worker.OrbitMoves);
        Assert.AreEqual(Optimise(context.Model, SymmetryMode.Off).Cost, context.Incumbent.Cost);
    }

    private static SearchContext ContextOf(Model model) => new(model, new Incumbent(model.Objective, _ => true));

    private static (long? Cost, SolverStatistics Statistics) Optimise(Model model, SymmetryMode mode)
    {
        long? cost = null;
        var solver = new Solver(model, new SolverOptions { Symmetry = new() { Mode = mode } })
        {
            OnSolution = solution => cost = solution.Objective!.Value.Integer,
        };
        Assert.AreEqual(SearchOutcome.Exhausted, solver.Solve());
        return (cost, solver.Statistics);
    }

    /// <summary>The chain of Verroust and Prcovic.</summary>
    private static IEnumerable<Constraint> Cliques(Affine[] x)
    {
        for (int i = 0; i < x.Length; i += 5)
        {
            yield return new AllDifferent(x[i..(i + 4)]);
            if (i + 5 < x.Length) yield return new AllDifferent([x[i], x[i + 4], x[i + 5], x[i + 9]]);
        }
    }

    private static Model Weighted(long[] weights, long highest, Func<Affine[], IEnumerable<Constraint>> constrain)
    {
        var builder = new ModelBuilder();
        var x = Seeds.Many(weights.Length, () => builder.NewVariable(IntSet.Range(0, highest)));
        var cost = builder.NewVariable(IntSet.Range(0, highest * weights.Sum()));
        foreach (var constraint in constrain(x)) builder.Add(constraint);
        builder.Add(Linear.Of([.. weights, -1], [.. x, cost], Relation.Equal, 0));
        builder.Objectives.Add(new Objective(cost));
        foreach (var operand in x) builder.Show(operand);
        return builder.Build();
    }
}
