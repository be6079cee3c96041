using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.MiniZinc;

/// <summary>Models that were written for Gecode, for Chuffed, or with MiniZinc's experimental features.</summary>
[TestClass]
public sealed class OtherBackendTests
{
    private const string Chuffed = """
        include "chuffed.mzn";
        array [1..3] of var 1..3: x;
        array [1..3] of var 0..9: rank;
        constraint rank[1] in 2..7 /\ rank[2] = 5 /\ rank[3] in 1..9;
        constraint x[1] != x[2] /\ x[1] != x[3] /\ x[2] != x[3];
        solve :: priority_search(rank, [int_search([x[i]], input_order, indomain_max) | i in 1..3],
          smallest, complete) satisfy;
        """;

    // Each array is a problem of its own.
    private const string Gecode = """
        include "gecode.mzn";
        array [1..5] of var 0..2: among;
        constraint among_seq(among, {1, 2}, 3, 1, 1) /\ among_seq([v = 2 | v in among], true, 5, 0, 0);
        array [1..4] of var 0..30: tour;
        constraint circuit_cost([0, 1, 2, 3, 0, 5, 7, 11, 0], tour[1..3], tour[4]);
        array [1..7] of var 0..30: arcs;
        constraint gecode_circuit_cost_array([0, 1, 2, 3, 0, 5, 7, 11, 0], arcs[1..3], array1d(arcs[4..6]), arcs[7]);
        array [1..3] of var 0..1: unary;
        constraint gecode_schedule_unary_optional([0, unary[1], unary[2]], [2, 0, 1], [true, true, unary[3] = 1]);
        array [1..2] of var 0..1: shared;
        constraint gecode_schedule_cumulative_optional([0, shared[1]], [1, 1], [2, 2], [true, shared[2] = 1], 3);
        array [1..2] of var set of 1..3: meet;
        constraint gecode_array_set_element_intersect(meet[1], [{1, 2}, {2, 3}], meet[2]);
        array [1..2] of var set of 1..3: parts;
        constraint gecode_array_set_element_partition(parts[1], [{1}, {2}, {2, 3}], parts[2]) /\ card(parts[1]) = 2;
        solve :: seq_search([int_search(among, afc_size_max, indomain_min), int_search(tour, random, indomain_min),
          int_assign(unary, indomain_min)]) :: int_default_search(afc_max, indomain_min)
          :: relax_and_reconstruct(shared, 50, [0, 0]) satisfy;
        """;

    private static readonly (string Name, string Solutions)[] GecodeSolutions =
    [
        ("among", "0,0,1,0,0 0,1,0,0,1 1,0,0,1,0"),
        ("tour", "2,3,1,13 3,1,2,16"),
        ("arcs", "1,2,0,1,5,7,13 2,0,1,2,3,11,16"),
        ("unary", "0,0,0 0,1,0"),
        ("shared", "0,0 1,0 1,1"),
        ("meet", "1..2,{2} {1},1..2 {2},2..3"),
        ("parts", "1..2,1..2 {1,3},1..3"),
    ];

    [TestMethod]
    [DataRow(Compiler.Installed)]
    [DataRow(Compiler.Current)]
    public void ModelsForChuffedAndGecodeKeepTheirMeaning(Compiler compiler)
    {
        (string Select, string First)[] orders =
        [
            ("smallest", "2,1,3"), ("input_order", "3,2,1"),
            ("smallest_largest", "2,3,1"), ("largest_smallest", "2,3,1"),
        ];
        string[] flat = Compilers.Flatten(compiler, [Gecode, Chuffed]);
        foreach (var (select, first) in orders)
        {
            string text = flat[1].Replace(",smallest,", $",{select},", StringComparison.Ordinal);
            Assert.IsEmpty(Solve.Read(text).Warnings);
            Assert.Contains($"[{first}]", Solve.With(text, new SolverOptions()).Solutions.Single(), select);
        }
        Assert.IsEmpty(Solve.Read(flat[0]).Warnings);
        var parts = new FlatZincParts(flat[0]);
        foreach (var (name, expected) in GecodeSolutions)
        {
            var found = Solve.All(parts.Around(name)).Solutions.Select(solution => solution.Split('[', ']')[1]);
            Assert.AreEqual(expected, string.Join(' ', found.Order(StringComparer.Ordinal)), name);
        }
    }

