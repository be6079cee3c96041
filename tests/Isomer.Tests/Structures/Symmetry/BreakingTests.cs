using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Structures;
using Isomer.Structures.Symmetry;
using Isomer.Tests.Support;
using static System.StringComparison;

namespace Isomer.Tests.Structures.Symmetry;

/// <summary>
/// Models without a solution, one for each kind of group. The lex constraints have to refute each in about as few
/// failures as the constraints that a modeller would add, under the same static search.
/// </summary>
[TestClass]
public sealed class BreakingTests
{
    private readonly ModelBuilder model = new();

    public static IEnumerable<string> Kinds => Cases.Keys;

    /// <summary>Each states its model, and returns its decisions and a way to break the symmetry by hand.</summary>
    private static Dictionary<string, Func<BreakingTests, (Affine[], Action)>> Cases => new()
    {
        ["interchangeable values"] = test => test.Colours(),
        ["interchangeable variables"] = test => test.Squares(),
        ["rows and columns"] = test => test.BlockDesign(),
        ["injective"] = test => test.GracefulClique(),
        ["rotations of a board"] = test => test.ToroidalQueens(),
        ["nodes of a circuit"] = test => test.UnbalancedTour(),
    };

    [TestMethod]
    [DynamicData(nameof(Kinds))]
    public void LexConstraintsFailAsSeldomAsThoseOfAModeller(string kind)
    {
        long unbroken = Failures(kind, SymmetryMode.Off, isBrokenByHand: false);
        long byHand = Failures(kind, SymmetryMode.Off, isBrokenByHand: true);
        long byLex = Failures(kind, SymmetryMode.Lex, isBrokenByHand: false);
        string counts = $"{byLex} failures, {byHand} by hand and {unbroken} unbroken";
        Assert.IsLessThanOrEqualTo(byHand + (byHand / 4) + 2, byLex, counts);
        Assert.IsLessThan(2 * unbroken / 3, byLex, counts);
    }

    /// <summary>The colours are left to value precedence, and the lex constraints take the graph's own group.</summary>
    [TestMethod]
    public void LexConstraintsHelpBesideValuePrecedence()
    {
        var x = Variables(23, 1, 4);
        List<(int, int)> edges = [(0, 1)];
        for (int order = 2; order < x.Length; order = (2 * order) + 1)
        {
            edges.AddRange([.. edges.SelectMany(edge => Shadows(edge.Item1, edge.Item2, order))]);
            edges.AddRange(Enumerable.Range(order, order).Select(shadow => (shadow, 2 * order)));
        }
        foreach (var (from, to) in edges) Differ(x[from], x[to]);

        var kernelAlone = new BinaryOptions { Algorithm = Algorithm.Kernel };
        var precedence = Refute(new() { Binary = kernelAlone, Symmetry = new() { Mode = SymmetryMode.Off } });
        var both = Refute(new() { Binary = kernelAlone, Symmetry = new() { Mode = SymmetryMode.Lex } });
        Assert.Contains(("symmetryOrder", "240"), both.OfMethods);
        Assert.IsLessThan(precedence.Kernel.Conflicts, both.Kernel.Conflicts);

        static (int, int)[] Shadows(int from, int to, int order) => [(from, to + order), (to, from + order)];
    }

    /// <summary>Twenty pigeons are too many for any kernel that has not got the constraints.</summary>
    [TestMethod]
    public void TheKernelOfAnotherThreadGetsTheConstraintsWhileItSearches()
    {
        var rows = Seeds.Many(20, () => Variables(19, 0, 1));
        foreach (var row in rows) Sum(row, 1);
        foreach (var column in Columns(rows)) Sum(column, 1, Relation.AtMost);
        var context = new SearchContext(model.Build(), new Incumbent(null, _ => false));
        var team = new Team(Plan.Merge(context, SymmetryAnalysis.Contribute(context, new SymmetryOptions())));
        var other = team.Seat(thread: 1, threads: 2).Single(seat => seat.Account.Name.StartsWith("kernel", Ordinal));
        Assert.AreEqual(SearchOutcome.Unfinished, other.Run(20_000));

        var analysis = team.Seat(thread: 0, threads: 2).FindAll(seat => seat.Account.Name.StartsWith("symm", Ordinal));
        while (analysis.Find(seat => seat.Share > 0) is { } due)
            if (due.Run(1) == SearchOutcome.Retired) analysis.Remove(due);
        Assert.AreEqual(SearchOutcome.Exhausted, other.Run(20_000));
    }

    [TestMethod]
    public void TheLoadsOfIdenticalMachinesAddUp()
    {
        long[] lengths = [.. Enumerable.Range(0, 14).Select(job => 20L + (job * job % 11))];
        var machines = Variables(lengths.Length, 1, 4);
        for (int machine = 1; machine <= 4; machine++)
        {
            var isHere = Array.ConvertAll(machines, job => Truth(job.EqualTo(machine)));
            model.Add(Linear.Of(lengths, isHere, Relation.AtMost, (lengths.Sum() - 1) / 4));
        }
        var statistics = Refute(new() { Symmetry = new() { Mode = SymmetryMode.Lex }, Lp = LpMode.Off });
        Assert.Contains(("symmetrySums", 1), statistics.OfMethods);
        Assert.AreEqual(0, statistics.Kernel.Decisions);

        Affine Truth(Condition condition) => Affine.Of(model.Reify(new Clause(condition)).Variable);
    }

