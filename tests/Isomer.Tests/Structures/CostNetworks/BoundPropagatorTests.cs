using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;
using Isomer.Structures.CostNetworks;
using Isomer.Tests.Constraints;
using Isomer.Tests.Support;

namespace Isomer.Tests.Structures.CostNetworks;

[TestClass]
public sealed class BoundPropagatorTests
{
    /// <summary>
    /// The propagator alone stands for "the network's cost is at most the last variable", which a table spells out.
    /// </summary>
    [TestMethod]
    public void ReasonsAdmitNoCounterexample() => Seeds.ForEach(300, random =>
    {
        var network = Networks.Draw(random, 5, 4);
        var options = Networks.AnyOptions(random);
        long[] totals =
            [.. Networks.Assignments(network).Select(network.CostOf).Where(total => total < CostNetwork.Forbidden)
            .DefaultIfEmpty().Order()];
        long[] limits =
            [.. Seeds.Many(4, () => totals[random.Next(1 + random.Next(totals.Length))] - random.Next(2)).Distinct()];
        var builder = new ModelBuilder();
        long[][] values =
            Array.ConvertAll(network.Sizes, size => Enumerable.Range(0, size).Select(value => (long)value).ToArray());
        Affine[] operands = [.. values.Select(domain => builder.NewVariable(IntSet.Of(domain))),
            builder.NewVariable(IntSet.Of(limits))];
        var unconstrained = builder.Build();
        builder.Add(new Table(operands, [.. Networks.Assignments(network).SelectMany(assignment => limits
            .Where(limit => network.CostOf(assignment) <= limit)
            .SelectMany(limit => assignment.Select(value => (long)value).Append(limit)))]));

        Harness.Check(builder.Build(), random, kernel =>
        {
            var encoding = ModelPosting.Post(kernel, unconstrained);
            View[] views = encoding.Views(operands);
            var consistency = new LocalConsistency(network, options.Consistency, options.Order, Tuning.Default);
            kernel.Add(new BoundPropagator(kernel.Store, consistency, views[..^1], values, views[^1],
                BoundPropagator.NewThrottle(kernel, true), default));
            return encoding;
        });
    });

    [TestMethod]
    public void ItBacksOffWhereItPrunesNothing()
    {
        var network = RandomMaxCsp.Create(30, 300, 8, 0.5, seed: 0);
        var kernel = new Kernel();
        var random = new Random(0);
        View[] views = [.. network.Sizes.Select(size => (View)kernel.Store.NewInteger(IntSet.Range(0, size - 1)))];
        long[][] values = Array.ConvertAll(views, x => kernel.Store.Values(x).ToArray());
        var consistency = new LocalConsistency(network, SoftConsistency.Fdac, SoftOrder.Input, Tuning.Default);
        var propagator =
            new BoundPropagator(kernel.Store, consistency, views, values,
                kernel.Store.NewInteger(IntSet.Range(0, 1000)),
                BoundPropagator.NewThrottle(kernel, true), default);
        kernel.Add(propagator);
        const int Runs = 10_000;
        for (int run = 0; run < Runs; run++)
        {
            Assert.IsTrue(kernel.Propagate());
            kernel.Backtrack(0);
            kernel.Decide(random.Pick(views).AtLeast(7));
        }
        Assert.IsGreaterThan(Runs / 2, propagator.SkippedRuns);
    }
}
