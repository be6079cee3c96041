using Isomer.Collections;
using Isomer.Modeling;
using Isomer.Search;
using Isomer.Tests.Support;

namespace Isomer.Tests.Search;

[TestClass]
public sealed class ShopTests
{
    private static readonly Tuning Impatient = Tuning.With((nameof(Tuning.ShopStepsWithoutGain), 20));

    [TestMethod]
    [DataRow(ShopForm.Cumulatives)]
    [DataRow(ShopForm.Disjunctions)]
    [DataRow(ShopForm.Switches)]
    public void TabuSearchReachesTheOptimumThatTheKernelProves(ShopForm form) => Seeds.ForEach(10, random =>
    {
        var model = PlantedModels.JobShop(random, random.Between(3, 6), random.Between(2, 4), form);
        var exact = PlantedModels.ContextOf(model, Tuning.Default);
        Assert.AreEqual(SearchOutcome.Exhausted, new TreeSearch(exact).Run(1L << 40));

        var context = PlantedModels.ContextOf(model, Impatient);
        var shop = ShopRecogniser.Recognise(context.Model);
        Assert.IsNotNull(shop);
        new ShopWorker(context, shop).Run(200_000);
        Assert.AreEqual(exact.Incumbent.Cost, context.Incumbent.Cost);
    });

    [TestMethod]
    public void HeadsAndTailsAfterRandomMovesEqualFreshOnesAndCyclesAreRefused()
    {
        int made = 0, refused = 0;
        Seeds.ForEach(10, random =>
        {
            var model = PlantedModels.JobShop(random, jobs: 6, machines: 4, ShopForm.Cumulatives);
            var shop = ShopRecogniser.Recognise(PlantedModels.ContextOf(model, Tuning.Default).Model)!;
            var schedule = new ShopSchedule(shop);
            var fresh = new ShopSchedule(shop);
            schedule.Load(new Dispatcher(shop).Dispatch(new SplitMix(1), noise: 1));
            for (int move = 0; move < 100; move++)
            {
                int machine = random.Next(shop.Machines.Length);
                int from = random.Next(6);
                if (schedule.TryMove(machine, from, (from + random.Between(1, 5)) % 6)) Interlocked.Increment(ref made);
                else Interlocked.Increment(ref refused);
                fresh.Load(shop.OrderBy(node => schedule[node].Head));
                for (int node = 0; node < shop.Nodes.Length; node++) Assert.AreEqual(fresh[node], schedule[node]);
            }
        });
        Assert.IsGreaterThan(100, Math.Min(made, refused));
    }

    [TestMethod]
    public void ADeadlineThatTheGraphDoesNotShowIsKept() => Seeds.ForEach(10, random =>
    {
        var free = PlantedModels.JobShop(random, jobs: 5, machines: 3, ShopForm.Cumulatives);
        var model = free with { Constraints = [.. free.Constraints, new Clause(Affine.Of(3).AtMost(45))] };
        var context = PlantedModels.ContextOf(model, Impatient);
        new ShopWorker(context, ShopRecogniser.Recognise(context.Model)!).Run(100_000);
        Assert.IsNotNull(context.Incumbent.Solution);
    });

    [TestMethod]
    public void OtherModelsAreDeclined()
    {
        var random = new Random(1);
        var shop = PlantedModels.JobShop(random, jobs: 4, machines: 3, ShopForm.Cumulatives);
        Model[] others =
        [
            PlantedModels.Project(random, jobs: 6, horizon: 20),
            With(Linear.Difference(Affine.Of(2), Affine.Of(1), Relation.AtMost, 30)),
            With(new AllDifferent([Affine.Of(1), Affine.Of(4), Affine.Of(7)])),
            shop with { Objective = new Objective(-shop.Objective!.Cost) },
        ];
        foreach (var model in others)
            Assert.IsNull(ShopRecogniser.Recognise(PlantedModels.ContextOf(model, Tuning.Default).Model));

        Model With(Constraint constraint) => shop with { Constraints = [.. shop.Constraints, constraint] };
    }
}
