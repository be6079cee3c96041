using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Structures;
using Isomer.Structures.Symmetry;
using Isomer.Tests.Support;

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
        const int Lines = 7, Points = 6;
        var rows = Seeds.Many(Lines, () => Variables(Points, 0, 1));
        foreach (var row in rows) Sum(row, 3);
        foreach (var (i, j) in Pairs(Lines))
        {
            var both = Variables(Points, 0, 1);
            for (int point = 0; point < Points; point++)
                model.Add(new Arithmetic(Operation.Times, rows[i][point], rows[j][point], both[point]));
            Sum(both, 1, Relation.AtMost);
        }
        return ([.. rows.SelectMany(row => row)], BreakByHand);

        void BreakByHand()
        {
            Order(rows);
            Order([.. Enumerable.Range(0, Points).Select(point => Array.ConvertAll(rows, row => row[point]))]);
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
        foreach (var (left, right) in x.Zip(x.Skip(1))) model.Add(Linear.Difference(left, right, Relation.AtMost, -gap));
    }
}
