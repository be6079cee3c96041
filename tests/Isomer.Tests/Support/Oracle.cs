using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;

namespace Isomer.Tests.Support;

/// <summary>Holds the solver to the known solutions of a model.</summary>
internal sealed class Oracle(Model model, IEnumerable<long[]> solutions)
{
    public List<long[]> Solutions { get; } = [.. solutions.Select(values => values.ToArray())];

    /// <summary>Asserts the status, the optimum and, if all were asked for, the solutions; returns the run's statistics.</summary>
    public Dictionary<string, object?> Verify(SolverOptions options)
    {
        List<long[]> found = [];
        var solver = new Solver(model, options) { OnSolution = solution => found.Add(solution.Values) };
        var outcome = solver.Solve();
        if (model.Objective is null && options.SolutionLimit == 1 && Solutions.Count > 0)
        {
            Assert.HasCount(1, found, $"{options}");
        }
        else
        {
            Assert.AreEqual(SearchOutcome.Exhausted, outcome, $"{options}");
            if (model.Objective is { Cost: var cost })
                Assert.AreEqual(Solutions.Min(values => (long?)cost.ValueIn(values)),
                    found.Min(values => (long?)cost.ValueIn(values)), $"{options}");
            else CollectionAssert.AreEquivalent(Solutions.Select(Shown).Distinct().ToList(), found.ConvertAll(Shown), $"{options}");
        }
        return solver.Statistics.OfMethods.ToDictionary();
    }

    /// <summary>Finds the solutions by backtracking in the order of the variables, checking each constraint at its last.</summary>
    public static Oracle For(Model model)
    {
        List<int> scope = [];
        var dueAt = model.Constraints.ToLookup(constraint =>
        {
            constraint.CollectVariables(scope);
            return scope.DefaultIfEmpty().Max();
        });
        long[] values = new long[model.Domains.Length];
        return new Oracle(model, From(0));

        IEnumerable<long[]> From(int variable) =>
            variable == values.Length
                ? [values]
                : model.Domains[variable].Values.Where(value => Fits(variable, value)).SelectMany(_ => From(variable + 1));

        bool Fits(int variable, long value)
        {
            values[variable] = value;
            return dueAt[variable].All(constraint => SolutionChecker.Holds(constraint, values));
        }
    }

    private string Shown(long[] values) => string.Join(' ', model.Shown.Select(variable => values[variable]));
}
