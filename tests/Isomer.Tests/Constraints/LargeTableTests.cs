using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.Constraints;

[TestClass]
public sealed class LargeTableTests
{
    private const int Cases = 400;

    private static readonly (string, double)[] NoClauses =
    [
        (nameof(Tuning.CellsOfSmallTable), 0),
        (nameof(Tuning.TableCellsInClauses), 0),
        (nameof(Tuning.RowsPerLiteralInClauses), 1_000_000),
    ];

    private static readonly Tuning OnBounds = Tuning.With([.. NoClauses, (nameof(Tuning.LargestEncodedColumn), 0)]);
    private static readonly Tuning OnValues = Tuning.With([.. NoClauses, (nameof(Tuning.RowsPerValue), 1)]);

    [TestMethod]
    public void TableOnBounds() =>
        Harness.Check(Cases, OnBounds, Strength.Bounds, s => [RandomTable(s, fewestRows: 1)]);

    [TestMethod]
    public void TableOnValues() =>
        Harness.Check(Cases, OnValues, Strength.Domain, s => [RandomTable(s, fewestRows: 6)]);

    [TestMethod]
    public void LookupsThroughOneIndex() => Harness.Check(Cases, OnBounds, Strength.None, s =>
    {
        var index = s.Builder.NewVariable(IntSet.Range(0, 7));
        long[] keys = Keys(s.Random, 0, 8);
        var lookups = Seeds.Many<Constraint>(3, () =>
            Lookup(s, index, s.Random.Chance(0.8) ? keys : Keys(s.Random, 0, 8)));
        return s.Random.Chance(0.5) ? lookups : [.. lookups, new AllDifferent([.. lookups.Select(ResultOf)])];
    });

    [TestMethod]
    public void MatrixLookups()
    {
        int matrices = 0;
        Harness.Check(Cases, OnBounds, Strength.None, s =>
        {
            var row = s.Builder.NewVariable(IntSet.Of(Keys(s.Random, 0, s.Random.Between(1, 3))));
            var column = s.Builder.NewVariable(IntSet.Of(Keys(s.Random, 1, 3)));
            var index = s.Builder.NewVariable(IntSet.Range(0, 12));
            long sign = s.Random.Pick(1, -1);
            var equation = s.Random.Chance(0.7)
                ? Linear.Of([sign * s.Random.Pick(3, 3, 1), sign, -sign], [row, column, index], Relation.Equal, 0)
                : Linear.Of([3 * sign, -sign, sign], [row, column, index], Relation.Equal, 8 * sign);
            var lookup = Lookup(s, index, Keys(s.Random, 1, 11));
            if (s.Random.Chance(0.1)) lookup = lookup with { Operands = [index, column] };
            Constraint[] constraints = [equation with { PrefersDomainPropagation = true }, lookup];
            var model = s.Builder.Build() with { Constraints = constraints };
            if (TablePlan.LargeGroups(model, OnBounds) is [{ Equation: not null }]) Interlocked.Increment(ref matrices);
            return s.Random.Chance(0.5) ? constraints : [.. constraints, new AllDifferent([ResultOf(lookup), row])];
        });
        Assert.IsGreaterThan(Cases / 2, matrices);
    }

    [TestMethod]
    public void LookupsInOneMatrixShareItsRowsAndNeedNoLiteralsForThem()
    {
        const int Cities = 60;
        var presolved = Presolver.Run(Tour(new Random(1), Cities))!.Model;
        Table[] tables = [.. presolved.Constraints.OfType<Table>()];
        Assert.HasCount(Cities, tables);
        var arrays = tables.Select(table => table.Cells).Distinct();
        Assert.IsLessThan(3 * Cities * Cities, arrays.Sum(cells => cells.Length));
        var kernel = new Kernel();
        ModelPosting.Post(kernel, presolved);
        Assert.IsLessThan(4 * Cities * Cities, kernel.Store.IdCount);
    }

    [TestMethod]
    public void KernelsOnSeveralThreadsBuildTheDataOfTablesOnce()
    {
        var alone = Presolver.Run(Tour(new Random(1), 60))!.Model;
        ModelPosting.Post(new Kernel(), alone);
        Assert.IsGreaterThan(0, alone.Shared.Count);

        var model = Presolver.Run(Tour(new Random(1), 60))!.Model;
        Model[] forms = [model, model with { Objective = null }, new ModelBuilder(model).Build(), model];
        Parallel.ForEach(forms, form => ModelPosting.Post(new Kernel(), form));
        Assert.IsTrue(Array.TrueForAll(forms, form => form.Shared == model.Shared));
        Assert.AreEqual(alone.Shared.Count, model.Shared.Count);
    }

