using Isomer.Tests.Support;

namespace Isomer.Tests.MiniZinc;

/// <summary>The constraints on graphs against the standard library's decompositions.</summary>
[TestClass]
public sealed class GraphLibraryTests
{
    // A loop, two parallel edges, an opposite pair, and a negative weight.
    private const string Prelude = """
        include "globals.mzn";
        enum Node = {A, B, C, D};
        array [1..6] of int: from = [1, 1, 2, 3, 3, 4];
        array [1..6] of int: to = [2, 2, 3, 3, 4, 3];
        array [1..6] of int: w = [2, -1, 0, -2, 1, 3];
        array [1..6] of Node: tails = to_enum(Node, from);
        array [1..6] of Node: heads = to_enum(Node, to);
        array [3..8] of int: shifted_from = array1d(3..8, [v - 2 | v in from]);
        array [3..8] of int: shifted_to = array1d(3..8, [v - 2 | v in to]);

        """;

    private static readonly string[] Calls =
    [
        .. from d in (string[])["", "d"]
           from call in (string[])
           [
               "#reachable(4, 6, from, to, s, ns, es)", "#reachable(tails, heads, a, by_name, es)",
               "#tree(4, 6, from, to, s, ns, es)", "#tree(tails, heads, a, by_name, es)",
               "#path(4, 6, from, to, s, t, ns, es)", "#path(tails, heads, a, C, by_name, es)",
               "#path(shifted_from, shifted_to, s - 2, 1, array1d(-1..2, ns), array1d(3..8, es))",
               "#connected(tails, heads, by_name, es)",
               "#connected(shifted_from, shifted_to, array1d(-1..2, ns), array1d(3..8, es))",
               "bounded_#path(4, 6, from, to, w, 1, t, ns, es, s)",
               "bounded_#path(tails, heads, w, a, D, by_name, es, t)",
               "#tree(1, 0, [], [], s, [ns[1]], [])",
           ]
           select call.Replace("#", d, StringComparison.Ordinal),
        "dag(tails, heads, by_name, es)",
        "dag(shifted_from, shifted_to, array1d(-1..2, ns), array1d(3..8, es))",
        "steiner(4, 6, from, to, w, ns, es, t)",
        "dsteiner(4, 6, from, to, w, s, ns, es, t)",
        "weighted_spanning_tree(4, 6, from, to, w, es, t)",
        "d_weighted_spanning_tree(4, 6, from, to, w, s, es, t)",
        "es[1] <-> subgraph(4, 6, from, to, ns, es)",
    ];

    [TestMethod]
    [DataRow(Compiler.Installed)]
    [DataRow(Compiler.Current)]
    public void TheSolutionsAreThoseOfTheDecomposition(Compiler compiler)
    {
        string model = Prelude + string.Concat(Calls.Select(Problem));
        string native = Compilers.Flatten(compiler, [model])[0];
        // Some decompositions of MiniZinc 2.6.4 do not compile for an enum.
        string plainer = model.Replace("(tails, heads", "(from, to", StringComparison.Ordinal)
            .Replace(" by_name, es", " ns, es", StringComparison.Ordinal)
            .Replace(" a, ", " s, ", StringComparison.Ordinal)
            .Replace(" s, C,", " s, 3,", StringComparison.Ordinal)
            .Replace(" s, D,", " s, 4,", StringComparison.Ordinal);
        string decomposed = Compilers.Flatten(compiler, [plainer], "-G", "std")[0];
        Assert.Contains("isomer_dpath", native);
        Assert.DoesNotContain("isomer_", decomposed);
        FlatZincParts[] parts = [new(native), new(decomposed)];
        foreach (var (i, call) in Calls.Index())
        {
            var solutions = Array.ConvertAll(parts, part => Solve.All(part.Around($"v{i}")).Solutions);
            Assert.IsNotEmpty(solutions[0], call);
            CollectionAssert.AreEquivalent(solutions[1], solutions[0], call);
        }
    }

    private static bool Mentions(string call, string name) => call.Split(' ', ',', ')').Contains(name);

    /// <summary>One array holds the nodes, the edges, s and t. What the call does not mention is fixed.</summary>
    private static string Problem(string call, int i) => $"""
        array [1..12] of var 0..5: v{i};
        constraint forall (j in 1..10) (v{i}[j] <= 1);
        constraint let {"{"}
          array [1..4] of var bool: ns = [v{i}[j] = 1 | j in 1..4];
          array [Node] of var bool: by_name = array1d(Node, ns);
          array [1..6] of var bool: es = [v{i}[j] = 1 | j in 5..10];
          var int: s = v{i}[11];
          var int: t = v{i}[12];
          {(Mentions(call, "a") ? "var Node: a = to_enum(Node, s);" : "")}
          {(Mentions(call, "s") || Mentions(call, "a") ? "" : "constraint s = 0;")}
          {(Mentions(call, "t") ? "" : "constraint t = 0;")}
        {"}"} in ({call});

        """;
}
