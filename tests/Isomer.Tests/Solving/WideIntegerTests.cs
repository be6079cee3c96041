using Isomer.Search;
using Isomer.Solving;
using Isomer.Tests.Support;

namespace Isomer.Tests.Solving;

/// <summary>Unbounded and very wide integers cost no more than the values that matter.</summary>
[TestClass]
public sealed class WideIntegerTests
{
    private const long Work = 20_000_000;
    private const string Unbounded =
        "var int: x :: output_var; var int: y :: output_var; var int: z :: output_var; var int: p; var int: q; var int: r;";

    [TestMethod]
    [DataRow("int_lin_le([3, -4, 2], [x, y, z], -22); int_lin_le([4, -1, -4], [x, y, z], -18)", 64)]
    [DataRow("int_lt(0, x); int_lt(x, y); int_times(x, x, p); int_times(y, y, q); int_times(z, z, r); int_plus(p, q, r)", 64)]
    [DataRow(
        "int_lt(x, 0); int_pow(x, 3, p); int_pow(y, 3, q); int_pow(z, 3, r); int_lin_eq([1, 1, 1], [p, q, r], 29)", 64)]
    [DataRow("int_lt(0, y); int_times(x, x, p); int_times(y, y, q); int_lin_eq([1, -41], [p, q], 1)", 4096)]
    [DataRow("int_lin_eq([1234567, 7654321], [x, y], 1)", 100_000_000)]
    [DataRow("int_lt(0, x); int_mod(x, 10007, 12); int_mod(x, 10009, 345); int_mod(x, 9973, 77)", 10_000_000_000_000)]
    public void FindsASmallSolution(string constraints, long radius)
    {
        var answer = Solve.With($"{Unbounded} {Items(constraints)} solve satisfy;", new SolverOptions(), work: Work);
        var values = answer.Solutions.Single().Split(';', StringSplitOptions.RemoveEmptyEntries);
        Assert.IsLessThanOrEqualTo(radius, values.Max(value => Math.Abs(long.Parse(value[2..], null))));
    }

    [TestMethod]
    [DataRow("int_lt(0, x); int_mod(x, 4, 1); int_mod(x, 6, 2)")]
    [DataRow("int_lin_eq([1, 1, -2], [x, y, p], 0); int_lin_eq([1, -1, -2], [x, y, q], 1)")]
    [DataRow("set_in(x, {1, 3, 7, 9}); set_in(y, {-1, 1, 5, 7}); int_lin_eq([1, 1, -2], [x, y, z], 1)")]
    [DataRow("int_lt(0, x); int_mod(x, 6, 0); int_mod(x, 3, p); int_ne(p, 0)")]
    [DataRow("int_mod(x, 4, p); int_mod(x, 6, q); int_plus(p, q, 1); int_lt(0, x)")]
    [DataRow("int_times(x, x, p); int_lin_eq([1, -4], [p, y], 2)")]
    public void RefutesRemaindersWithoutSearch(string constraints)
    {
        var answer = Solve.With($"{Unbounded} {Items(constraints)} solve satisfy;", new SolverOptions(), work: Work);
        Assert.AreEqual((SearchOutcome.Exhausted, 0, 0L),
            (answer.Outcome, answer.Solutions.Count, answer.Statistics.Kernel.Conflicts));
    }

