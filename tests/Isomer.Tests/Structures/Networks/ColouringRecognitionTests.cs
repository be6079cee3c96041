using Isomer.Modeling;
using Isomer.Solving;
using Isomer.Structures;
using Isomer.Tests.Support;

namespace Isomer.Tests.Structures.Networks;

/// <summary>The less direct ways to write a colouring, against brute force.</summary>
[TestClass]
public sealed class ColouringRecognitionTests
{
    // The colouring workers get to act before the kernel has finished.
    private static readonly Tuning Eager = Tunings.ShrunkWith((nameof(Tuning.MixedNetworkWeight), 100));

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void AMatrixOfBooleansIsFoundAndLosesNoSolution(bool isMinimising)
    {
        int found = 0;
        Seeds.ForEach(50, random =>
        {
            var model = RandomMatrix(random, isMinimising);
            if (Verify(model, random).Any(line => line.Contains("rows of Booleans", StringComparison.Ordinal))) found++;
        });
        Assert.IsGreaterThan(10, found);
    }

    [TestMethod]
    public void FlagsThatOnlyPropagationTiesToTheColoursAreFound()
    {
        int found = 0;
        Seeds.ForEach(50, random =>
        {
            var source = new RandomColouring(random, 6, random.Between(3, 5), 0.55, random.Pick(0, 0.15, 0.4));
            if (random.Chance(0.3)) source.AddSideConstraint();
            source.CountIndexedFlags();
            if (Verify(source.Build(), random).Any(line => line.Contains("flags", StringComparison.Ordinal))) found++;
        });
        Assert.IsGreaterThan(7, found);
    }

    [TestMethod]
    public void ColouringsAreRenamedToSuitTheModellersSymmetryBreaking()
    {
        int solved = 0;
        Seeds.ForEach(10, random =>
        {
            var source = new RandomColouring(random, 30, 12, 0.4, 0);
            source.BreakSymmetry();
            source.CountColours(isAwkward: false);
            var solver = new Solver(source.Build(), new SolverOptions { Tuning = Eager });
            solver.Solve();
            var finders = solver.Statistics.Workers.Where(worker => worker.Solutions > 0);
            if (finders.Any(worker => worker.Name.Contains("col", StringComparison.OrdinalIgnoreCase))) solved++;
        });
        Assert.IsGreaterThan(9, solved);
    }

    [TestMethod]
    public void AMaximumWithAnOddOperandOnlyBoundsTheColours() => Seeds.ForEach(20, random =>
    {
        var source = new RandomColouring(random, 9, 3, 0.3, 0);
        source.CountColoursAndOneMore();
        Verify(source.Build(), random);
    });

    [TestMethod]
    public void ColoursAreInterchangeableWithoutAnyEdge()
    {
        var model = Rectangles(rows: 3, columns: 3);
        Assert.Contains(line => line.Contains("values: 1..3", StringComparison.Ordinal), Verify(model, new Random(0)));
    }

    /// <summary>Returns the log of a run.</summary>
    private static List<string> Verify(Model model, Random random)
    {
        var oracle = Oracle.For(model);
        oracle.Verify(new SolverOptions { Tuning = Eager });
        oracle.Verify(new SolverOptions { Threads = random.Between(1, 3), Tuning = Tunings.Shrunk });
        List<string> log = [];
        new Solver(model, new SolverOptions()) { Log = log.Add }.Solve();
        return log;
    }

    /// <summary>Colours a grid so that no rectangle has four corners alike.</summary>
    private static Model Rectangles(int rows, int columns)
    {
        var builder = new ModelBuilder();
        var cells = Seeds.Many(rows * columns, () => builder.NewVariable(IntSet.Range(1, 3)));
        foreach (var cell in cells) builder.Show(cell);
        var pairs = RandomNetworks.Edges(columns, 1, 0);
        foreach (var (top, bottom) in RandomNetworks.Edges(rows, 1, 0))
        {
            foreach (var (left, right) in pairs)
            {
                var corner = cells[(top * columns) + left];
                int[] others = [(top * columns) + right, (bottom * columns) + left, (bottom * columns) + right];
                builder.Add(new Clause([.. others.Select(other => Differ(corner, cells[other]))]));
            }
        }
        var highest = builder.NewVariable(IntSet.Range(1, 3));
        builder.Add(new Maximum(cells, highest));
        builder.Objectives.Add(new Objective(highest));
        return builder.Build();

        Condition Differ(Affine x, Affine y)
        {
            var guard = builder.NewVariable(IntSet.Boolean).IsTrue;
            builder.Add(Linear.Difference(x, y, Relation.NotEqual) with { Guard = guard, IsEquivalence = true });
            return guard;
        }
    }

    /// <summary>Now and then a Boolean is fixed, or an exclusion or a link to a flag is missing or askew.</summary>
    private static Model RandomMatrix(Random random, bool isMinimising)
    {
        const int Order = 5;
        int colours = random.Pick(3, 3, 4);
        double flaws = random.Pick(0, 0, 0.04, 0.15);
        var builder = new ModelBuilder();
        var used = Seeds.Many(colours, () => isMinimising ? NewBoolean() : Affine.Constant(1));
        var rows = Seeds.Many(Order, NewRow);
        bool linksByEdges = random.Chance(0.5);
        foreach (int colour in Enumerable.Range(0, colours))
        {
            foreach (var row in rows.Where(_ => !linksByEdges && !random.Chance(flaws)))
                builder.Add(Linear.Difference(row[colour], used[colour], Relation.AtMost));
        }
        foreach (var (u, v) in RandomNetworks.Edges(Order, 0.4 + (0.6 * random.NextDouble()), (ulong)random.Next()))
        {
            foreach (int colour in Enumerable.Range(0, colours).Where(_ => !random.Chance(flaws)))
            {
                var other = rows[v][random.Chance(flaws / 4) ? random.Next(colours) : colour];
                var room = linksByEdges ? used[colour] : Affine.Constant(1);
                builder.Add(Linear.Of([1, 1, -1], [rows[u][colour], other, room], Relation.AtMost, 0));
            }
        }
        if (!isMinimising) return builder.Build();
        if (random.Chance(0.3))
            foreach (var (a, b) in used.Zip(used.Skip(1))) builder.Add(Linear.Difference(b, a, Relation.AtMost));
        var total = builder.NewVariable(IntSet.Range(0, colours));
        builder.Add(Linear.Of([.. used.Select(_ => 1L), -1], [.. used, total], Relation.Equal, 0));
        builder.Objectives.Add(new Objective(total));
        return builder.Build();

        Affine NewBoolean()
        {
            var variable = builder.NewVariable(IntSet.Boolean);
            builder.Show(variable);
            return variable;
        }

        Affine[] NewRow()
        {
            var row = Seeds.Many(colours, () => random.Chance(flaws) ? Affine.Constant(0) : NewBoolean());
            builder.Add(colours > 3 || random.Chance(0.5)
                ? Linear.Of([.. row.Select(_ => 1L)], row, Relation.Equal, 1)
                : new Clause([.. row.Select(x => x.IsTrue)]));
            return row;
        }
    }
}
