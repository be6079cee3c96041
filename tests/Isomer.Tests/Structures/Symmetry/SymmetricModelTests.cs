using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Structures.Symmetry;
using Isomer.Tests.Support;
using static Isomer.Tests.Structures.Symmetry.RandomGroups;

namespace Isomer.Tests.Structures.Symmetry;

/// <summary>Symmetric and nearly symmetric models against brute force.</summary>
[TestClass]
public sealed class SymmetricModelTests
{
    private const int Cases = 150;

    public static IEnumerable<string> Modes => Enum.GetNames<SymmetryMode>();

    [TestMethod]
    [DynamicData(nameof(Modes))]
    public void StatusOptimumCountAndFirstSolutionAreRight(string mode) =>
        ForEachModel(Cases, random => random.Chance(0.6), (model, random) =>
    {
        var symmetry =
            new SymmetryOptions { Mode = Enum.Parse<SymmetryMode>(mode), Move = random.Pick(OrbitMove.Best, OrbitMove.Smallest) };
        var options =
            new SolverOptions { Symmetry = symmetry, SolutionLimit = random.Chance(0.2) ? 0 : 1, FreeSearch = random.Chance(0.3) };
        options = options with { Threads = random.Pick(1, 1, 3), Tuning = Tunings.Draw(random) };
        var (answer, solutions) = (Solve.With(model.FlatZinc, options), model.Solutions());
        var byPrint = solutions.ToLookup(solution => Print(model, solution));
        var matches = answer.Solutions.ConvertAll(printed => byPrint[printed].ToList());
        Assert.IsTrue(matches.TrueForAll(match => match.Count > 0));
        Assert.AreEqual(solutions.Count > 0, matches.Count > 0);
        if (model.Cost is not null || options.SolutionLimit == 0 || solutions.Count == 0)
            Assert.AreEqual(SearchOutcome.Exhausted, answer.Outcome);
        if (solutions.Count == 0) return;
        if (model.Cost is { } cost) Assert.AreEqual(solutions.Min(cost), cost(matches[^1][0]));
        else if (options.SolutionLimit == 0) CollectionAssert.AreEquivalent(
            solutions.Select(s => Print(model, s)).Distinct().ToList(), answer.Solutions);
        if (model.SearchRank is { } rank && options is { FreeSearch: false, Threads: 1 })
            Assert.AreEqual(solutions.Min(rank), matches[0].Min(rank));
    });

    /// <summary>
    /// With so few constraints, most variables are free, and so symmetric to others unless the graph tells them apart.
    /// </summary>
    [TestMethod]
    public void EveryKindOfConstraintSurvivesEveryMethod()
    {
        string[] names = [.. Definitions.Names];
        Seeds.ForEach(Cases, random =>
        {
            var model = new RandomFlatZinc(random, 4, 2, random.Next(2));
            for (int count = random.Between(1, 3); count > 0; count--)
                model.ConstrainSatisfiably(() => Definitions.Draw(random.Pick(names), model));
            var mode = random.Pick(SymmetryMode.Lex, SymmetryMode.Greedy, SymmetryMode.Tree);
            model.Verify(new SolverOptions { Symmetry = new() { Mode = mode } });
        });
    }

    [TestMethod]
    [DataRow(nameof(SymmetryMode.Lex))]
    [DataRow(nameof(SymmetryMode.Greedy))]
    [DataRow(nameof(SymmetryMode.Tree))]
    public void NoProofRestsOnNarrowedIntegers(string mode)
    {
        const string Product = """
            var 2000000000..2000000001: a; var 3000000000..3000000001: b; var 3000000000..3000000001: c;
            var int: p; var int: q; constraint int_times(a, b, p); constraint int_times(a, c, q);
            var int: total; constraint int_lin_eq([1, 1, -1], [p, q, total], 0); solve minimize total;
            """;
        var options = new SolverOptions { Symmetry = new() { Mode = Enum.Parse<SymmetryMode>(mode) } };
        Assert.AreEqual(SearchOutcome.ExhaustedWithinRange, Solve.With(Product, options).Outcome);
    }

