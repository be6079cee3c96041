namespace Isomer.Tests.Release;

/// <summary>The C# examples of release 0.1.0, word for word. They must keep working, so never edit them.</summary>
[TestClass]
public sealed class Examples
{
    private readonly List<string> printed = [];

    private Examples Console => this;

    [TestMethod]
    public void Queens()
    {
        var problem = new Problem();
        IntExpr[] column = problem.NewInts(8, min: 0, max: 7);
        problem.AllDifferent(column);
        problem.AllDifferent(column.Select((x, row) => x + row));
        problem.AllDifferent(column.Select((x, row) => x - row));
        problem.Require(column[0] == 0 & column[1] < 5);

        if (problem.Solve().Solution is { } solution)
            Console.WriteLine(string.Join(' ', column.Select(x => solution[x])));

        Assert.AreEqual("0 4 7 5 2 6 1 3", printed.Single());
    }

    [TestMethod]
    public void Schedule()
    {
        long[] durations = [3, 2, 4];
        var problem = new Problem();
        IntExpr[] start = problem.NewInts(3, min: 0, max: 20);
        problem.Disjunctive(start.Select((s, i) => (s, (IntExpr)durations[i])));
        problem.Minimise(Expr.Max(start.Select((s, i) => s + durations[i])));
        problem.Prefer(start[2] == 0, weight: 5);
        problem.Prefer(start[0] < start[1], weight: 1);

        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        SolveResult result = problem.Solve(
            new SolveOptions { Threads = 2 },
            onSolution: found => Console.WriteLine($"{found.Objective}: {string.Join(' ', start.Select(s => found[s]))}"),
            stop.Token);

        Assert.AreEqual((SolveStatus.Complete, "9: 4 7 0"), (result.Status, printed[^1]));
    }

    [TestMethod]
    public void Floats()
    {
        var problem = new Problem();
        IntExpr sacks = problem.NewInt(0, 10);
        FloatExpr litres = problem.NewFloat(0, 10);
        problem.Require(1.5 * (FloatExpr)sacks + litres >= 7);
        problem.Minimise(2.5 * (FloatExpr)sacks + 2 * litres);

        Assignment best = problem.Solve().Solution!;
        Console.WriteLine($"{best[sacks]} sacks and {best[litres]} litres");

        Assert.AreEqual("4 sacks and 1 litres", printed.Single());
    }

    [TestMethod]
    public void Loading()
    {
        string path = Path.Combine(Support.Sandbox.Repository, "flatzinc-samples", "send-more-money.fzn");
        var problem = Problem.Load(path);
        IntExpr s = problem.Ints("S")[0];
        problem.Require(s > 5);
        problem.Solve(new SolveOptions { AllSolutions = true }, found => Console.WriteLine($"S is {found[s]}"));

        Assert.AreEqual("S is 9", printed.Single());
    }

    private void WriteLine(string line) => printed.Add(line);
}