    /// <summary>
    /// Matrices with given sums of rows or columns, whose orbits are counted by sorting under each order.
    /// </summary>
    [TestMethod]
    public void TheCheckOfLeadingRowsKeepsOneMatrixOfEachOrbit() => Seeds.ForEach(6, random =>
    {
        var (height, width, highest) = random.Pick((3, 4, 1), (4, 3, 1), (3, 4, 2));
        int total = random.Between(1, 2);
        var test = new BreakingTests();
        var rows = Seeds.Many(height, () => test.Variables(width, 0, highest));
        foreach (var row in rows) test.Sum(row, total, Relation.AtMost);
        foreach (var column in Columns(rows)) test.Sum(column, 2, Relation.AtMost);
        var problem = test.model.Build();
        var plan = new LexPlan(SymmetryGroup.Detect(problem, new(), RandomGroups.Ample), Tuning.Default);
        Assert.IsNotNull(plan.Matrix);

        CollectionAssert.AreEquivalent(
            Orbits(new KernelPlan(problem)).Distinct().ToList(), Orbits(new KernelPlan(problem, plan.Post)));

        List<string> Orbits(KernelPlan loaded) =>
            Solutions(loaded).ConvertAll(solution => NameOfOrbit([.. solution[1..].Chunk(width)]));
    });

    /// <summary>The numbers of designs that are not isomorphic are those of the literature.</summary>
    [TestMethod]
    [DataRow(7, 3, 2, 4)]
    [DataRow(8, 4, 3, 4)]
    [DataRow(10, 4, 2, 3)]
    public void EachBlockDesignIsKeptOnce(int points, int size, int lambda, int designs)
    {
        int replication = lambda * (points - 1) / (size - 1);
        var rows = Incidences(points, points * replication / size, replication, lambda, Relation.Equal);
        foreach (var block in Columns(rows)) Sum(block, size);
        var problem = model.Build();
        var plan = new LexPlan(SymmetryGroup.Detect(problem, new(), RandomGroups.Ample), Tuning.Default);
        Assert.HasCount(designs, Solutions(new KernelPlan(problem, plan.Post)));
    }

    private static List<long[]> Solutions(KernelPlan plan)
    {
        List<long[]> solutions = [];
        var incumbent = new Incumbent(null, solution =>
        {
            solutions.Add(solution);
            return true;
        });
        new TreeSearch(new SearchContext(plan.Model, incumbent) { IsEnumerating = true }, plan).Run(Effort.Unlimited);
        return solutions;
    }

    private static T[][] Columns<T>(T[][] rows) =>
        [.. rows[0].Select((_, column) => Array.ConvertAll(rows, row => row[column]))];

    private static string NameOfOrbit(long[][] rows)
    {
        int[] swap = [1, 0, .. Enumerable.Range(2, rows.Length - 2)];
        int[] cycle = [.. Enumerable.Range(1, rows.Length - 1), 0];
        return RandomGroups.Elements(rows.Length, [swap, cycle])
            .Select(order => Columns(Array.ConvertAll(order, row => rows[row])).Select(RandomGroups.Name))
            .Select(columns => string.Join(' ', columns.Order(StringComparer.Ordinal)))
            .Min(StringComparer.Ordinal)!;
    }

    private static long Failures(string kind, SymmetryMode mode, bool isBrokenByHand)
    {
        var test = new BreakingTests();
        var (decisions, breakByHand) = Cases[kind](test);
        if (isBrokenByHand) breakByHand();
        test.model.Search = new([new IntegerPhase(decisions, VariableSelection.InputOrder, ValueChoice.Min)]);
        var options = new SolverOptions
        {
            Symmetry = new() { Mode = mode },
            Binary = new() { Dominance = Dominance.Off },
            Lp = LpMode.Off,
        };
        return test.Refute(options).Kernel.Conflicts;
    }

    private static IEnumerable<(int First, int Second)> Pairs(int count) =>
        Enumerable.Range(0, count).SelectMany(second => Enumerable.Range(0, second).Select(first => (first, second)));

    private SolverStatistics Refute(SolverOptions options)
    {
        var solver = new Solver(model.Build(), options) { OnSolution = _ => Assert.Fail("there is no solution") };
        Assert.AreEqual(SearchOutcome.Exhausted, solver.Solve());
        return solver.Statistics;
    }