    [TestMethod]
    public void UnboundedVariablesAreSymmetricButNotListed()
    {
        const string Pair =
            "var int: a :: output_var; var int: b :: output_var; constraint int_ne(a, b); solve satisfy;";
        var answer = Solve.With(Pair, new SolverOptions { Symmetry = new() { Mode = SymmetryMode.Lex } });
        Assert.HasCount(1, answer.Solutions);
        Assert.Contains(("symmetryOrder", "4"), answer.Statistics.OfMethods);
        Assert.ThrowsExactly<ModelException>(() =>
            Solve.With(Pair, new SolverOptions { Symmetry = new() { Mode = SymmetryMode.Tree } }));
    }

    /// <summary>
    /// Under auto the methods join a search that is under way, which small models would not last long enough to see.
    /// </summary>
    [TestMethod]
    public void MethodsMayJoinTheSearchAtAnyMoment() =>
        ForEachModel(2 * Cases, random => random.Chance(0.7), (model, random) =>
    {
        var solutions = model.Solutions();
        var problem = Solve.Read(model.FlatZinc).Model;
        long[]? last = null;
        if (Presolver.Run(problem) is { } presolved)
        {
            var incumbent = new Incumbent(
                presolved.Model.Objective,
                values => (last = presolved.Restore(values)) is not null && model.Cost is not null);
            var context = new SearchContext(presolved.Model, incumbent) { IgnoresAnnotations = random.Chance(0.5) };
            var plan = Plan.Merge(context, SymmetryAnalysis.Contribute(context, new SymmetryOptions()));
            var workers = new Team(plan).Seat(thread: 0, threads: 1);
            var kernel = workers.Single(seat => seat.Account.Name == "kernel");
            workers = [.. workers.TakeWhile(seat => seat != kernel), kernel];
            for (var outcome = SearchOutcome.Unfinished; outcome != SearchOutcome.Exhausted && incumbent.WantsMore;)
            {
                var ready = workers.FindAll(candidate => candidate.Share > 0);
                var worker = random.Pick(random.Chance(0.9) ? ready[..Math.Max(1, ready.Count - 1)] : ready[^1..]);
                outcome = worker.Run(random.Between(1, worker == kernel ? 300 : 3000));
                if (outcome == SearchOutcome.Retired) workers.Remove(worker);
            }
        }
        long[]? found = last?[1..(model.Count + 1)];
        Assert.AreEqual(
            solutions.Count > 0, found is not null && solutions.Exists(solution => solution.SequenceEqual(found)));
        if (found is not null && model.Cost is { } cost) Assert.AreEqual(solutions.Min(cost), cost(found));
    });

    [TestMethod]
    public void CanonicalListingHasOneSolutionOfEachOrbitAndCountsThemAll()
    {
        int reduced = 0;
        ForEachModel(Cases, _ => false, (model, random) =>
        {
            var options =
                new SolverOptions { Symmetry = new() { IsCanonical = true }, SolutionLimit = 0, FreeSearch = random.Chance(0.5) };
            var answer = Solve.With(model.FlatZinc, options);
            Assert.AreEqual(SearchOutcome.Exhausted, answer.Outcome);
            string[] all = [.. model.Solutions().Select(solution => Print(model, solution)).Distinct()];
            Assert.AreEqual(all.Length,
                (BigInteger?)answer.Statistics.OfMethods.FirstOrDefault(entry => entry.Name == "representedSolutions")
                    .Value ?? 0);
            if (all.Length == 0) return;
            CollectionAssert.AreEquivalent(
                all, answer.Solutions.SelectMany(OrbitsUnderDetectedGroup(model, options.FreeSearch)).ToList());
            if (answer.Solutions.Count < all.Length) reduced++;
        });
        Assert.IsGreaterThan(Cases / 3, reduced);
    }

