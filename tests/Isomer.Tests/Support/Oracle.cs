using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;

namespace Isomer.Tests.Support;

/// <summary>Holds the solver to the known solutions of a model.</summary>
internal sealed class Oracle(Model model, IEnumerable<long[]> solutions)
{
    public List<long[]> Solutions { get; } = [.. solutions.Select(values => values.ToArray())];

    /// <summary>
    /// Asserts the status, the optimum and, if all were asked for, the solutions; returns the run's statistics.
    /// </summary>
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
            else CollectionAssert.AreEquivalent(Solutions.Select(Shown).Distinct()
                .ToList(), found.ConvertAll(Shown), $"{options}");
        }
        return solver.Statistics.OfMethods.ToDictionary();
    }

    /// <summary>
    /// Finds the solutions by backtracking in the order of the variables, checking each constraint at its last.
    /// </summary>
    public static Oracle For(Model model)
    {
        List<int> scope = [];
        var dueAt = model.Constraints.ToLookup(constraint =>
        {
            constraint.CollectVariables(scope);
            return scope.DefaultIfEmpty().Max();
        });
        Constraint[][] checks = [.. model.Domains.Select((_, variable) => dueAt[variable].ToArray())];
        long[][] choices = Array.ConvertAll(model.Domains, domain => domain.Values.ToArray());
        long[] values = new long[model.Domains.Length];
        List<long[]> found = [];
        Extend(0);
        return new Oracle(model, found);

        void Extend(int variable)
        {
            if (variable == values.Length)
            {
                found.Add([.. values]);
                return;
            }
            foreach (long value in choices[variable])
            {
                values[variable] = value;
                if (AllHold(checks[variable])) Extend(variable + 1);
            }
        }

        bool AllHold(Constraint[] constraints)
        {
            foreach (var constraint in constraints)
                if (!SolutionChecker.Holds(constraint, values)) return false;
            return true;
        }
    }

    private string Shown(long[] values) => string.Join(' ', model.Shown.Select(variable => values[variable]));
}
