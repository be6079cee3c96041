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

    [TestMethod]
    public void CountsWithinManyIntervals() => Seeds.ForEach(300, random =>
    {
        long[] members = [.. Seeds.Many(random.Next(150), () => (long)random.Between(-150, 150)).Distinct()];
        var set = IntSet.Of(members);
        int min = random.Between(-160, 160);
        int max = random.Between(min, 160);
        long inside = members.Count(value => value >= min && value <= max);
        Assert.AreEqual(inside, set.CountBetween(min, max));
        Assert.AreEqual(max - min + 1 - inside, set.Complement().CountBetween(min, max));
        AssertHolds(members.Where(value => value >= min && value <= max), set.Intersect(min, max));
    });

    private static void AssertHolds(IEnumerable<long> expected, IntSet set)
    {
        CollectionAssert.AreEqual(expected.Order().ToList(), set.Values.ToList());
        Assert.AreEqual(expected.Count(), set.Count);
    }
}