    [TestMethod]
    public void EachSolutionMapsToOneOfTheSameCostThatIsNotDiscarded()
    {
        int mapped = 0, exchanging = 0;
        ForEachModel(Cases, random => random.Chance(0.5), (model, random) =>
        {
            var read = Solve.Read(model.FlatZinc).Model;
            int[] kept = [read.Objective?.Cost.Variable ?? 0, .. read.Shown];
            if (Presolver.Run(read, _ => kept)?.Model is not { } problem) return;
            var group = SymmetryGroup.Detect(problem, new DetectionRules(), Ample);
            if (!Array.TrueForAll(group.Generators, group.Space.KeepsBlocks)) exchanging++;
            var plan = new LexPlan(group, Tuning.Default);
            var leaders = new LeaderSearch(group, plan, Tuning.Default);
            foreach (long[] solution in SomeSolutions(problem, random))
            {
                long[] leader = leaders.LeaderOf(solution);
                if (leader != solution) mapped++;
                Assert.IsNull(SolutionChecker.FindViolation(problem, leader));
                Assert.AreEqual(problem.Objective?.Cost.ValueIn(solution), problem.Objective?.Cost.ValueIn(leader));
                Assert.IsTrue(plan.Constraints.TrueForAll(constraint => Holds(constraint, leader)));
            }
        });
        Assert.IsGreaterThan(Cases, mapped);
        Assert.IsGreaterThan(Cases / 50, exchanging);

        static bool Holds(LexConstraint constraint, long[] values)
        {
            var signs = constraint.Pairs.Select(pair => ValueOf(pair.Left).CompareTo(ValueOf(pair.Right)));
            return signs.FirstOrDefault(sign => sign != 0) < (constraint.IsStrict ? 0 : 1);

            long ValueOf(Key key) => key.Wanted is null ? key.Operand.ValueIn(values)
                : key.Operand.ValueIn(values) == key.Wanted ? 0
                : 1;
        }
    }

    private static List<long[]> SomeSolutions(Model model, Random random)
    {
        List<long[]> solutions = [];
        var incumbent = new Incumbent(null, solution =>
        {
            solutions.Add(solution);
            return solutions.Count < 10;
        });
        Affine[] shown = [.. model.Shown.Select(Affine.Of)];
        var phase = new IntegerPhase(shown, VariableSelection.InputOrder, ValueChoice.Random);
        var shuffled = model with { Objective = null, Search = new SearchPlan([phase]) };
        var context = new SearchContext(shuffled, incumbent) { IsEnumerating = true, Seed = (ulong)random.Next() };
        new TreeSearch(context).Run(budget: 1_000_000);
        return solutions;
    }

    private static Func<string, IEnumerable<string>> OrbitsUnderDetectedGroup(SymmetricModel model, bool isFree)
    {
        var problem = Solve.Read(model.FlatZinc).Model;
        var presolved = Presolver.Run(problem, _ => [.. problem.Shown, .. isFree ? [] : problem.Search.Variables()])!;
        var group = SymmetryGroup.Detect(presolved.Model, new DetectionRules { KeepsShown = true }, Ample);
        var generators =
            group.Generators.Select(generator => generator.Restrict(group.Space.CountPoints(presolved.Model.Shown)))
                .ToArray();
        return printed =>
        {
            long[] start = Array.ConvertAll(presolved.Model.Domains, domain => domain.Min.Value);
            foreach (var (index, match) in model.Shown.Zip(Regex.Matches(printed, "=(-?[0-9]+)")))
            {
                var equality = presolved.Images[index + 1].EqualTo(
                    long.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture));
                start[equality.Variable] = equality.Value;
            }
            return Orbit(start, generators, (values, generator) =>
            {
                long[] image = [.. values];
                group.Space.Apply(generator, values, image);
                return image;
            }).Select(values => Print(model, presolved.Restore(values)[1..]));
        };
    }

    private static string Print(SymmetricModel model, long[] values) =>
        string.Concat(model.Shown.Select(i => $"x{i}={values[i]};"));

    private static void ForEachModel(int count, Func<Random, bool> optimises, Action<SymmetricModel, Random> check) =>
        Seeds.ForEach(count, random =>
    {
        var model = new SymmetricModel(random, optimises(random));
        try
        {
            check(model, random);
        }
        catch (Exception error)
        {
            throw new AssertFailedException($"{error.Message}\n{model.FlatZinc}", error);
        }
    });
}
