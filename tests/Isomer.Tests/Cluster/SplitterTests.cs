using Isomer.Cluster;
using Isomer.Modeling;
using Isomer.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.Cluster;

/// <summary>Cubes against all the solutions of small symmetric models.</summary>
[TestClass]
public sealed class SplitterTests
{
    private static readonly SolverOptions Options = new()
    {
        Tuning = Tuning.With((nameof(Tuning.SplitProbingWork), 0), (nameof(Tuning.FewestSplitSymmetries), 2)),
    };

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void CubesAreDisjointAndKeepABestSolutionOfEachOrbit(bool isColouring)
    {
        int discarding = 0;
        Seeds.ForEach(40, random =>
        {
            var model = isColouring ? Colouring(random) : Matrix(random);
            var solutions = Oracle.For(model).Solutions;
            bool isListing = model.Objective is null && random.Chance(0.3);
            var cubes = Splitter.Split(model, isListing, random.Between(2, 30), Options, CancellationToken.None);
            if (cubes is null) return;
            int CubesWith(long[] values) => cubes.Count(cube => cube.All(condition => condition.HoldsIn(values)));
            long? CostOf(long[] values) => model.Objective?.Cost.ValueIn(values) ?? 0;
            var kept = solutions.FindAll(values => CubesWith(values) > 0);
            Assert.IsTrue(kept.TrueForAll(values => CubesWith(values) == 1));
            Assert.AreEqual(solutions.Min(CostOf), kept.Min(CostOf));
            if (isListing) Assert.HasCount(solutions.Count, kept);
            if (kept.Count < solutions.Count / 2) discarding++;
        });
        Assert.IsGreaterThan(5, discarding);
    }

    [TestMethod]
    [DataRow(50, false, 4)]
    [DataRow(2, true, 1)]
    public void ACostNetworkIsDividedFirstWhereItsCostsAreHighestOrPaid(int dearest, bool hasSolution, int divided)
    {
        var builder = new ModelBuilder();
        var x = Seeds.Many(6, () => builder.NewVariable(IntSet.Range(1, 4)));
        var clashes = Seeds.Many(6, () => builder.NewVariable(IntSet.Boolean));
        foreach (var (i, clash) in clashes.Index())
        {
            var equal = Linear.Difference(x[i], x[(i + 1) % 6], Relation.Equal, 0);
            builder.Add(equal with { Guard = clash.IsTrue, IsEquivalence = true });
        }
        var total = builder.NewVariable(IntSet.Range(0, 200));
        builder.Add(Linear.Of([1, 1, 1, dearest, dearest, 1, -1], [.. clashes, total], Relation.Equal, 0));
        builder.Objectives.Add(Objective.Of(total, isMaximisation: false));
        var model = builder.Build();
        // Both neighbours of the second variable clash with it.
        var start = new WarmStart([.. x.Zip<Affine, long>([1, 1, 1, 2, 3, 4])]);
        if (hasSolution) model = model with { Search = new([start]) };
        var cubes = Splitter.Split(model, isListing: false, count: 2, Options, CancellationToken.None)!;
        Assert.AreEqual(x[divided].AtMost(2), cubes.Select(cube => cube.Single()).MaxBy(half => half.Comparison));
    }

    /// <summary>A graph to colour, some of whose vertices may lack a colour.</summary>
    private static Model Colouring(Random random)
    {
        var builder = new ModelBuilder();
        var colours = IntSet.Range(1, 4);
        var vertices = Seeds.Many(6, () => builder.NewVariable(colours.Without(random.Between(-30, 4))));
        foreach (var (index, vertex) in vertices.Index())
        {
            builder.Show(vertex);
            foreach (var other in vertices.Take(index).Where(_ => random.Chance(0.6)))
                builder.Add(Linear.Difference(vertex, other, Relation.NotEqual, 0));
        }
        if (random.Chance(0.3)) return builder.Build();
        var highest = builder.NewVariable(colours);
        builder.Add(new Maximum(vertices, highest));
        builder.Objectives.Add(Objective.Of(highest, isMaximisation: random.Chance(0.2)));
        return builder.Build();
    }

    /// <summary>A matrix with given sums, whose rows are interchangeable and whose columns have a few prices.</summary>
    private static Model Matrix(Random random)
    {
        var builder = new ModelBuilder();
        int largest = random.Between(1, 2), columns = 5 - largest;
        var rows = Seeds.Many(3, () => Seeds.Many(columns, () => builder.NewVariable(IntSet.Range(0, largest))));
        long[] ones = Seeds.Many(columns, () => 1L);
        int rowSum = random.Between(1, 3), columnSum = random.Between(2, 3);
        foreach (var row in rows) builder.Add(Linear.Of(ones, row, Relation.Equal, rowSum));
        for (int column = 0; column < columns; column++)
            builder.Add(Linear.Of([1, 1, 1], [.. rows.Select(row => row[column])], Relation.AtMost, columnSum));
        Affine[] cells = [.. rows.SelectMany(row => row)];
        Array.ForEach(cells, builder.Show);
        if (random.Chance(0.3)) return builder.Build();
        long[] prices = Seeds.Many(columns, () => (long)random.Between(1, 2));
        var total = builder.NewVariable(IntSet.Range(0, 18));
        builder.Add(Linear.Of([.. prices, .. prices, .. prices, -1], [.. cells, total], Relation.Equal, 0));
        builder.Objectives.Add(Objective.Of(total, isMaximisation: random.Chance(0.5)));
        return builder.Build();
    }
}