    [TestMethod]
    public void EquationsMatchBruteForce() => Seeds.ForEach(300, random =>
    {
        long[][] domains = Seeds.Many(4, () =>
        {
            int first = random.Between(-9, 0), stride = random.Pick(1, 1, 2, 3);
            return Enumerable.Range(0, 8).Select(k => (long)first + (k * stride)).ToArray();
        });
        long[] planted = Array.ConvertAll(domains, domain => random.Pick(domain));
        var equations = Seeds.Many(random.Between(1, 3), () =>
        {
            long[] weights = Seeds.Many(4, () => random.Pick(0L, 1, -1, 2, -4, 6, 17, -19, 34));
            return (Weights: weights, Constant: Dot(weights, planted) + random.Pick(0, 0, 0, 1, 2));
        });
        string flatZinc =
            string.Concat(domains.Select((domain, i) => $"var {{{string.Join(',', domain)}}}: x{i} :: output_var;"))
            + string.Concat(equations.Select(equation =>
                $"constraint int_lin_eq([{string.Join(',', equation.Weights)}], [x0, x1, x2, x3], {equation.Constant});"))
            + "solve satisfy;";
        var tuning =
            Tuning.With((nameof(Tuning.NarrowestCongruentDomain), 3), (nameof(Tuning.NarrowestWindowedDomain), 3));

        var answer = Solve.With(flatZinc, new SolverOptions { SolutionLimit = 0, Tuning = tuning });
        string[] expected = [.. BruteForce.Assignments(domains)
            .Where(values => equations.All(equation => Dot(equation.Weights, values) == equation.Constant))
            .Select(values => string.Concat(values.Select((value, i) => $"x{i}={value};")))];
        CollectionAssert.AreEquivalent(expected, answer.Solutions, flatZinc);
    });

    [TestMethod]
    public void PolynomialsInAnUnboundedVariableMatchBruteForce() => Seeds.ForEach(200, random =>
    {
        int degree = random.Between(2, 4);
        long[] factors = Seeds.Many(degree, () => random.Pick(1L, 1, -1, 2, -3));
        long[] weights = Seeds.Many(degree, () => random.Pick(1L, -1, 2, -7, 5));
        long ValueAt(long x) =>
            Enumerable.Range(0, degree).Sum(k => weights[k] * factors[k] * (long)Math.Pow(x, k + 1));
        // Each term is flattened as MiniZinc does it: the factor times x, times x, and so on.
        var terms = Enumerable.Range(0, degree);
        string declarations = "var int: x :: output_var; var int: v;"
            + string.Concat(terms.SelectMany(k => Enumerable.Range(0, k + 1), (k, j) => $"var int: t{k}_{j};"));
        string definitions =
            string.Concat(terms.Select(k => $"constraint int_lin_eq([{factors[k]}, -1], [x, t{k}_0], 0);"
            + string.Concat(Enumerable.Range(0, k).Select(j => $"constraint int_times(t{k}_{j}, x, t{k}_{j + 1});"))))
            + $"constraint int_lin_eq([{string.Join(',', weights)}, -1], [{string.Join(',', terms.Select(k => $"t{k}_{k}"))}, v], 0);";
        long[] near = [.. Enumerable.Range(-100, 201).Select(x => (long)x)];
        long target = ValueAt(random.Between(-6, 6));

        var roots = Solve.All($"{declarations} {definitions} constraint int_eq(v, {target}); solve satisfy;");
        CollectionAssert.AreEquivalent(near.Where(x => ValueAt(x) == target).Select(x => $"x={x};")
            .ToList(), roots.Solutions, definitions);
        Assert.AreEqual(SearchOutcome.Exhausted, roots.Outcome, definitions);
        if (degree == 3) return;
        bool opensUpward = weights[^1] * factors[^1] > 0;
        var optimum = Solve.All($"{declarations} {definitions} solve {(opensUpward ? "minimize" : "maximize")} v;");
        long expected = opensUpward ? near.Min(ValueAt) : near.Max(ValueAt);
        Assert.AreEqual((SearchOutcome.Exhausted, expected), (optimum.Outcome, optimum.Objective), definitions);
    });

