using System.Globalization;
using System.Text.RegularExpressions;
using Isomer.Diagnosis;
using Isomer.FlatZinc;
using Isomer.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.Diagnosis;

[TestClass]
public sealed class ConflictTests
{
    private const string Timetable = """
        include "all_different.mzn";
        array [1..4] of var 1..5: slot;
        constraint :: "one room" all_different(slot);
        constraint forall (i in 1..3) (slot[i] + slot[i + 1] <= 9);
        constraint forall (i in 1..2) (
          slot[i] + 1 < slot[i + 1]);
        constraint :: "mornings" slot[4] = slot[1] \/ slot[4] = slot[3];
        """;

    [TestMethod]
    public void AConflictHasNoSolutionButEachPartOfItHas()
    {
        int largest = 0;
        Seeds.ForEach(400, random =>
        {
            var model = new RandomFlatZinc(random, 3, 2, 1);
            int firstLine = model.Items.Count(letter => letter == '\n') + 1;
            List<Func<long[], bool>> meanings = [];
            long[][] assignments = [.. model.Assignments().Select(values => values.ToArray())];
            while (model.Solutions().Any())
            {
                var (call, holds) = Definitions.Draw(random.Pick(Definitions.Names), model);
                if (3 * assignments.Count(holds) < assignments.Length && random.Chance(0.9)) continue;
                model.Constrain(call, holds);
                meanings.Add(holds);
            }

            var conflict = Explain(model.Items + "solve satisfy;", CancellationToken.None);
            Func<long[], bool>[] members = [.. conflict.Culprits.Select(culprit =>
                meanings[int.Parse(Regex.Match(culprit.Description, @"line (\d+)").Groups[1].Value,
                    CultureInfo.InvariantCulture) - firstLine])];
            bool IsSatisfiable(int without) =>
                assignments.Any(values => members.Index()
                    .All(member => member.Index == without || member.Item(values)));
            Assert.IsTrue(conflict.IsMinimal);
            Assert.IsFalse(IsSatisfiable(without: -1));
            Assert.IsTrue(Enumerable.Range(0, members.Length).All(IsSatisfiable));
            largest = Math.Max(largest, members.Length);
        });
        Assert.IsGreaterThan(2, largest);
    }

    [TestMethod]
    public void AStopLeavesAConflictThatIsNotCalledMinimal()
    {
        var conflict =
            Explain("var 1..2: x;\nconstraint int_le(x, 5);\nconstraint int_le(x, 0);\nsolve satisfy;",
                new CancellationToken(true));
        Assert.AreEqual("These 2 constraints conflict; the search for fewer was stopped:", conflict.Describe().First());
    }

    [TestMethod]
    public void TheDriverShowsNamesLinesAndLoops()
    {
        using var sandbox = new Sandbox();
        string model = sandbox.Write("timetable.mzn", Timetable);
        Assert.StartsWith("""
            % These 2 constraints conflict, and no longer do if any one is left out:
            %   "one room" at timetable.mzn:3
            %   "mornings" at timetable.mzn:7

            """, sandbox.RunMiniZinc("--explain", "-g", "--keep-paths", model).Output);
        sandbox.Write(model, Timetable.Replace("1..2", "1..3").Replace("slot[4] = slot[3]", "true"));
        Assert.Contains("%   timetable.mzn:6 from line 5 with i=3\n",
            sandbox.RunMiniZinc("--explain", "-g", "--keep-paths", model).Output);
    }

    private static Conflict Explain(string flatZinc, CancellationToken cancellation)
    {
        var sources = new SourceMap();
        var model = Solve.Read(flatZinc, sources).Model;
        var finder = new ConflictFinder(model, CulpritGrouping.Of(model, sources), new SolverOptions());
        finder.Shrink(cancellation);
        return finder.Smallest;
    }
}