    private (Affine[], Action) Colours()
    {
        var x = Variables(24, 1, 6);
        var random = new Random(1);
        foreach (var (i, j) in Pairs(x.Length).Where(_ => random.Chance(0.65))) Differ(x[i], x[j]);
        return (x, BreakByHand);

        void BreakByHand()
        {
            var highest = Affine.Constant(0);
            foreach (var colour in x)
            {
                model.Add(Linear.Difference(colour, highest, Relation.AtMost, 1));
                var next = model.NewVariable(IntSet.Range(1, 6));
                model.Add(new Maximum([highest, colour], next));
                highest = next;
            }
        }
    }

    /// <summary>A sum and the sum of its squares cannot differ in parity.</summary>
    private (Affine[], Action) Squares()
    {
        var x = Variables(5, 0, 7);
        var squares = Seeds.Many(x.Length, () => model.NewVariable(IntSet.Range(0, 49)));
        foreach (var (root, square) in x.Zip(squares)) model.Add(new Arithmetic(Operation.Times, root, root, square));
        Sum(x, 17);
        Sum(squares, 80);
        return (x, () => Increase(x, gap: 0));
    }

    private (Affine[], Action) BlockDesign()
    {
        // Seven lines of three points that meet at most once cannot be drawn through six points.
        var rows = Incidences(height: 7, width: 6, total: 3, meetings: 1, Relation.AtMost);
        return ([.. rows.SelectMany(row => row)], BreakByHand);

        void BreakByHand()
        {
            Order(rows);
            Order(Columns(rows));
        }

        void Order(Affine[][] vectors)
        {
            foreach (var (left, right) in vectors.Zip(vectors.Skip(1))) model.Add(new Lex(left, right, false));
        }
    }

    private (Affine[], Action) GracefulClique()
    {
        var x = Variables(5, 0, 10);
        model.Add(new AllDifferent(x));
        model.Add(new AllDifferent([.. Pairs(x.Length).Select(pair => Distance(x[pair.First], x[pair.Second]))]));
        return (x, () => Increase(x, gap: 1));

        Affine Distance(Affine a, Affine b)
        {
            var difference = model.NewTotal(Linear.Difference(a, b, Relation.Equal));
            var distance = model.NewVariable(IntSet.Range(0, 10));
            model.Add(new Maximum([difference, -difference], distance));
            return distance;
        }
    }

    /// <summary>With diagonals that wrap round, eight queens have no place.</summary>
    private (Affine[], Action) ToroidalQueens()
    {
        const int Side = 8;
        var x = Variables(Side, 0, Side - 1);
        foreach (var (i, j) in Pairs(Side))
        {
            foreach (int shift in (int[])[0, j - i, i - j, j - i - Side, i - j + Side]) Differ(x[i], x[j] + shift);
        }
        return (x, BreakByHand);

        void BreakByHand()
        {
            model.Add(Linear.Difference(x[0], Affine.Constant(0), Relation.Equal));
            model.Add(Linear.Difference(x[1], x[^1], Relation.AtMost, -1));
        }
    }

    /// <summary>Three clusters of nodes on a line, and too short a way to go there and back.</summary>
    private (Affine[], Action) UnbalancedTour()
    {
        const int Nodes = 8;
        var next = Variables(Nodes, 0, Nodes - 1);
        foreach (var constraint in Circuit.Whole(next, first: 0, mayLeaveOut: false)) model.Add(constraint);
        var lengths = Variables(Nodes, 0, 9);
        for (int from = 0; from < Nodes; from++)
        {
            var row = Enumerable.Range(0, Nodes).Select(to => Affine.Constant(2 * Math.Abs((from / 3) - (to / 3))));
            model.Add(new Element(next[from] + 1, [.. row], lengths[from]));
        }
        Sum(lengths, 7, Relation.AtMost);
        return (next, () => model.Add(new Membership(next[0], IntSet.Of(1, 3, 6))));
    }

    /// <summary>Rows of Booleans with a total each, and a limit on the columns that any two share.</summary>
    private Affine[][] Incidences(int height, int width, int total, int meetings, Relation relation)
    {
        var rows = Seeds.Many(height, () => Variables(width, 0, 1));
        foreach (var row in rows) Sum(row, total);
        foreach (var (i, j) in Pairs(height))
        {
            var misses = rows[i].Zip(rows[j], (x, y) => model.Reify(new Clause(!x.IsTrue, !y.IsTrue)));
            Sum([.. misses.Select(miss => -Affine.Of(miss.Variable) + 1)], meetings, relation);
        }
        return rows;
    }

    private Affine[] Variables(int count, long min, long max)
    {
        var variables = Seeds.Many(count, () => model.NewVariable(IntSet.Range(min, max)));
        foreach (var variable in variables) model.Show(variable);
        return variables;
    }

    private void Differ(Affine x, Affine y) => model.Add(Linear.Difference(x, y, Relation.NotEqual));

    private void Sum(Affine[] terms, long total, Relation relation = Relation.Equal) =>
        model.Add(Linear.Of(Array.ConvertAll(terms, _ => 1L), terms, relation, total));

    private void Increase(Affine[] x, long gap)
    {
        foreach (var (left, right) in x.Zip(x.Skip(1)))
            model.Add(Linear.Difference(left, right, Relation.AtMost, -gap));
    }
}
