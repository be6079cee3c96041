using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Structures;
using Isomer.Structures.Symmetry;
using Isomer.Tests.Support;

namespace Isomer.Tests.Structures.Symmetry;

/// <summary>Models whose groups are known.</summary>
[TestClass]
public sealed class DetectionTests
{
    private const string Variables = "var 1..4: a :: output_var; var 1..4: b :: output_var; var 1..4: c :: output_var;";

    [TestMethod]
    [DataRow("", "int_lin_le([2,2,2],[c,a,b],13)", "6", "variable")]
    [DataRow("", "int_lin_le([2,2,3],[c,a,b],13)", "2", "variable")]
    [DataRow("", "int_lin_le([1,-1,1],[a,b,c],3)", "6", "mixed")]
    [DataRow("", "fzn_all_different_int([a,b,c])", "144", "variable, value")]
    [DataRow("", "int_ne(a,b); int_ne(c,b)", "48", "variable, value")]
    [DataRow("", "fzn_global_cardinality_low_up([a,b,c],[1,2,3,4],[0,0,0,0],[2,2,1,1])", "24", "variable, value")]
    [DataRow("", "fzn_cumulative([a,b,c],[2,2,1],[1,1,1],1)", "2", "variable")]
    [DataRow("var int: t; var int: m;", "int_max(a,b,t); int_max(t,c,m); int_ne(m,3)", "6", "variable")]
    [DataRow("var {1,2,4}: t; var int: m;", "int_max(a,b,t); int_max(t,c,m); int_ne(m,3)", "2", "variable")]
    [DataRow("var int: t; var 5..40: p;", "int_times(a,b,t); int_times(c,t,p)", "6", "variable")]
    [DataRow(
        "var int: d; var int: e; var int: f; var int: g;",
        "int_lin_eq([1,-1,-1],[a,b,d],0); int_abs(d,f); int_lin_eq([1,-1,-1],[b,c,e],0); int_abs(e,g); int_lin_le([1,1],[f,g],4)",
        "4", "variable, value")]
    public void FlatteningDoesNotHideTheGroup(string auxiliaries, string constraints, string order, string kind)
    {
        string flatZinc =
            $"{Variables} {auxiliaries} constraint {constraints.Replace(";", "; constraint", StringComparison.Ordinal)}; solve satisfy;";
        var group = SymmetryGroup.Detect(
            Presolver.Run(Solve.Read(flatZinc).Model)!.Model, new DetectionRules(), RandomGroups.Ample);
        Assert.AreEqual((order, kind), (SymmetryGroup.Format(group.Automorphisms.Order), group.DescribeKind()));
    }

    [TestMethod]
    public void TheCheckRejectsAPermutationThatIsNoSymmetry()
    {
        var model = Presolver.Run(Solve.Read($"{Variables} constraint int_lin_le([1,1,-1],[a,b,c],2); solve satisfy;")
            .Model)!.Model;
        var group = SymmetryGroup.Detect(model, new DetectionRules(), RandomGroups.Ample);
        var check = new SymmetryCheck(new ModelIndex(model), group.Space, group.Links);
        Assert.IsTrue(check.Accepts(Permutation.Swapping([0, 1], [2, 3]), RandomGroups.Ample));
        Assert.IsFalse(RandomGroups.Elements(6, [[2, 3, 4, 5, 0, 1], [1, 0, 2, 3, 4, 5]])
            .TrueForAll(map => check.Accepts(Permutation.Of(map), RandomGroups.Ample)));
    }

    [TestMethod]
    [DataRow("product", "6", "1")]
    [DataRow("vellino-bins", "16930529280", "18")]
    [DataRow("weighted-magic-square", "64", "0")]
    public void SamplesHaveTheirPartialSymmetry(string name, string order, string spoilers)
    {
        string flatZinc = File.ReadAllText(Path.Combine(Sandbox.Repository, "flatzinc-samples", name + ".fzn"));
        var answer = Run(flatZinc, SymmetryMode.Tree);
        Assert.IsNotEmpty(answer.Solutions);
        Assert.AreEqual(spoilers, Statistic(answer, "partialSymmetrySpoilers"));
        Assert.AreEqual(order, Statistic(answer, "partialSymmetryOrder"));
    }