    [TestMethod]
    public void RemaindersOfPowersMatchBruteForce() => Seeds.ForEach(200, random =>
    {
        int exponent = random.Between(2, 3);
        int[] divisors = Seeds.Many(3, () => random.Pick(2, 3, 4, -6, 8, 9, 12));
        int[] remainders = Array.ConvertAll(divisors, divisor => random.Between(-1, 3) % divisor);
        string flatZinc = "var -40..40: x :: output_var; var int: p; var int: r;" + Items(
            $"int_pow(x, {exponent}, p); int_mod(p, {divisors[0]}, {remainders[0]}); int_mod(x, {divisors[1]}, r);"
            + $"int_ne(r, {remainders[1]}); int_mod(x, {divisors[2]}, {remainders[2]})") + "solve satisfy;";
        var tuning = Tuning.With(
            (nameof(Tuning.NarrowestCongruentDomain), 3), (nameof(Tuning.MostTabulatedDivisions), 1),
            (nameof(Tuning.MostTabulatedPowers), 1));

        var answer = Solve.With(flatZinc, new SolverOptions { SolutionLimit = 0, Tuning = tuning });
        var expected = Enumerable.Range(-40, 81).Where(x => (int)Math.Pow(x, exponent) % divisors[0] == remainders[0]
            && x % divisors[1] != remainders[1] && x % divisors[2] == remainders[2]);
        CollectionAssert.AreEquivalent(expected.Select(x => $"x={x};").ToList(), answer.Solutions, flatZinc);
    });

    [TestMethod]
    public void RefutesACycleThroughAProduct()
    {
        string flatZinc =
            $"{Unbounded} {Items("int_lt(0, x); int_lt(0, y); int_times(x, y, z); int_lt(z, x)")} solve satisfy;";
        Assert.IsGreaterThan(0, Solve.All(flatZinc).Statistics.Kernel.PositiveCycles);
    }

    [TestMethod]
    public void AFixedSearchThatClimbsProbesTheObjective()
    {
        string flatZinc = "var 0..2000000000: x; var 0..2000000000: y; var int: c;"
            + Items("int_lin_le([1, 1], [x, y], 2000000000); int_lin_eq([2, 1, -1], [x, y, c], 0)")
            + "solve :: int_search([x, y], input_order, indomain_min, complete) maximize c;";
        var answer = Solve.With(flatZinc, new SolverOptions { Lp = LpMode.Off }, work: Work);
        Assert.AreEqual((SearchOutcome.Exhausted, 4_000_000_000), (answer.Outcome, answer.Objective));
    }

    [TestMethod]
    public void SumsThatPushEachOtherInTinyStepsLeaveTheRestToSearch()
    {
        // The two sums raise x by one a round, and no two of their terms form a cycle of differences.
        string flatZinc = "var 0..2000000000: x; var 0..2000000000: y; var 0..2000000000: z;"
            + Items("int_lin_le([1, 1, 1], [x, y, z], 2000000000); int_lin_le([-3, -2, -1], [x, y, z], -5000000001)")
            + Items("int_le(1000000000, y)") + "solve satisfy;";
        var answer = Solve.With(flatZinc, new SolverOptions { Lp = LpMode.Off }, turns: 2);
        Assert.IsEmpty(answer.Solutions);
        Assert.IsLessThan(Work, answer.Statistics.Workers.Sum(worker => worker.Work));
    }

    [TestMethod]
    public void UnboundedVariablesLeaveEdgeFindingOn()
    {
        const int Jobs = 14;
        var jobs = Enumerable.Range(0, Jobs);
        string Repeated(int value) => string.Join(',', Enumerable.Repeat(value, Jobs));
        string flatZinc = "var int: end;" + string.Concat(jobs.Select(job => $"var int: s{job};"))
            + string.Concat(jobs.Select(job => Items($"int_le(0, s{job}); int_lin_le([1, -1], [s{job}, end], -3)")))
            + Items(
            $"fzn_cumulative([{string.Join(',', jobs.Select(job => $"s{job}"))}], [{Repeated(3)}], [{Repeated(1)}], 1)")
            + "solve minimize end;";
        var answer = Solve.With(flatZinc, new SolverOptions { Lp = LpMode.Off }, work: Work);
        Assert.AreEqual((SearchOutcome.Exhausted, 3L * Jobs), (answer.Outcome, answer.Objective));
        Assert.IsLessThan(1000, answer.Statistics.Kernel.Conflicts);
    }

    private static string Items(string constraints) =>
        string.Concat(constraints.Split(';').Select(call => $"constraint {call};"));

    private static long Dot(long[] weights, long[] values) =>
        weights.Zip(values, (weight, value) => weight * value).Sum();
}
