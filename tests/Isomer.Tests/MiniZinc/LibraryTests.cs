using Isomer.Tests.Support;

namespace Isomer.Tests.MiniZinc;

/// <summary>
/// Each of the <see cref="LibraryCases"/> in each Boolean context, against brute force. Starting a compiler costs more
/// than a small problem does, so the problems are flattened as one model and then solved apart.
/// </summary>
[TestClass]
public sealed class LibraryTests
{
    private const string Prelude = """
        include "globals.mzn";
        include "isomer.mzn";
        function array [int] of var opt int: optional(array [int] of var int: x) :: promise_total =
          let {
            array [index_set(x)] of var opt dom_array(x) diff {-1}: o;
            constraint forall (i in index_set(x)) ((absent(o[i]) <-> x[i] = -1) /\ (x[i] = -1 \/ deopt(o[i]) = x[i]));
          } in o;
        function var int: unbounded(var int: x) :: promise_total =
          let { var int: y; constraint (x > 0 -> y = x) /\ (x <= 0 -> y = x) } in y;
        function array [int] of var bool: bools(array [int] of var int: x) = arrayXd(x, [v = 1 | v in x]);

        """;

    private static readonly Context Root = new("{0}", (holds, _) => holds);

    private static readonly Context[] Contexts =
    [
        Root,
        new("b <-> ({0})", (holds, b) => holds == b),
        new("b -> ({0})", (holds, b) => holds || !b),
        new(@"({0}) \/ b", (holds, b) => holds || b),
        new("({0}) -> b", (holds, b) => !holds || b),
        new("not ({0})", (holds, _) => !holds),
    ];

    [TestMethod]
    [DataRow(Compiler.Installed)]
    [DataRow(Compiler.Current)]
    public void EveryConstraintKeepsItsMeaningInEveryContext(Compiler compiler)
    {
        Problem[] problems = [.. LibraryCases.All.Where(call => compiler == Compiler.Current || !call.NeedsCurrent)
            .SelectMany(call => Contexts.Select(context => new Problem(call, context)))];
        // A problem without solutions would refute the others, so it needs a model of its own. Only the root is worth
        // that: a negation takes the same way through the library as the contexts before it.
        Problem[] solvable = [.. problems.Where(problem => problem.Solutions.Count > 0)];
        Problem[] unsolvable = [.. problems.Where(problem => problem.Solutions.Count == 0 && problem.Context == Root)];
        string together = string.Concat(solvable.Select((problem, i) => problem.Text($"v{i}")));
        string[] models = [together, .. unsolvable.Select(problem => problem.Text("v"))];
        string[] flat = Compilers.Flatten(compiler, models.Select(model => Prelude + model));

        var parts = new FlatZincParts(flat[0]);
        string[] faults =
        [
            .. solvable.Select((problem, i) => problem.FaultOf(parts.Around($"v{i}"))).OfType<string>(),
            .. unsolvable.Select((problem, i) => problem.FaultOf(flat[i + 1])).OfType<string>(),
        ];
        Assert.IsEmpty(faults, string.Join('\n', faults));
    }

    private sealed record Context(string Format, Func<bool, bool, bool> Allows);

    /// <summary>One array holds the variables of x, those of y, and last b.</summary>
    private sealed class Problem(LibraryCase call, Context context)
    {
        public Context Context => context;

        public List<string> Solutions { get; } =
        [
            .. from x in call.X.Assignments()
               from y in call.Y.Assignments()
               from b in Enumerable.Range(0, 2)
               where context.Allows(call.Holds(x, y), b == 1)
               select string.Join(',', (int[])[.. x, .. y, b]),
        ];

        private string Constraint => context.Format.Replace("{0}", call.Text, StringComparison.Ordinal);

        public string Text(string v)
        {
            int xs = call.X.Count;
            int last = xs + call.Y.Count + 1;
            return FormattableString.Invariant($$"""
                array [1..{{last}}] of var -99..99: {{v}};
                constraint forall (i in 1..{{xs}}) ({{v}}[i] in {{call.X.Min}}..{{call.X.Max}});
                constraint forall (i in {{xs + 1}}..{{last - 1}}) ({{v}}[i] in {{call.Y.Min}}..{{call.Y.Max}});
                constraint {{v}}[{{last}}] in 0..1;
                constraint let {
                  array [int] of var int: x = array1d(2..{{xs + 1}}, [{{v}}[i] | i in 1..{{xs}}]);
                  array [int] of var int: y = array1d(2..{{last - xs}}, [{{v}}[i] | i in {{xs + 1}}..{{last - 1}}]);
                  var bool: b = {{v}}[{{last}}] = 1;
                } in ({{Constraint}});

                """);
        }

        public string? FaultOf(string flatZinc)
        {
            List<string> found = [.. Solve.All(flatZinc).Solutions.Select(solution => solution.Split('[', ']')[1])];
            if (found.Except(Solutions).FirstOrDefault() is { } wrong) return $"{Constraint} admits {wrong}";
            if (Solutions.Except(found).FirstOrDefault() is { } lost) return $"{Constraint} loses {lost}";
            return found.Count == Solutions.Count ? null : $"{Constraint} repeats a solution";
        }
    }
}