    [TestMethod]
    [DataRow(0, "2")]
    [DataRow(1, "1")]
    public void ATourMayBeTurnedRoundIfItsDistancesAreSymmetric(int skew, string order)
    {
        var builder = new ModelBuilder();
        var next = Seeds.Many(7, () => builder.NewVariable(IntSet.Range(0, 6)));
        var lengths = Seeds.Many(7, () => builder.NewVariable(IntSet.All));
        foreach (var constraint in Circuit.Whole(next, first: 0, mayLeaveOut: false)) builder.Add(constraint);
        for (int from = 0; from < next.Length; from++)
        {
            var row = Enumerable.Range(0, 7).Select(to => Math.Abs((from * from) - (to * to)) + (skew * to));
            builder.Add(new Element(next[from] + 1, [.. row.Select(length => Affine.Constant(length))], lengths[from]));
        }
        var total = builder.NewTotal(Linear.Of(Seeds.Many(7, () => 1L), lengths, Relation.Equal, 0));
        builder.Objectives.Add(new Objective(total));
        var group = SymmetryGroup.Detect(Presolver.Run(builder.Build())!.Model, new(), RandomGroups.Ample);
        Assert.AreEqual(order, group.DescribeOrder());
    }

    [TestMethod]
    [DataRow("int_lin_le([2,2,2],[a,b,c],13)", 1.0)]
    [DataRow("int_lin_le([2,2,3],[a,b,c],13)", 2 / 3.0)]
    [DataRow("int_lin_le([2,2,2],[a,b,c],19); constraint int_lin_le([2,3],[a,b],13)", 0.0)]
    public void LookalikesForetellAGroup(string constraints, double part)
    {
        var model = Solve.Read($"{Variables} constraint {constraints}; solve satisfy;").Model;
        Assert.AreEqual(part, Lookalikes.PartOf(new ModelIndex(model)), 1e-9);
    }

    [TestMethod]
    [DataRow("array[1..8] of var 1..8: q; constraint forall(s in -1..1)(all_different([q[i] + s * i | i in 1..8]));",
        12, 92)]
    [DataRow("array[1..6] of var 1..6: q; constraint forall(i in 1..6, j in i + 1..6, s in -1..1)(q[i] + s * i != q[j] + s * j);",
        1, 4)]
    [DataRow("array[1..6] of var 1..6: next; constraint circuit(next);", 1, 120)]
    [DataRow("array[1..3, 1..3] of var bool: x; constraint forall(i in 1..3)(sum(x[i, ..]) <= 2 /\\ sum(x[.., i]) <= 2);", 14, 265)]
    [DataRow("array[1..6] of var 1..3: x; constraint forall(i in 1..6)(x[i] != x[i mod 6 + 1]);", 4, 66)]
    public void CanonicalListingThroughMiniZinc(string model, int orbits, int total)
    {
        using var sandbox = new Sandbox();
        string output =
            sandbox.RunMiniZinc(
                "-a", "-s", "--canonical", sandbox.Write("model.mzn", $"include \"globals.mzn\"; {model}")).Output;
        Assert.AreEqual(orbits, output.Split('\n').Count(line => line == "----------"), output);
        Assert.Contains($"representedSolutions={total}\n", output);
    }

    [TestMethod]
    public void ALargeGroupIsRefutedUnasked()
    {
        const int Pigeons = 24;
        var pigeons = Enumerable.Range(0, Pigeons);
        var holes = Enumerable.Range(0, Pigeons - 1);
        string flatZinc = string.Concat(pigeons.SelectMany(p => holes.Select(h => $"var bool: p{p}h{h};"))
            .Concat(
            pigeons.Select(p => $"constraint bool_clause([{RandomGroups.Name(holes.Select(h => $"p{p}h{h}"))}],[]);"))
            .Concat(holes.SelectMany(
                h => pigeons.SelectMany(p => pigeons.Take(p)
                    .Select(q => $"constraint bool_clause([],[p{p}h{h},p{q}h{h}]);")))));
        // As a not-equal network, the pigeons would be refuted by their clique.
        var options = new SolverOptions { Binary = new() { Dominance = Dominance.Off } };
        var answer = Solve.With(flatZinc + "solve satisfy;", options);
        Assert.AreEqual(SearchOutcome.Exhausted, answer.Outcome);
        Assert.IsEmpty(answer.Solutions);
        Assert.AreEqual(
            ("1.604e46", "45"), (Statistic(answer, "symmetryOrder"), Statistic(answer, "symmetryConstraints")));
    }

    [TestMethod]
    public void CanonicalListingNeedsSymmetry() => Assert.ThrowsExactly<ModelException>(() =>
        Solve.With($"{Variables} solve satisfy;",
            new SolverOptions { Symmetry = new() { Mode = SymmetryMode.Off, IsCanonical = true } }));

    private static Answer Run(string flatZinc, SymmetryMode mode) =>
        Solve.With(flatZinc, new SolverOptions { Symmetry = new() { Mode = mode } });

    private static string? Statistic(Answer answer, string name) =>
        answer.Statistics.OfMethods.Single(entry => entry.Name == name).Value?.ToString();
}
