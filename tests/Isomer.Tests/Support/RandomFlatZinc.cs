using System.Text;
using System.Text.RegularExpressions;
using Isomer.Search;
using Isomer.Solving;

namespace Isomer.Tests.Support;

/// <summary>
/// An argument as it is written, and its value under an assignment. A set is the bit mask of its elements.
/// </summary>
internal sealed record Argument(string Text, Func<long[], long> Value);

/// <summary>
/// A small random FlatZinc model that knows its own meaning, by definitions that share nothing with the solver.
/// </summary>
internal sealed class RandomFlatZinc
{
    /// <summary>Bit 0 of a set's mask stands for this element.</summary>
    public const int LeastElement = -1;
    private const int ElementCount = 5;

    private readonly StringBuilder text = new();
    private readonly List<long[]> domains = [];
    private readonly List<Argument> integers = [], booleans = [], sets = [];
    private readonly List<Func<long[], string>> outputs = [];
    private readonly List<Func<long[], bool>> constraints = [];
    private readonly string hiddenBounds = "";
    private List<long[]>? solutions;

    public RandomFlatZinc(Random random, int integerCount, int booleanCount, int setCount, bool hidesBounds = false)
    {
        Random = random;
        for (int i = 0; i < integerCount; i++)
        {
            int min = random.Between(-3, 2), step = random.Pick(1, 1, 1, 1, 1, 2, 400);
            long[] values =
                [.. Enumerable.Range(min, random.Between(1, 6)).Where(v => v == min || random.Chance(0.85))
                    .Select(v => (long)v * step)];
            string domain = $"{{{string.Join(',', values)}}}";
            bool isUnbounded = hidesBounds && random.Chance(0.5);
            Declare(integers, $"x{i}", isUnbounded ? "int" : domain, values, value => $"{value}");
            // A domain that holds in both of two cases is one that only search can find.
            if (isUnbounded)
            {
                hiddenBounds += $"var bool: p{i}; var bool: q{i}; constraint bool_not(p{i}, q{i}); "
                    + $"constraint set_in_imp(x{i}, {domain}, p{i}); constraint set_in_imp(x{i}, {domain}, q{i});\n";
            }
        }
        for (int i = 0; i < booleanCount; i++) Declare(booleans, $"b{i}", "bool", [0, 1], BoolText);
        for (int i = 0; i < setCount; i++)
        {
            long universe = random.Next(1 << ElementCount) & ~(1 << random.Next(ElementCount));
            long[] subsets = [.. Enumerable.Range(0, 1 << ElementCount).Select(mask => (long)mask)
                .Where(mask => (mask & ~universe) == 0)];
            Declare(sets, $"s{i}", $"set of {SetText(universe)}", subsets, PrintedSet);
        }
    }

    public Random Random { get; }

    /// <summary>The declarations and constraints so far.</summary>
    public string Items => text.ToString();

    public static long[] Elements(long mask) =>
        [.. Enumerable.Range(0, ElementCount).Where(bit => (mask >> bit & 1) == 1)
            .Select(bit => (long)bit + LeastElement)];

    public static string List(IEnumerable<Argument> items) => $"[{string.Join(',', items.Select(item => item.Text))}]";

    public Argument ConstantInt(int min = -3, int max = 4) => Constant(Random.Between(min, max), value => $"{value}");

    public Argument ConstantBool() => Constant(Random.Next(2), BoolText);

    public Argument ConstantSet() => Constant(Random.Next(1 << ElementCount), SetText);

    public Argument Int() => integers.Count == 0 || Random.Chance(0.15) ? ConstantInt() : Random.Pick(integers);

    public Argument Bool() => booleans.Count == 0 || Random.Chance(0.1) ? ConstantBool() : Random.Pick(booleans);

    public Argument Set() => sets.Count == 0 || Random.Chance(0.2) ? ConstantSet() : Random.Pick(sets);

    public IEnumerable<long[]> Assignments() => BruteForce.Assignments(domains);

    public IEnumerable<long[]> Solutions() => solutions ??=
    [
        .. Assignments()
            .Where(values => constraints.TrueForAll(holds => holds(values)))
            .Select(values => values.ToArray()),
    ];

    public string Print(long[] values) => string.Concat(outputs.Select(print => print(values)));

    public void Constrain(string call, Func<long[], bool> holds)
    {
        text.Append("constraint ").Append(call).Append(Random.Chance(0.3) ? " :: domain;\n" : ";\n");
        constraints.Add(holds);
        solutions = solutions?.FindAll(values => holds(values));
    }

