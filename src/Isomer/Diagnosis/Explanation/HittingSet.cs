using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;

namespace Isomer.Diagnosis;

/// <summary>States the minimum hitting set problem as a model, and solves it.</summary>
internal static class HittingSet
{
    /// <summary>The fewest culprits that include one of each set; null if a set is empty or on a stop.</summary>
    /// <param name="sets">The sets.</param>
    /// <param name="leastSize">A size below which there is known to be none.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static Culprit[]? Smallest(IEnumerable<Culprit[]> sets, int leastSize, CancellationToken cancellation)
    {
        var builder = new ModelBuilder();
        var isTaken = sets.SelectMany(set => set).Distinct()
            .ToDictionary(culprit => culprit, _ => builder.NewVariable(IntSet.Boolean));
        foreach (var set in sets) builder.Add(new Clause(Array.ConvertAll(set, culprit => isTaken[culprit].IsTrue)));
        var size = builder.NewVariable(IntSet.Range(leastSize, isTaken.Count));
        var terms = isTaken.Values.Select(taken => new Term(taken.Variable, 1));
        builder.Add(new Linear([.. terms, new(size.Variable, -1)], Relation.Equal, 0));
        builder.Objectives.Add(new Objective(size));

        long[]? best = null;
        var solver = new Solver(builder.Build(), new SolverOptions()) { OnSolution = found => best = found.Values };
        if (solver.Solve(cancellation) != SearchOutcome.Exhausted || best is null) return null;
        return [.. isTaken.Keys.Where(culprit => isTaken[culprit].ValueIn(best) == 1)];
    }
}
