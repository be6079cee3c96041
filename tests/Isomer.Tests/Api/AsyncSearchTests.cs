namespace Isomer.Tests.Api;

[TestClass]
public sealed class AsyncSearchTests
{
    [TestMethod]
    public async Task ItGivesWhatACallbackGetsAndThenTheResult()
    {
        var problem = Problems.Climbing();
        var expected = problem.Solutions(new()).ConvertAll(solution => solution.ExactObjective);
        var search = problem.SolveAsync();
        problem.Require(false);
        var found = await search.ToListAsync();
        var result = await search;
        CollectionAssert.AreEqual(expected, found.ConvertAll(solution => solution.ExactObjective));
        Assert.AreEqual((SolveStatus.Complete, found[^1]), (result.Status, result.Solution));
    }

    [TestMethod]
    public async Task AwaitingItNeedsNoLoopAndSearchesOnce()
    {
        var search = Problems.Endless().SolveAsync(new() { SolutionLimit = 100 });
        var result = await search;
        Assert.AreEqual(100, result.Statistics.Solutions);
        Assert.AreSame(result, await search.AsTask());
        await Assert.ThrowsExactlyAsync<InvalidOperationException>(async () => await search.FirstAsync());
    }

    [TestMethod]
    public async Task TheSearchWaitsForASlowLoopAndEndsWhenItIsLeft()
    {
        var search = Problems.Endless().SolveAsync(Problems.All);
        await foreach (var _ in search)
        {
            await Task.Delay(100);
            break;
        }
        Assert.IsTrue(search.AsTask().IsCompletedSuccessfully);
        var result = await search;
        Assert.AreEqual((SolveStatus.Satisfied, StopReason.Cancelled), (result.Status, result.StopReason));

        // Unchecked, it would have found thousands. A few more come before it sees that it was stopped.
        Assert.IsLessThan(2 * AsyncSearch.MostAhead, result.Statistics.Solutions);
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public async Task CancellingEndsItAfterAllThatWasFound(bool isGivenToTheLoop)
    {
        using var stop = new CancellationTokenSource();
        var search = Problems.Endless().SolveAsync(Problems.All, isGivenToTheLoop ? default : stop.Token);
        List<Assignment> found = [];
        await foreach (var solution in search.WithCancellation(isGivenToTheLoop ? stop.Token : default))
        {
            found.Add(solution);
            if (found.Count == 40) await stop.CancelAsync();
        }
        var result = await search;
        Assert.AreEqual((StopReason.Cancelled, found[^1]), (result.StopReason, result.Solution));
        Assert.HasCount((int)result.Statistics.Solutions, found);
    }

    [TestMethod]
    public async Task ALimitEndsASearchThatWaitsForTheLoop()
    {
        var search = Problems.Endless().SolveAsync(new() { SolutionLimit = AsyncSearch.MostAhead + 2 });
        int count = 0;
        await foreach (var _ in search)
        {
            if (count == 0) Assert.AreEqual(StopReason.SolutionLimit, (await search).StopReason);
            count++;
        }
        Assert.AreEqual(AsyncSearch.MostAhead + 2, count);
    }

    [TestMethod]
    public async Task AFailureComesAfterTheSolutionsAndWithTheResult()
    {
        bool hasSolution = false;
        var options = new SolveOptions { AllSolutions = true, Log = Fail };
        var problem = new Problem();
        problem.NewInts(3, 1, 4);
        var search = problem.SolveAsync(options);
        await Assert.ThrowsExactlyAsync<IOException>(async () =>
        {
            await foreach (var _ in search) Volatile.Write(ref hasSolution, true);
        });
        await Assert.ThrowsExactlyAsync<IOException>(search.AsTask);

        void Fail(string line)
        {
            if (Volatile.Read(ref hasSolution)) throw new IOException("the disk is full");
        }
    }

    [TestMethod]
    public async Task AnExceptionInTheLoopStopsTheSearch()
    {
        var search = Problems.Endless().SolveAsync(Problems.All);
        await Assert.ThrowsExactlyAsync<FormatException>(async () =>
        {
            await foreach (var _ in search) throw new FormatException();
        });
        Assert.AreEqual(StopReason.Cancelled, (await search).StopReason);
    }
}
