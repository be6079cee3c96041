using Isomer.Collections;
using Isomer.Tests.Support;

namespace Isomer.Tests.Engine;

[TestClass]
public sealed class SortingTests
{
    [TestMethod]
    public void OrdersTheKeysAndKeepsTheirItems() => Seeds.ForEach(200, random =>
    {
        long range = random.Pick(1, 5, long.MaxValue);
        (long Key, int Item)[] entries =
            Seeds.Many(random.Next(300), () => (random.NextInt64(-range, range), random.Next()));
        var sorted = entries.ToArray();
        sorted.AsSpan().SortByKey();
        CollectionAssert.AreEqual(entries.Select(entry => entry.Key).Order()
            .ToArray(), sorted.Select(entry => entry.Key).ToArray());
        CollectionAssert.AreEquivalent(entries, sorted);
    });
}
