using Isomer.Modeling;
using Isomer.Structures.Symmetry;
using Isomer.Tests.Support;
using static Isomer.Tests.Structures.Symmetry.RandomGroups;

namespace Isomer.Tests.Structures.Symmetry;

[TestClass]
public sealed class PrefixWalkTests
{
    [TestMethod]
    public void InjectiveModelsKeepOneAssignmentOfEachOrbitByFewerInequalitiesThanVariables() =>
        Seeds.ForEach(50, random =>
    {
        int degree = random.Between(3, 6);
        var (prefixes, _) =
            Check(Generators(random, degree), Seeds.Many(degree, () => IntSet.Range(0, degree - 1)), null);
        Assert.IsLessThan(degree, prefixes.Count);
        Assert.IsTrue(prefixes.TrueForAll(prefix => prefix is { IsStrict: true, Pairs.Length: 1 }));
    });

    [TestMethod]
    public void AlmostInjectiveModelsKeepOneAssignmentOfEachOrbit() => Seeds.ForEach(120, random =>
    {
        int degree = random.Between(3, 7), values = random.Between(3, 5);
        int[][] generators = Generators(random, degree);
        var orbits = OrbitPartition.Of(degree, generators.Select(Permutation.Of));
        var domains =
            Seeds.Many(degree,
                () => IntSet.Of(random.Shuffled(values).Skip(random.Next(values - 1)).Select(value => (long)value)));
        var counts = Seeds.Many(values, () => IntSet.Range(random.Chance(0.3) ? 1 : 0, random.Pick(1, 1, 2, 2, 3)));
        Check(generators, [.. Enumerable.Range(0, degree).Select(point => domains[orbits.Find(point)])], counts);
    });

    /// <summary>The paper's cut, after μ variables instead of μ merges, would keep 92.</summary>
    [TestMethod]
    public void ThePrefixIsCutByMergesNotByVariables()
    {
        IntSet[] counts = [IntSet.Range(0, 2), IntSet.Range(0, 2), IntSet.Boolean, IntSet.Boolean];
        Assert.AreEqual(90, Check([[1, 0, 3, 2, 5, 4]], Seeds.Many(6, () => IntSet.Range(0, 3)), counts).Kept);
    }

    [TestMethod]
    public void TheFlowRulesOutATieThatTheDomainsAllow()
    {
        // The last variable takes one of the two places of the only value that can repeat.
        IntSet[] domains = [.. Seeds.Many(4, () => IntSet.Range(0, 3)), IntSet.Range(0, 0)];
        var (prefixes, _) =
            Check([[1, 0, 3, 2, 4]], domains, [IntSet.Range(0, 2), IntSet.Boolean, IntSet.Boolean, IntSet.Boolean]);
        Assert.IsTrue(prefixes is [{ IsStrict: true, Pairs.Length: 1 }]);
    }

    [TestMethod]
    public void RepeatableVariablesComeLast()
    {
        var model = Build([IntSet.Range(0, 2), IntSet.Range(1, 2), IntSet.Range(0, 2), IntSet.Range(1, 2)],
            [IntSet.Range(0, 2), IntSet.Boolean, IntSet.Boolean]);
        var (order, occurrences) = (VariableOrder.Of(model, leading: []), Occurrences.Around(1, model)!);
        VariableOrder.PutRepeatableLast(order, occurrences);
        Assert.AreEqual((2, 2), (occurrences.Mu, occurrences.Nu));
        Assert.AreEqual("2,4,1,3", Name(order.Select(entry => entry.Variable).Where(occurrences.Covers)));
    }

    private static Model Build(IntSet[] domains, IntSet[]? counts)
    {
        var model = new ModelBuilder();
        var operands = Array.ConvertAll(domains, model.NewVariable);
        model.Add(counts is null
            ? new AllDifferent(operands)
            : new Cardinality(
                operands, [.. counts.Select((_, value) => (long)value)], Array.ConvertAll(counts, model.NewVariable)));
        return model.Build();
    }

    private static (List<LexPrefix> Prefixes, int Kept) Check(int[][] generators, IntSet[] domains, IntSet[]? counts)
    {
        int degree = domains.Length;
        var chain = new StabiliserChain(degree, generators.Select(Permutation.Of), Ample);
        var walk = new PrefixWalk(
            chain, [.. Enumerable.Range(1, degree)], Occurrences.Around(1, Build(domains, counts))!, Ample);
        var (prefixes, isComplete) = walk.Run(degree, int.MaxValue);
        Assert.IsTrue(isComplete);

        HashSet<string> seen = [];
        int kept = 0;
        foreach (long[] values in BruteForce.Assignments([.. domains.Select(domain => domain.Values.ToArray())]))
        {
            bool isSolution = counts?.Index().All(count => count.Item.Contains(values.AsSpan().Count(count.Index)))
                ?? values.Distinct().Count() == degree;
            if (!isSolution || seen.Contains(Name(values))) continue;
            var orbit =
                Orbit(values, generators, (from, generator) => Array.ConvertAll(generator, point => from[point]));
            seen.UnionWith(orbit.Select(Name));
            Assert.AreEqual(
                orbit.Min(Name), Name(orbit.Single(member => prefixes.TrueForAll(prefix => Holds(prefix, member)))));
            kept++;
        }
        return (prefixes, kept);
    }

    private static bool Holds(LexPrefix prefix, long[] values) =>
        prefix.Pairs.Select(pair => values[pair.Left] - values[pair.Right])
            .FirstOrDefault(gap => gap != 0) < (prefix.IsStrict ? 0 : 1);
}
