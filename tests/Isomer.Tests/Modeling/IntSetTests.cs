using Isomer.Modeling;
using Isomer.Tests.Support;

namespace Isomer.Tests.Modeling;

[TestClass]
public sealed class IntSetTests
{
    [TestMethod]
    public void OperationsMatchThoseOfPlainSets() => Seeds.ForEach(500, random =>
    {
        long[] Draw() => Seeds.Many(random.Next(12), () => (long)random.Between(-8, 8));
        var (a, b, scale, offset) = (Draw(), Draw(), random.Pick(-3, -1, 1, 2), random.Between(-3, 3));
        AssertHolds(a.Union(b), IntSet.Of(a).Union(IntSet.Of(b)));
        AssertHolds(a.Intersect(b), IntSet.Of(a).Intersect(IntSet.Of(b)));
        AssertHolds(a.Except(b), IntSet.Of(a).Except(IntSet.Of(b)));
        AssertHolds(Enumerable.Range(-20, 40).Select(x => (long)x).Where(x => a.Contains((scale * x) + offset)),
            IntSet.Of(a).Preimage(scale, offset));
        Assert.AreEqual(!a.Except(b).Any(), IntSet.Of(a).IsSubsetOf(IntSet.Of(b)));
    });

    private static void AssertHolds(IEnumerable<long> expected, IntSet set)
    {
        CollectionAssert.AreEqual(expected.Order().ToList(), set.Values.ToList());
        Assert.AreEqual(expected.Count(), set.Count);
    }
}
