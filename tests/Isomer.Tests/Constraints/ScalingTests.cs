using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Tests.Support;

namespace Isomer.Tests.Constraints;

/// <summary>
/// Models on which presolve, posting and a first dive must take effort in proportion to their size. Effort is the
/// kernel's work and the memory allocated, neither of which depends on the machine.
/// </summary>
[TestClass]
public sealed class ScalingTests
{
    private const int SmallSize = 500;
    private const int Growth = 4;

    [TestMethod]
    [DataRow("chain")]
    [DataRow("shuffled chain")]
    [DataRow("ring")]
    [DataRow("chain of sums")]
    [DataRow("holes")]
    [DataRow("memberships")]
    [DataRow("cardinality")]
    [DataRow("maximum")]
    [DataRow("all_different")]
    public void EffortGrowsLinearly(string kind) => AssertLinear(kind, presolves: true);

    [TestMethod]
    [DataRow("chain")]
    [DataRow("shuffled chain")]
    [DataRow("ring")]
    public void DifferencesNeedNoPresolve(string kind) => AssertLinear(kind, presolves: false);

    [TestMethod]
    public void ResolvingAViewShortensItsWholeChain()
    {
        var variables = new Variables([IntSet.Range(0, 0), .. Enumerable.Repeat(IntSet.Range(-999, 999), 100)]);
        for (int x = 100; x > 1; x--) Assert.IsTrue(variables.TryEquate(x, -Affine.Of(x - 1) + x));
        long expected = 0;
        for (int x = 2; x <= 100; x++) expected = x - expected;
        Assert.AreEqual(new Affine(1, -1, expected), variables.Resolve(Affine.Of(100)));
        long steps = variables.ViewsFollowed;
        for (int x = 2; x <= 100; x++) Assert.AreEqual(1, variables.Resolve(Affine.Of(x)).Variable);
        Assert.IsGreaterThan(0, steps);
        Assert.AreEqual(steps, variables.ViewsFollowed);
    }

    [TestMethod]
    public void LongParitiesCancelTheirRepeats() => Seeds.ForEach(50, random =>
    {
        var builder = new ModelBuilder();
        var booleans = Seeds.Many(6, () => builder.NewVariable(IntSet.Boolean).IsTrue);
        builder.Add(new Parity(Seeds.Many(60, () =>
            random.Chance(0.5) ? random.Pick(booleans) : !random.Pick(booleans))));
        AssertKeepsSolutions(builder.Build(), Tuning.Default);
    });

    [TestMethod]
    public void DeferredRestrictionsAndOrderedSweepsKeepTheSolutions() => Seeds.ForEach(300, random =>
    {
        var source = new OperandSource(random, isPlain: false, Strength.None);
        var operands = source.Ints(4, -6, 9);
        for (int i = 0; i < 6; i++)
        {
            var x = random.Pick(operands);
            source.Builder.Add(random.Next(4) switch
            {
                0 => new Clause(!x.EqualTo(random.Between(-6, 9))),
                1 => new Membership(x, IntSet.Of(Seeds.Many(30, () => (long)random.Between(-6, 9)))),
                2 => Linear.Difference(x, random.Pick(operands), Relation.Equal, random.Between(-1, 1)),
                _ => Linear.Difference(x, random.Pick(operands), Relation.AtMost, random.Between(-1, 5)),
            });
        }
        AssertKeepsSolutions(source.Builder.Build(),
            Tuning.With(("PresolveRounds", 1), ("MostIntervalsUpdatedAtOnce", 0)));
    });

    private static void AssertKeepsSolutions(Model model, Tuning tuning)
    {
        var presolved = Presolver.Run(model, tuning: tuning);
        var restored = presolved is null ? [] : SolutionsOf(presolved.Model).Select(presolved.Restore);
        CollectionAssert.AreEquivalent(Texts(SolutionsOf(model)), Texts(restored));

        static IEnumerable<long[]> SolutionsOf(Model model) =>
            BruteForce.Assignments(model).Where(values => SolutionChecker.FindViolation(model, values) is null);

        static List<string> Texts(IEnumerable<long[]> solutions) =>
            [.. solutions.Select(values => string.Join(' ', values))];
    }

    private static void AssertLinear(string kind, bool presolves)
    {
        var small = Measure(Generate(kind, SmallSize), presolves);
        var large = Measure(Generate(kind, Growth * SmallSize), presolves);
        Assert.IsLessThanOrEqualTo(1.5 * Growth * small.Work, large.Work);
        Assert.IsLessThanOrEqualTo(1.5 * Growth * small.Bytes, large.Bytes);
    }

    /// <summary>Presolves, posts, and gives each variable in turn its suggested or least value.</summary>
    private static (double Work, double Bytes) Measure(Model model, bool presolves)
    {
        long bytes = GC.GetAllocatedBytesForCurrentThread();
        if (presolves) model = Presolver.Run(model)!.Model;
        var kernel = new Kernel(Tuning.With(("LongAllDifferent", SmallSize)));
        var encoding = ModelPosting.Post(kernel, model);
        Assert.IsTrue(kernel.Propagate());
        for (int variable = 1; variable < model.Domains.Length; variable++)
        {
            var x = encoding.View(variable);
            if (encoding.FirstValues.TryGetValue(x.Var, out long first))
            {
                kernel.Decide(x.AtLeast(first));
                Assert.IsTrue(kernel.Propagate());
            }
            if (kernel.Store.IsFixed(x)) continue;
            kernel.Decide(x.AtMost(kernel.Store.Min(x)));
            Assert.IsTrue(kernel.Propagate());
        }
        return (kernel.Store.Work, GC.GetAllocatedBytesForCurrentThread() - bytes);
    }

    private static Model Generate(string kind, int size)
    {
        var builder = new ModelBuilder();
        var domain = kind == "maximum" ? IntSet.Range(0, 9) : IntSet.Range(0, 4 * size);
        Affine[] x = [.. Enumerable.Range(0, size)
            .Select(i => builder.NewVariable(kind == "cardinality" ? IntSet.Range(i, i + 2) : domain))];
        int[] links = [.. Enumerable.Range(0, size - 1)];
        if (kind != "chain") new Random(1).Shuffle(links);
        foreach (int i in links)
        {
            if (kind is "chain" or "shuffled chain" or "ring")
                builder.Add(Linear.Difference(x[i], x[i + 1], Relation.AtMost, -1));
            if (kind == "chain of sums")
                builder.Add(Linear.Of([1, 1, -1], [x[i], New(1, 3), x[i + 1]], Relation.AtMost, 0));
            if (kind is "holes" or "memberships")
                builder.Add(new Clause(!x[0].EqualTo((4 * i) + 1)));
        }
        if (kind == "ring") builder.Add(Linear.Difference(x[^1], x[0], Relation.AtMost, 2 * size));
        if (kind == "all_different") builder.Add(new AllDifferent(x));
        if (kind == "maximum") builder.Add(new Maximum(x, New(0, 9)));
        if (kind == "cardinality")
            builder.Add(new Cardinality(x, [.. links.Select(i => (long)i)], [.. links.Select(_ => New(0, 2))]));
        if (kind == "memberships")
        {
            var evens = builder.NewVariable(IntSet.Of(Enumerable.Range(0, 2 * size).Select(i => 2L * i)));
            foreach (int i in links) builder.Reify(new Membership(evens, IntSet.Range(4 * i, (4 * i) + 2)));
        }
        return builder.Build();

        Affine New(int min, int max) => builder.NewVariable(IntSet.Range(min, max));
    }
}
