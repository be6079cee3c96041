using System.Numerics;
using Isomer.Structures.Symmetry;
using Isomer.Tests.Support;
using static Isomer.Tests.Structures.Symmetry.RandomGroups;

namespace Isomer.Tests.Structures.Symmetry;

[TestClass]
public sealed class GroupTests
{
    [TestMethod]
    public void ChainGivesOrderMembershipAndEachElementOnce() => Seeds.ForEach(150, random =>
    {
        int degree = random.Between(2, 7);
        int[][] generators = Generators(random, degree);
        HashSet<string> expected = [.. Elements(degree, generators).Select(Name)];
        var chain = new StabiliserChain(degree, generators.Select(Permutation.Of), Ample);
        Assert.IsTrue(chain.IsComplete);
        Assert.AreEqual(expected.Count, chain.Order);

        IEnumerable<int[]> products = [[.. Enumerable.Range(0, degree)]];
        foreach (var level in chain.Levels)
            products = products.SelectMany(
                _ => level.Orbit,
                (product, point) => Array.ConvertAll(level.Transversal(point), inner => product[inner]));
        CollectionAssert.AreEquivalent(expected.ToList(), products.Select(Name).ToList());
        foreach (int[] other in Seeds.Many(20, () => random.Shuffled(degree)))
            Assert.AreEqual(expected.Contains(Name(other)), chain.Contains(Permutation.Of(other)));
    });

    [TestMethod]
    public void OrderIsExactBeyond64Bits()
    {
        Permutation[] generators = [Permutation.Swapping([0], [1]), Permutation.Of([.. Enumerable.Range(1, 21), 0])];
        Assert.AreEqual(Enumerable.Range(1, 22).Aggregate(BigInteger.One, (product, i) => product * i),
            new StabiliserChain(22, generators, Ample).Order);
        Assert.IsFalse(new StabiliserChain(22, generators, new Effort(100)).IsComplete);
    }

    [TestMethod]
    public void RowsAndColumnsOfAMatrixAreRecognisedFromCyclesAndOneSwapEach()
    {
        const int Rows = 5, Columns = 4;
        static Permutation Moving(Func<int, int> row, Func<int, int> column) =>
            Permutation.Of(
                Enumerable.Range(0, Rows * Columns), cell => (row(cell / Columns) * Columns) + column(cell % Columns));
        static int Swap(int i) => i < 2 ? 1 - i : i;
        Permutation[] generators =
            [Moving(Swap, c => c), Moving(r => (r + 1) % Rows, c => c), Moving(r => r, Swap),
                Moving(r => r, c => (c + 1) % Columns)];
        var found = InterchangeableRows.Find(Rows * Columns, generators, Ample).Matrices;
        Assert.AreEqual("5,4", Name(found.Select(matrix => matrix.Rows.Count)));
    }

    [TestMethod]
    public void SwapsOfInterchangeableRowsBelongToTheGroup()
    {
        int swaps = 0;
        Seeds.ForEach(1500, random =>
        {
            int degree = random.Between(3, 10);
            var generators = Array.ConvertAll(Generators(random, degree), Permutation.Of);
            var chain = new StabiliserChain(degree, generators, Ample);
            foreach (var swap in InterchangeableRows.Find(degree, generators, Ample)
                .Matrices.SelectMany(matrix => matrix.AdjacentSwaps()))
            {
                Assert.IsTrue(chain.Contains(swap));
                swaps++;
            }
        });
        Assert.IsGreaterThan(300, swaps);
    }

    [TestMethod]
    public void LeaderTestAcceptsExactlyTheGreatestOfEachOrbit() => Seeds.ForEach(60, random =>
    {
        int degree = random.Between(2, 6);
        int[][] generators = Generators(random, degree);
        var test = new LeaderTest(new StabiliserChain(degree, generators.Select(Permutation.Of), Ample));
        foreach (long[] marks in BruteForce.Assignments(Seeds.Many<long[]>(degree, () => [0, 1, 2])))
        {
            var orbit =
                Orbit(marks, generators, (values, generator) => Array.ConvertAll(generator, point => values[point]));
            bool leads = orbit.TrueForAll(image => image.AsSpan().SequenceCompareTo(marks) <= 0);
            Assert.AreEqual(leads ? orbit.Count : null, (int?)test.OrbitSize(marks));
        }
    });
}
