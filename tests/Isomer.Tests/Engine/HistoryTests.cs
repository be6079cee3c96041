using Isomer.Engine;
using Isomer.Modeling;
using Isomer.Tests.Support;

namespace Isomer.Tests.Engine;

[TestClass]
public sealed class HistoryTests
{
    [TestMethod]
    public void LongHistoriesAnswerAsAScanOfTheTrailDoes() => Seeds.ForEach(30, random =>
    {
        var store = new Store();
        var variables = Seeds.Many(3, () => store.NewInteger(IntSet.Range(0, 1_000_000)));
        for (int round = 0; round < 20; round++)
        {
            if (store.Level > 0 && random.Chance(0.4)) store.Backtrack(random.Next(store.Level));
            store.OpenLevel();
            foreach (var x in Seeds.Many(random.Next(200), () => random.Pick(variables)))
                store.SetMin(x, store.Min(x) + random.Between(1, 3), Cause.Decision);

            foreach (var x in Seeds.Many(30, () => random.Pick(variables)))
            {
                int[] changes =
                    [.. Enumerable.Range(0, store.TrailLength).Where(position => store.ChangeAt(position).Var == x)];
                var (bound, time) = (random.NextInt64(store.Min(x) + 1), random.Next(store.TrailLength + 1));
                Assert.AreEqual(changes.LastOrDefault(at => store.ChangeAt(at).OldMin < bound, -1),
                    store.PositionOf(new Atom(x, bound)));
                Assert.AreEqual(changes.Where(at => at < time).Select(at => store.ChangeAt(at).Claimed).LastOrDefault(),
                    store.MinBefore(x, time));
            }
        }
    });
}
