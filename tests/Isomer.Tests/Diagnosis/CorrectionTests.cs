using System.Text;
using Isomer.Diagnosis;
using Isomer.FlatZinc;
using Isomer.Modeling;
using Isomer.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.Diagnosis;

[TestClass]
public sealed class CorrectionTests
{
    [TestMethod]
    public void LeavingOutTheSetGivesItsSolutionAndNoSmallerSetHasOne()
    {
        int largest = 0;
        int mostConflicts = 0;
        Seeds.ForEach(150, random =>
        {
            var text = new RandomFlatZinc(random, 3, 2, 1);
            long[][] assignments = [.. text.Assignments().Select(values => values.ToArray())];
            // Constraints of one name are one culprit.
            int groups = random.Between(3, 12);
            List<(string Name, Func<long[], bool> Holds)> meanings = [];
            int leastDrawn = random.Between(2, 14);
            while (meanings.Count < leastDrawn || text.Solutions().Any())
            {
                var (call, holds) = Definitions.Draw(random.Pick(Definitions.Names), text);
                string name = $"\"g{random.Next(groups)}\"";
                text.Constrain($"{call} :: mzn_constraint_name({name})", holds);
                meanings.Add((name, holds));
            }
            string[] ViolatedBy(long[] values) =>
                [.. meanings.Where(meaning => !meaning.Holds(values)).Select(meaning => meaning.Name).Distinct()];

            var (problem, culprits) = Read(text.Items + "solve satisfy;");
            var finder = new CorrectionFinder(problem.Model, culprits, new SolverOptions());
            finder.Search(known: null, CancellationToken.None);
            var correction = finder.Smallest!;
            Assert.IsTrue(correction.IsSmallest);
            Assert.HasCount(assignments.Min(values => ViolatedBy(values).Length), correction.Culprits);
            string printed = Print(problem, correction.Solution);
            HashSet<string> leftOut = [.. correction.Culprits.Select(culprit => culprit.Description)];
            Assert.IsTrue(
                assignments.Any(values => leftOut.SetEquals(ViolatedBy(values)) && text.Print(values) == printed));
            largest = Math.Max(largest, correction.Culprits.Length);
            mostConflicts = Math.Max(mostConflicts, finder.ConflictCount);
        });
        Assert.IsGreaterThan(3, largest);
        Assert.IsGreaterThan(largest, mostConflicts);
    }

    [TestMethod]
    public void ACliqueLosesAnEdgeForEachColourThatItLacks()
    {
        var (problem, culprits) = Read(Clique(vertices: 6, colours: 4));
        var finder = new CorrectionFinder(problem.Model, culprits, new SolverOptions { Threads = 2 });
        finder.Search(known: null, CancellationToken.None);
        Assert.AreEqual(
            "Leaving out these 2 constraints gives a solution, and no smaller set does:", finder.Smallest!.Heading);
    }

    [TestMethod]
    public void AStopLeavesASetThatIsNotCalledSmallest()
    {
        // The proof that this needs 9 edges is out of reach.
        var (problem, culprits) = Read(Clique(vertices: 18, colours: 9));
        var finder = new CorrectionFinder(problem.Model, culprits, new SolverOptions());
        using var stop = new CancellationTokenSource();
        var search = new Thread(() => finder.Search(known: null, stop.Token));
        search.Start();
        while (finder.Smallest is null && search.IsAlive) Thread.Sleep(1);
        stop.Cancel();
        search.Join();

        var correction = finder.Smallest!;
        Assert.IsFalse(correction.IsSmallest);
        Assert.Contains("the set may not be smallest", correction.Heading);
        Assert.IsTrue(culprits.Except(correction.Culprits).All(culprit => culprit.HoldsIn(correction.Solution)));
    }

    [TestMethod]
    public void ConstraintsOutsideTheGroupsAreNeverLeftOut()
    {
        var (problem, culprits) = Read("""
            var 1..9: x;
            constraint int_le(x, 2);
            constraint int_le(4, x);
            constraint int_le(5, x);
            constraint int_le(6, x);
            solve satisfy;
            """);
        Correction? Correct(Culprit[] groups)
        {
            var finder = new CorrectionFinder(problem.Model, groups, new SolverOptions());
            finder.Search(known: null, CancellationToken.None);
            return finder.Smallest;
        }
        CollectionAssert.AreEqual(culprits[..1], Correct(culprits)!.Culprits);
        CollectionAssert.AreEqual(culprits[1..], Correct(culprits[1..])!.Culprits);
        Assert.IsNull(Correct(culprits[2..]));
    }

    [TestMethod]
    public void ADefinitionThatTwoConstraintsShareStaysWhenOneGoes()
    {
        // Without the product, which MiniZinc files under the first name, the two others would hold as well.
        var (problem, culprits) = Read("""
            var 1..3: x; var 1..3: y; var 0..99: X_INTRODUCED_0_;
            constraint int_times(x, y, X_INTRODUCED_0_) :: defines_var(X_INTRODUCED_0_) :: mzn_constraint_name("a");
            constraint int_le(1, X_INTRODUCED_0_) :: mzn_constraint_name("a");
            constraint int_le(10, X_INTRODUCED_0_) :: mzn_constraint_name("b");
            constraint int_le(11, X_INTRODUCED_0_);
            solve satisfy;
            """);
        var finder = new CorrectionFinder(problem.Model, culprits, new SolverOptions());
        finder.Search(known: null, CancellationToken.None);
        Assert.AreEqual(
            "  \"b\";  FlatZinc line 5: int_le on x, y", string.Join(';', finder.Smallest!.Describe().Skip(1)));
        Assert.IsTrue(SolutionChecker.Holds(problem.Model.Constraints[0], finder.Smallest.Solution));
    }

    private static string Clique(int vertices, int colours)
    {
        var all = Enumerable.Range(0, vertices);
        var edges = all.SelectMany(i => Enumerable.Range(0, i), (i, j) => $"constraint int_ne(x{i}, x{j});\n");
        return string.Concat(all.Select(i => $"var 1..{colours}: x{i};\n").Concat(edges)) + "solve satisfy;";
    }

    private static (FlatZincProblem Problem, Culprit[] Culprits) Read(string flatZinc)
    {
        var sources = new SourceMap();
        var problem = Solve.Read(flatZinc, sources);
        return (problem, CulpritGrouping.Of(problem.Model, sources));
    }

    private static string Print(FlatZincProblem problem, long[] values)
    {
        var text = new StringBuilder();
        foreach (var item in problem.Outputs) item.AppendTo(text, values);
        return text.Replace(" ", "").Replace("\n", "").ToString();
    }
}
