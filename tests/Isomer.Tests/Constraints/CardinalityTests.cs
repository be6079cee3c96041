using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;
using Isomer.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.Constraints;

/// <summary>The stages of a global cardinality that nobody has asked for, and their throttles.</summary>
[TestClass]
public sealed class CardinalityTests
{
    private const int Cases = 200;

    private static readonly Tuning AllStages = Harness.UnthrottledWith(
        (nameof(Tuning.FewestChoicesForIntervals), 0), (nameof(Tuning.CountFilteringEffort), 1000));

    private static readonly Tuning SumsAlone = Tuning.With((nameof(Tuning.CardinalityWorkShare), 0));

    [TestMethod]
    public void HallIntervalsAlone() => Harness.CheckAlone(Cases, Strength.Bounds, s =>
    {
        var operands = s.Ints(s.Random.Between(3, 7), 0, 4);
        long[] cover = [.. IntSet.Range(0, 4).Values.Where(value => value == 2 || s.Random.Chance(0.85))];
        var most = Seeds.Many(cover.Length, () => s.IsPlain ? Affine.Constant(s.Random.Next(3)) : s.Int(0, 3));
        return (Holds, Post);

        bool Holds(long[] values) => cover.Zip(most).All(limit =>
            operands.Count(x => x.ValueIn(values) == limit.First) <= limit.Second.ValueIn(values));

        Encoding Post(Kernel kernel, Model model)
        {
            var encoding = ModelPosting.Post(kernel, model);
            var (views, counts) = (encoding.Views(operands), encoding.Views(most));
            var stages = new CardinalityStages(views, counts);
            stages.AddIntervals(kernel.Store, new ValueIndex(cover), static _ => null);
            kernel.Add(stages);
            return encoding;
        }
    });

    [TestMethod]
    public void TheFlowMakesOperandsDomainConsistent() => Harness.Check(Cases, AllStages, Strength.Domain, s =>
        [new Cardinality(s.Ints(6, 0, 3), [3, 0, 1], Seeds.Many(3, () => Affine.Constant(s.Random.Between(1, 2))))]);

    [TestMethod]
    public void TheFlowMakesCountsBoundsConsistent() => Harness.Check(Cases, AllStages, Strength.Bounds, s =>
    {
        var counts = s.Ints(3, 0, 3);
        var readers = counts.Select(count => Linear.Of([1], [count], Relation.AtMost, 9));
        return [new Cardinality(s.Ints(5, 0, 3), [0, 3, 2], counts), .. readers];
    });

    [TestMethod]
    public void OverlappingCardinalitiesWithValuesOutsideTheirCovers() =>
        Harness.Check(Cases, AllStages, Strength.None, s =>
        {
            var operands = s.Ints(5, 0, 6);
            var counts = s.Ints(4, 0, 3);
            return Seeds.Many<Constraint>(2, () =>
            {
                long[] cover = Seeds.Many(3, () => (long)s.Random.Between(1, 5));
                Affine[] limits = Seeds.Many(3, () => s.Random.Pick(counts));
                return new Cardinality(Seeds.Many(5, () => s.Random.Pick(operands)), cover, limits);
            });
        });

    [TestMethod]
    public void MixesOfHardAndSoftCardinalitiesMatchBruteForce()
    {
        string[] names =
        [
            .. Definitions.Names.Where(name => name.Contains("cardinality", StringComparison.Ordinal)),
            "isomer_soft_all_different", "fzn_all_different_int", "int_lin_le", "int_ne",
        ];
        var tuning = Tunings.ShrunkWith((nameof(Tuning.FewestChoicesForIntervals), 0));
        Seeds.ForEach(Cases / 2, random =>
        {
            var model = new RandomFlatZinc(random, 6, 0, 0);
            for (int count = random.Between(2, 4); count > 0; count--)
                model.ConstrainSatisfiably(() => Definitions.Draw(random.Pick(names), model));
            model.Verify(new SolverOptions { Tuning = tuning });
        });
    }

    [TestMethod]
    [DataRow(0, 2, 7, DisplayName = "seven operands for three values that take two each")]
    [DataRow(2, 9, 5, DisplayName = "five operands for three values that need two each")]
    public void AHallSetIsRefutedWithoutSearch(int least, int most, int confined)
    {
        var builder = new ModelBuilder();
        Affine[] operands =
        [
            .. Seeds.Many(confined, () => builder.NewVariable(IntSet.Of(least == 0 ? [0L, 2, 4] : [0L, 1, 2, 3, 4]))),
            .. Seeds.Many(8, () => builder.NewVariable(IntSet.Of([1L, 3, 5, 6, 7]))),
        ];
        var counts = Seeds.Many(7, () => builder.NewVariable(IntSet.Range(0, 9)));
        foreach (int value in new[] { 0, 2, 4 }) counts[value] = builder.NewVariable(IntSet.Range(least, most));
        builder.Add(new Cardinality(operands, [.. IntSet.Range(0, 6).Values], counts));
        Assert.IsFalse(Load(builder.Build(), Tuning.Default).Kernel.Propagate());
        Assert.IsTrue(Load(builder.Build(), SumsAlone).Kernel.Propagate());
    }

    [TestMethod]
    public void StagesThatFindNothingTakeLittleOfTheWork()
    {
        var builder = new ModelBuilder();
        var operands = Seeds.Many(60, () => builder.NewVariable(IntSet.Range(0, 19)));
        var counts = Seeds.Many(20, () => builder.NewVariable(IntSet.Range(0, 8)));
        builder.Add(new Cardinality(operands, [.. IntSet.Range(0, 19).Values], counts));
        builder.Add(Linear.Of([.. counts.Select(_ => 1L)], counts, Relation.AtMost, 100));
        var model = builder.Build();
        long plain = WorkOfDives(SumsAlone);
        Assert.IsInRange(plain + 1, 1.3 * plain, WorkOfDives(Tuning.Default));
        Assert.IsGreaterThan(3 * plain, WorkOfDives(AllStages));

        long WorkOfDives(Tuning tuning)
        {
            var (kernel, encoding) = Load(model, tuning);
            var random = new Random(1);
            Assert.IsTrue(kernel.Propagate());
            for (int dive = 0; dive < 600; dive++)
            {
                foreach (var x in encoding.Views(operands[..30]))
                {
                    long value = random.Pick([.. kernel.Store.Values(x)]);
                    kernel.Decide(kernel.Store.AtomOf(kernel.Store.Equality(x, value)));
                    Assert.IsTrue(kernel.Propagate());
                }
                kernel.Backtrack(0);
            }
            return kernel.Store.Work;
        }
    }

    private static (Kernel Kernel, Encoding Encoding) Load(Model model, Tuning tuning)
    {
        var kernel = new Kernel(tuning);
        return (kernel, ModelPosting.Post(kernel, model));
    }
}