    [TestMethod]
    public void ASecondKernelAllocatesNothingForTheRowsOfATable()
    {
        const int Rows = 50_000;
        var random = new Random(1);
        var builder = new ModelBuilder();
        var operands = Seeds.Many(4, () => builder.NewVariable(IntSet.Range(0, 29)));
        builder.Add(new Table(operands, Seeds.Many(4 * Rows, () => (long)random.Next(30))));
        var model = builder.Build();
        Assert.IsGreaterThan(40 * Rows, BytesToPost());
        Assert.IsLessThan(4 * Rows, BytesToPost());

        long BytesToPost()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            ModelPosting.Post(new Kernel(), model);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [TestMethod]
    public void TransitionsThatMergeBecomeClausesUnlessTablesShareThem()
    {
        var builder = new ModelBuilder();
        var x = Seeds.Many(3, () => builder.NewVariable(IntSet.Range(0, 99)));
        var rows = Enumerable.Range(0, 5000).Select(row => new long[] { row / 50, row % 50, (row / 50) ^ 1 });
        var layer = new Table(x, [.. rows.SelectMany(row => row)]);
        var model = builder.Build();
        Assert.IsEmpty(TablePlan.LargeGroups(model with { Constraints = [layer] }, Tuning.Default));
        var twice = model with { Constraints = [layer, layer with { Operands = [x[2], x[1], x[0]] }] };
        Assert.HasCount(2, TablePlan.LargeGroups(twice, Tuning.Default));
    }

    [TestMethod]
    public void PropagatorsFindTheOptimaOfClauses() => Seeds.ForEach(20, random =>
    {
        var model = Tour(random, random.Between(5, 7), mayLoseValues: true);
        var tuning = Tunings.ShrunkWith(
            [.. NoClauses, (nameof(Tuning.MostCellsCopiedOften), 0), (nameof(Tuning.CopiesOfLargeTable), 1)]);
        Assert.AreEqual(Optimum(model, Tuning.Default), Optimum(model, tuning));
    });

    [TestMethod]
    public void ALongLookupIsSearchedInPlace() => Seeds.ForEach(5, random =>
    {
        var builder = new ModelBuilder();
        Affine[] operands = [builder.NewVariable(IntSet.Range(0, 6000)), builder.NewVariable(IntSet.Range(0, 5))];
        long[] keys = random.Chance(0.5) ? Keys(random, 3, 5900) : [.. IntSet.Range(3, 5000).Values];
        var table = new Table(operands, [.. keys.SelectMany(key => new[] { key, key % 6 })]);
        var index = TableIndex.Create(table, builder.Build(), output: 1)!;
        for (long key = 0; key <= 6000; key++)
            Assert.AreEqual(Math.Max(-1, Array.BinarySearch(keys, key)), index.Find([0, key, 0]));
    });

    private static long? Optimum(Model model, Tuning tuning)
    {
        long? best = null;
        var options = new SolverOptions { Tuning = tuning };
        new Solver(model, options) { OnSolution = found => best = found.Objective?.Integer }.Solve();
        return best;
    }

    /// <summary>The shortest order of visits, with one lookup in the distances for each step.</summary>
    private static Model Tour(Random random, int count, bool mayLoseValues = false)
    {
        var builder = new ModelBuilder();
        var distances = Seeds.Many(count * count, () => Affine.Constant(random.Next(1000)));
        var cities = Seeds.Many(count, () => builder.NewVariable(IntSet.Range(0, count - 1)));
        var legs = Seeds.Many(count, () =>
            builder.NewVariable(IntSet.Range(0, mayLoseValues ? random.Between(600, 999) : 999)));
        builder.Add(new AllDifferent(cities));
        for (int i = 0; i < count; i++)
        {
            var index = builder.NewVariable(IntSet.Range(1, count * count));
            var equation = Linear.Of([count, 1, -1], [cities[i], cities[(i + 1) % count], index], Relation.Equal, -1);
            builder.Add(equation with { PrefersDomainPropagation = true });
            builder.Add(new Element(index, distances, legs[i]));
        }
        builder.Objectives.Add(new(builder.NewTotal(Linear.Of([.. legs.Select(_ => 1L)], legs, Relation.Equal, 0))));
        return builder.Build();
    }

    private static Affine ResultOf(Constraint lookup) => ((Table)lookup).Operands[1];

    private static long[] Keys(Random random, int first, int count) =>
        [.. Enumerable.Range(first, count).Where(key => key == first || random.Chance(0.85)).Select(key => (long)key)];

    private static Table Lookup(OperandSource s, Affine index, long[] keys) =>
        new([index, s.Int(0, 5)], [.. keys.SelectMany(key => new[] { key, s.Random.Next(6) })]);

    private static Table RandomTable(OperandSource s, int fewestRows)
    {
        int arity = s.Random.Between(1, 4);
        int rows = s.Random.Between(fewestRows, 6 + (3 * arity * arity * arity));
        return new Table(s.Ints(arity, 0, 5), Seeds.Many(arity * rows, () => (long)s.Random.Next(6)));
    }
}
