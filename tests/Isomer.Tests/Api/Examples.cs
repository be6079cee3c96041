namespace Isomer.Tests.Api;

/// <summary>The examples of docs/api.md, word for word.</summary>
[TestClass]
public sealed class Examples
{
    private readonly List<string> printed = [];

    private Examples Console => this;

    [TestMethod]
    public void TheDocsShowOnlyCodeThatIsRunHere()
    {
        string page = Text("docs", "api.md").Replace("using Isomer;\n\n", "");
        string[] blocks = [.. page.Split("```csharp\n").Skip(1).Select(rest => rest.Split("```")[0])];
        Assert.IsNotEmpty(blocks);
        foreach (string block in blocks) Assert.Contains(block, Text("tests", "Isomer.Tests", "Api", "Examples.cs"));

        static string Text(params string[] path)
        {
            var lines = File.ReadLines(Path.Combine([Support.Sandbox.Repository, .. path]));
            return string.Join('\n', lines.Select(line => line.Trim()));
        }
    }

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
            onSolution: found =>
                Console.WriteLine($"{found.Objective}: {string.Join(' ', start.Select(s => found[s]))}"),
            stop.Token);

        Assert.AreEqual((SolveStatus.Complete, "9: 4 7 0"), (result.Status, printed[^1]));
    }

    [TestMethod]
    public void Machines()
    {
        var problem = new Problem();
        long[] durations = [4, 3, 2, 3];
        IntExpr[] start = problem.NewInts(4, min: 0, max: 12, "start");
        BoolExpr[] onFirst = problem.NewBools(4, "onFirst");
        problem.Disjunctive(start.Select((s, i) => (s, (IntExpr)durations[i], onFirst[i])));
        problem.Disjunctive(start.Select((s, i) => (s, (IntExpr)durations[i], !onFirst[i])));
        problem.Minimise(Expr.Max(start.Select((s, i) => s + durations[i])));
        problem.Hint(onFirst[0], true);
        problem.Branch(start, VariableOrdering.Smallest, ValueOrdering.Min);

        SolveResult result = problem.Solve(new SolveOptions { FreeSearch = true, Log = Console.WriteLine });
        Console.WriteLine($"{result.Solution!.ExactObjective} after {result.Statistics.Conflicts} conflicts");

        Assert.StartsWith("Isomer ", printed[0]);
        Assert.StartsWith("6 after ", printed[^1]);
    }

    [TestMethod]
    public async Task Streaming()
    {
        var problem = Problems.Climbing();
        AsyncSearch search = problem.SolveAsync(new SolveOptions { TimeLimit = TimeSpan.FromMinutes(5) });
        await foreach (Assignment found in search)
        {
            Console.WriteLine($"{found.ExactObjective}");
            if (found.ExactObjective >= 3) break;
        }
        SolveResult result = await search;

        Assert.AreEqual("1 2 3", string.Join(' ', printed));
        Assert.IsGreaterThanOrEqualTo(3, result.Solution!.ExactObjective!.Value);
    }

    [TestMethod]
    public void Explaining()
    {
        var problem = new Problem();
        IntExpr[] day = problem.NewInts(3, min: 1, max: 5, "day");
        problem.Group("one a day", () => problem.AllDifferent(day));
        problem.Require(Expr.Max(day) <= 3, "done by Wednesday");
        problem.Require(day[0] < day[1], "order");
        var options = new SolveOptions { Assumptions = [Expr.Min(day) >= 2] };

        ConflictResult conflict = problem.FindConflict(options);
        Console.WriteLine($"{string.Join(", ", conflict.Constraints)} and {conflict.Assumptions.Count} assumption");
        CorrectionResult correction = problem.FindCorrection(options);
        Console.WriteLine($"leave out {correction.Constraints.Count + correction.Assumptions.Count}");

        Assert.AreEqual("one a day, done by Wednesday and 1 assumption; leave out 1", string.Join("; ", printed));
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