    [TestMethod]
    public void FeaturesWorkWithoutTheirUsualAnnotationsAndIncludes()
    {
        string[] flat = Compilers.Flatten(Compiler.Current,
        [
            """
            include "experimental/on_restart.mzn";
            array [1..3] of var 1..3: x;
            constraint status() = START -> x[1] = 1;
            solve :: restart_constant(10) minimize sum(x);
            """,
            """
            annotation priority_search(array [int] of var int: x, array [int] of ann: s, ann: select, ann: explore);
            array [1..3] of var 1..3: x;
            solve :: priority_search(x, [int_search([x[i]], input_order, indomain_max) | i in 1..3],
              smallest, complete) satisfy;
            """,
            """
            include "experimental/assume.mzn";
            var 1..3: x; var 1..3: y;
            constraint assume([x > y, y > x]);
            """,
        ]);
        Assert.AreEqual(3, Solve.With(flat[0], new SolverOptions(), turns: 10).Objective);
        Assert.IsEmpty(Solve.Read(flat[1]).Warnings);
        Assert.Contains("[3,3,3]", Solve.With(flat[1], new SolverOptions()).Solutions.Single());
        Assert.HasCount(2, Solve.Read(flat[2]).Assumptions);
    }

    [TestMethod]
    [DataRow(Compiler.Installed)]
    [DataRow(Compiler.Current)]
    public void AFixedPowerIsPropagatedAsOne(Compiler compiler)
    {
        string flat = Compilers.Flatten(compiler, ["var -5300..5300: x; var int: y; constraint y = pow(x, 5);"])[0];
        var powers = Presolver.Run(Solve.Read(flat).Model)!.Model.Constraints.OfType<Arithmetic>();
        Assert.Contains((Operation.Power, Affine.Constant(5)), powers.Select(power => (power.Operation, power.Right)));
    }

    [TestMethod]
    public void RestartFunctionsAndAssumptionsComeThroughTheCompiler()
    {
        string[] flat = Compilers.Flatten(Compiler.Current,
        [
            """
            include "experimental/on_restart.mzn";
            var 1..9: x;
            var set of 1..9: seen;
            var bool: even;
            predicate step() =
              if status() = START then x = 1 /\ seen = {} /\ not even
              else x = sol(x) + uniform_on_restart(2, 2) /\ seen = last_val(seen) union {sol(x)}
                /\ even != sol(even) endif
              /\ (x > 4 -> complete());
            solve :: on_restart("step") :: restart_luby(10) maximize x;
            """,
            """
            include "experimental/assume.mzn";
            var 1..3: x; var 1..3: y;
            var bool: a = x > y; var bool: b = x + y = 4; var bool: c = y > x;
            constraint assume([a, b, c]);
            solve satisfy;
            """,
            """
            include "chuffed.mzn";
            var 1..3: x; var 1..3: y;
            var bool: a = x > y; var bool: b = x + y = 4; var bool: c = y > x;
            solve :: assume([a, b, c]) satisfy;
            """,
        ]);
        var answer = Solve.With(flat[0], new SolverOptions(), turns: 10);
        Assert.AreEqual((SearchOutcome.Exhausted, 3), (answer.Outcome, answer.Solutions.Count));
        Assert.AreEqual("x=5;seen={1,3};even=false;", answer.Solutions[^1]);
        using var sandbox = new Sandbox();
        foreach (string text in flat[1..])
        {
            string[] names = Array.ConvertAll(Solve.Read(text).Assumptions, assumption => assumption.Name);
            string output = sandbox.Run(Sandbox.Solver, sandbox.Write("core.fzn", text)).Output;
            Assert.AreEqual($"%%%mzn-core: [{names[0]}, {names[2]}]\n=====UNSATISFIABLE=====\n", output);
        }
    }
}
