using System.Globalization;
using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Structures;
using Isomer.Structures.CostNetworks;
using Isomer.Structures.Symmetry;
using Isomer.Tests.Support;

namespace Isomer.Tests.Solving;

/// <summary>
/// Solves one model with the plain kernel, and then under random mixes of options, annotations and tuning values, which
/// must agree with it. Costs are multiplied by a sign, so that less is always better.
/// </summary>
internal sealed class DifferentialTrial
{
    // A run that takes more is given up, and only its solutions and its bound are judged.
    private const int MostTurns = 1500;
    private const long MostWork = 600_000;
    private const int MostListed = 60;

    private static readonly SolverOptions Plain = new()
    {
        Binary = new() { Algorithm = Algorithm.Kernel, Dominance = Dominance.Off },
        Symmetry = new() { Mode = SymmetryMode.Off },
        Soft = new() { Consistency = SoftConsistency.Off, Search = SoftSearch.Off },
        Lp = LpMode.Off,
        Tuning = Tuning.With((nameof(Tuning.KernelHeadStart), 1L << 40)),
    };

    private readonly StructuredModel model;
    private readonly Random random;
    private readonly HashSet<string> seen;
    private readonly int sign;
    private readonly long? optimum;
    private readonly Lazy<Answer> plainOptima;

    /// <summary>Adds the names of the mechanisms that ran, and of the comparisons that were made, to a set.</summary>
    public DifferentialTrial(StructuredModel model, Random random, HashSet<string> seen)
    {
        this.model = model;
        this.random = random;
        this.seen = seen;
        sign = random.Pick(1, 1, 1, -1);
        var plain = Solve.With(Text("", Goal), Plain);
        Assert.AreEqual(SearchOutcome.Exhausted, plain.Outcome, model.Body);
        optimum = LastCost(plain);
        plainOptima = new(() => Solve.With(AtMost(optimum, ""), Plain with { SolutionLimit = MostListed }));
    }

    private string Sense => sign > 0 ? "min" : "max";

    private string Goal => $"{Sense}imize {model.Cost}";

    public void RunMix()
    {
        var options = DrawOptions();
        var (annotation, ordered) = DrawAnnotation();
        switch (optimum is null ? 0 : random.Next(10))
        {
            case < 5: Optimise(options, annotation, ordered); break;
            case < 7: Decide(options, annotation, ordered); break;
            case 7: RankGoals(options, annotation); break;
            default: ListOptima(options, annotation); break;
        }
    }

    private static long ValueIn(string solution, string variable)
    {
        string start = variable + "=";
        string assignment = solution.Split(';').First(part => part.StartsWith(start, StringComparison.Ordinal));
        return long.Parse(assignment[start.Length..], CultureInfo.InvariantCulture);
    }

    private static bool IsComplete(Answer answer) => answer.Outcome == SearchOutcome.Exhausted;

    private void Optimise(SolverOptions options, string annotation, string[] ordered)
    {
        int gap = random.Pick(0, 0, 0, 2);
        string text = Text(annotation, Goal);
        Check(text, options with { Gap = new Gap(Absolute: gap, Relative: 0) }, answer =>
        {
            if (IsComplete(answer)) Agree("optimum", optimum, LastCost(answer));
            if (answer.Outcome == SearchOutcome.WithinGap) Agree("gap", true, LastCost(answer) <= optimum + gap);
            Assert.IsFalse(sign * answer.Statistics.ObjectiveBound?.Integer > optimum, "the bound passes the optimum");
            CheckFirstSolution(text, options, ordered, answer);
        });
    }

    private void Decide(SolverOptions options, string annotation, string[] ordered)
    {
        int slack = random.Pick(0, 1, -1);
        string text = AtMost(optimum + slack, annotation);
        Check(text, options, answer =>
        {
            bool isSolved = answer.Solutions.Count > 0;
            if (isSolved || IsComplete(answer)) Agree("status", slack >= 0, isSolved);
            CheckFirstSolution(text, options, ordered, answer);
        });
    }

    private void RankGoals(SolverOptions options, string annotation)
    {
        string second = random.Pick(model.Decisions);
        string text = Text($"{annotation} :: goal_hierarchy([{Sense}_goal({model.Cost})])", $"maximize {second}");
        Check(text, options, answer =>
        {
            if (!IsComplete(answer)) return;
            var plain = Solve.With(AtMost(optimum, "", $"maximize {second}"), Plain);
            Assert.AreEqual(optimum, LastCost(answer));
            Agree("second goal", plain.Objective, ValueIn(answer.Solutions[^1], second));
        });
    }

    /// <summary>Lists the optima as those of the objective, as plain solutions, or one of each orbit.</summary>
    private void ListOptima(SolverOptions options, string annotation)
    {
        var expected = plainOptima.Value;
        if (!IsComplete(expected))
        {
            Optimise(options, annotation, []);
            return;
        }
        bool isCanonical = options.Symmetry.Mode != SymmetryMode.Off && random.Chance(0.3);
        bool optimises = !isCanonical && random.Chance(0.5);
        options = options with
        {
            SolutionLimit = 0,
            ListsOptimal = optimises,
            Symmetry = options.Symmetry with { IsCanonical = isCanonical },
        };
        Check(optimises ? Text(annotation, Goal) : AtMost(optimum, annotation), options, answer =>
        {
            if (!IsComplete(answer)) return;
            var optima = answer.Solutions.FindAll(solution => sign * ValueIn(solution, model.Cost) == optimum);
            CollectionAssert.IsSubsetOf(optima, expected.Solutions);
            var (_, represented) = answer.Statistics.OfMethods.FirstOrDefault(x => x.Name == "representedSolutions");
            Agree("count", $"{expected.Solutions.Count}", $"{represented ?? optima.Count}");
        });
    }

