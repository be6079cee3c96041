using Isomer.Collections;
using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;
using Isomer.Search;
using Isomer.Tests.Support;

namespace Isomer.Tests.Engine;

/// <summary>What a kernel keeps stays bounded, however long it searches.</summary>
[TestClass]
public sealed class MemoryTests
{
    [TestMethod]
    [DataRow(1)]
    [DataRow(1000)]
    public void LearntClausesStayNearTheirBudget(int coreLbd)
    {
        const int Budget = 200_000;
        var (unbounded, _) = Learn(coreLbd, bytes: 1e9);
        var (bounded, statistics) = Learn(coreLbd, Budget);
        Assert.IsGreaterThan(3 * Budget, unbounded);
        Assert.IsLessThan(3 * Budget / 2, bounded);
        Assert.IsGreaterThan(0, statistics.RecycledLiterals);
        if (coreLbd > 1) Assert.IsGreaterThan(0, statistics.CoreReductions);
    }

    [TestMethod]
    public void PackingKeepsEachListAndFreesTheRoomThatItemsHaveLeft() => Seeds.ForEach(2, random =>
    {
        var lists = Seeds.Many(150, () => new List<int>());
        var pool = new ListPool<int>();
        pool.EnsureLists(lists.Length);
        for (int round = 0; round < 2; round++)
        {
            foreach (var (index, list) in lists.Index())
            {
                for (int added = random.Next(1500); added > 0; added--)
                {
                    list.Add(random.Next());
                    pool.Add(index, list[^1]);
                }
                int kept = Math.Min(list.Count, random.Next(10));
                list.RemoveRange(kept, list.Count - kept);
                pool.Truncate(index, kept);
            }
            pool.ReclaimSpace();
            Assert.IsLessThanOrEqualTo((2 * lists.Sum(list => list.Count)) + 1, pool.Room);
            foreach (var (index, list) in lists.Index()) CollectionAssert.AreEqual(list, pool[index].ToArray());
        }
    });

    [TestMethod]
    public void RandomValuesOfWideDomainsMakeOnlySoManyLiterals()
    {
        var store = new Store();
        var variables = Seeds.Many(2000, () => store.NewInteger(IntSet.Range(0, 1_000_000_000)));
        var chooser = new ValueChooser(store, new SplitMix(1));
        int[] idCounts = Seeds.Many(8, () =>
        {
            foreach (var x in variables)
            {
                var decision = chooser.Choose(x, ValueChoice.Random);
                Assert.IsFalse(store.Holds(decision) || store.Holds(!decision));
            }
            return store.IdCount;
        });
        Assert.IsGreaterThan(idCounts[0], idCounts[1]);
        Assert.AreEqual(idCounts[^2], idCounts[^1]);
    }

    /// <summary>Searches a schedule that overfills its horizon, and returns the peak of the later half.</summary>
    private static (long Bytes, KernelStatistics Statistics) Learn(int coreLbd, double bytes)
    {
        const int Conflicts = 3000;
        var builder = new ModelBuilder();
        var starts = Seeds.Many(14, () => builder.NewVariable(IntSet.Range(0, 2500)));
        builder.Add(new Cumulative(
            [.. starts.Select((start, i) => new Job(start, Affine.Constant(350 + (11 * i)), Affine.Constant(2)))],
            Affine.Constant(5)));
        var tuning = Tuning.With(
            (nameof(Tuning.CoreLbd), coreLbd),
            (nameof(Tuning.FirstClauseLimit), 20),
            (nameof(Tuning.LargestCoreLimit), coreLbd > 1 && bytes < 1e9 ? 300 : 10_000),
            (nameof(Tuning.ClauseLimitGrowth), bytes < 1e9 ? 10 : 1000),
            (nameof(Tuning.MostPermanentBinaries), 5),
            (nameof(Tuning.LearntBytes), bytes));
        var kernel = new Kernel(tuning);
        var encoding = ModelPosting.Post(kernel, builder.Build(), CancellationToken.None);
        var chooser = new ValueChooser(kernel.Store, new SplitMix(1));
        long peak = 0;
        while (kernel.Statistics.Conflicts < Conflicts)
        {
            Assert.IsFalse(kernel.IsRefuted);
            if (!kernel.Propagate())
            {
                kernel.Learn();
                continue;
            }
            if (kernel.Statistics.Conflicts > Conflicts / 2) peak = Math.Max(peak, kernel.LearntBytes);
            kernel.ReduceClauses();
            var open = starts.Select(encoding.View).First(start => !kernel.Store.IsFixed(start));
            kernel.Decide(chooser.Choose(open, ValueChoice.SplitRandom));
        }
        return (peak, kernel.Statistics);
    }
}