    /// <summary>Adds a constraint, but where it can, not one that would leave no solution.</summary>
    public void ConstrainSatisfiably(Func<(string Call, Func<long[], bool> Holds)> draw)
    {
        long[][] witnesses = [.. Solutions().Take(300)];
        var constraint = draw();
        for (int attempt = 0; attempt < 5 && !witnesses.Any(constraint.Holds); attempt++) constraint = draw();
        Constrain(constraint.Call, constraint.Holds);
    }

    /// <summary>Solves the model under a random goal and search, and compares the answer with brute force.</summary>
    public void Verify(SolverOptions? methods = null)
    {
        var (goal, objective) = (Random.Pick("satisfy", "satisfy", "minimize", "maximize"), Int());
        string flatZinc = $"{text}{hiddenBounds}solve {(hiddenBounds == "" ? RandomAnnotations() : CaseSplits())} "
            + $"{goal} {(goal == "satisfy" ? "" : objective.Text)};\n";
        var options = (methods ?? new()) with
        {
            SolutionLimit = Random.Chance(0.75) ? 0 : 1,
            FreeSearch = hiddenBounds == "" && Random.Chance(0.3),
            Threads = Random.Pick(1, 1, 1, 3),
            Seed = (ulong)Random.Next(),
        };
        try
        {
            var answer = Solve.With(flatZinc, options);
            string[] expected = [.. Solutions().Select(Print).Distinct()];
            if (goal == "satisfy" && options.SolutionLimit == 1 && expected.Length > 0)
            {
                Assert.Contains(answer.Solutions.Single(), expected);
                return;
            }
            if (hiddenBounds == "") Assert.AreEqual(SearchOutcome.Exhausted, answer.Outcome);
            if (goal == "satisfy")
            {
                CollectionAssert.AreEquivalent(expected, answer.Solutions);
                return;
            }
            var costs = Solutions().Select(values => (long?)objective.Value(values));
            Assert.AreEqual(goal == "minimize" ? costs.Min() : costs.Max(), answer.Objective);
            CollectionAssert.IsSubsetOf(answer.Solutions.Distinct().ToList(), expected);
        }
        catch (Exception error)
        {
            throw new AssertFailedException($"{error.Message}\n{options}\n{flatZinc}", error);
        }
    }

    private static Argument Constant(long value, Func<long, string> write) => new(write(value), _ => value);

    private static string BoolText(long value) => value == 1 ? "true" : "false";

    private static string SetText(long mask) => $"{{{string.Join(',', Elements(mask))}}}";

    private static string PrintedSet(long mask) =>
        Elements(mask) is [var first, .., var last] all && last - first + 1 == all.Length
            ? $"{first}..{last}"
            : SetText(mask);

    private void Declare(List<Argument> kind, string name, string type, long[] values, Func<long, string> print)
    {
        int index = domains.Count;
        bool shown = Random.Chance(0.8);
        text.Append("var ").Append(type).Append(": ").Append(name).Append(shown ? " :: output_var;\n" : ";\n");
        domains.Add(values);
        kind.Add(new Argument(name, assignment => assignment[index]));
        if (shown) outputs.Add(assignment => $"{name}={print(assignment[index])};");
    }

    private string CaseSplits() =>
        $":: bool_search([{string.Join(',', Regex.Matches(hiddenBounds, @"(?<=bool: )p\d+"))}],input_order,indomain_min,complete)";

    public string RandomAnnotations()
    {
        string[] selections = ["input_order", "first_fail", "anti_first_fail", "smallest", "largest",
            "occurrence", "most_constrained", "max_regret", "dom_w_deg", "impact"];
        string[] choices =
        [
            "indomain", "indomain_min", "indomain_max", "indomain_median", "indomain_middle", "indomain_random",
            "indomain_split", "indomain_reverse_split",
            "indomain_split_random", "indomain_interval", "outdomain_min", "outdomain_max", "outdomain_median", "outdomain_random",
        ];
        string Search(string kind, Func<Argument> draw) =>
            $"{kind}_search({List(Seeds.Many(3, draw))},{Random.Pick(selections)},{Random.Pick(choices)},complete)";
        string[] annotations =
        [
            $"seq_search([{Search("int", Int)},{Search("set", Set)},{Search("bool", Bool)}])",
            $"warm_start({List(Seeds.Many(3, Int))},{List(Seeds.Many(2, () => ConstantInt()))})",
            $"relax_and_reconstruct({List(Seeds.Many(3, Int))},{Random.Next(101)})",
            Random.Pick("restart_constant(1)", "restart_luby(2)", "restart_linear(1)", "restart_geometric(1.5,2)",
                "restart_none"),
        ];
        return string.Concat(annotations.Where(_ => Random.Chance(0.5)).Select(annotation => $":: {annotation} "));
    }
}