    private void CheckFirstSolution(string text, SolverOptions options, string[] ordered, Answer answer)
    {
        if (ordered.Length == 0 || options.FreeSearch || options.Threads > 1 || answer.Solutions.Count == 0) return;
        var anyValue = sign > 0 ? double.MaxValue : double.MinValue;
        string expected = Solve.With(text, Plain with { Target = anyValue }).Solutions[0];
        foreach (string x in ordered) Agree("first solution", ValueIn(expected, x), ValueIn(answer.Solutions[0], x));
    }

    private void Agree<T>(string comparison, T expected, T actual)
    {
        Assert.AreEqual(expected, actual, comparison);
        seen.Add(comparison);
    }

    private void Check(string text, SolverOptions options, Action<Answer> check)
    {
        try
        {
            var answer = Solve.With(text, options, MostTurns, MostWork);
            check(answer);
            NoteMechanisms(answer.Statistics);
            seen.UnionWith(answer.Finders);
        }
        catch (ModelException error) when (error.Message.Contains("needs bounds", StringComparison.Ordinal))
        {
            Assert.AreEqual(SymmetryMode.Tree, options.Symmetry.Mode);
        }
        catch (Exception error)
        {
            throw new AssertFailedException($"{error}\n{options}\n--tune {Tunings.Describe(options.Tuning)}\n{text}");
        }
    }

    private void NoteMechanisms(SolverStatistics statistics)
    {
        var kernel = statistics.Kernel;
        (string Name, long Count)[] counters =
        [
            ("restarts", kernel.Restarts),
            ("reductions", kernel.Reductions),
            ("recycled literals", kernel.RecycledLiterals),
            ("probes", kernel.Probes),
            .. statistics.Workers.Select(worker => (worker.Name, worker.Work)),
            .. statistics.Workers.Select(worker => ($"{worker.Name}: solutions", (long)worker.Solutions)),
            .. statistics.Workers.Select(worker => ($"{worker.Name}: bounds", (long)worker.Bounds)),
        ];
        seen.UnionWith(counters.Where(counter => counter.Count > 0).Select(counter => counter.Name));
    }

    private SolverOptions DrawOptions() => new()
    {
        FreeSearch = random.Chance(0.35),
        Threads = random.Pick(1, 1, 1, 1, 2, 3, 7),
        Seed = (ulong)random.Next(100),
        Binary = new() { Dominance = DefaultOrAny<Dominance>() },
        Symmetry = new() { Mode = DefaultOrAny<SymmetryMode>(), Move = DefaultOrAny<OrbitMove>() },
        Soft = new()
        {
            Consistency = DefaultOrAny<SoftConsistency>(),
            Order = DefaultOrAny<SoftOrder>(),
            Search = DefaultOrAny<SoftSearch>(),
        },
        Lp = DefaultOrAny<LpMode>(),
        Tuning = random.Chance(0.5)
            ? random.Pick(Tunings.Shrunk, Tunings.ShrunkWithoutLocalSearch)
            : Tunings.Draw(random),
    };

    private T DefaultOrAny<T>() where T : struct, Enum =>
        random.Chance(0.5) ? default : random.Pick(Enum.GetValues<T>());

    /// <summary>An annotation, and the variables whose values in the first solution it determines.</summary>
    private (string Annotation, string[] Ordered) DrawAnnotation()
    {
        string[] order = [.. model.Decisions];
        random.Shuffle(order);
        if (random.Chance(0.5)) order = order[..(order.Length / 2)];
        string variables = FlatZincText.Format(order);
        string selection = random.Pick("input_order", "input_order", "first_fail", "dom_w_deg", "dom_w_deg", "impact");
        string choice = random.Pick("indomain_min", "indomain_max", "indomain_split");
        string search = $":: int_search({variables},{selection},{choice},complete)";
        string hints = FlatZincText.Format(Seeds.Many(order.Length, () => random.Next(4)));
        return random.Next(6) switch
        {
            < 2 => ("", []),
            < 4 => (search, selection == "input_order" ? order : []),
            4 => ($":: warm_start({variables},{hints})", []),
            _ => ($"{search} :: relax_and_reconstruct({variables},70) :: restart_luby(5)", []),
        };
    }

    private string Text(string annotation, string goal, string constraint = "") =>
        $"{model.Body}\n{constraint}\nsolve {annotation} {goal};\n";

    private string AtMost(long? cost, string annotation, string goal = "satisfy") =>
        Text(annotation, goal, $"constraint int_lin_le([{sign}],[{model.Cost}],{cost});");

    private long? LastCost(Answer answer) =>
        answer.Solutions.Count == 0 ? null : sign * ValueIn(answer.Solutions[^1], model.Cost);
}
