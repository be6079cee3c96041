using Isomer.Diagnosis;
using Isomer.Modeling;

namespace Isomer;

// This part solves and explains.
public sealed partial class Problem
{
    /// <summary>Searches on this thread, and perhaps others, until the answer is known or something stops it.</summary>
    /// <param name="options">What to look for, and for how long.</param>
    /// <param name="onSolution">
    /// Gets each solution as it is found, one at a time, on any of the solver's threads.
    /// </param>
    /// <param name="cancellation">Stops the search, which then returns its best solution and does not throw.</param>
    /// <exception cref="ModelException">
    /// The problem is beyond the solver's limits, or unfit for a method that the options ask for.
    /// </exception>
    public SolveResult Solve(
        SolveOptions? options = null, Action<Assignment>? onSolution = null, CancellationToken cancellation = default)
    {
        var call = new SolveCall(Snapshot(options), (solution, _) => onSolution?.Invoke(solution));
        return call.Run(cancellation);
    }

    /// <summary>
    /// Prepares a search on a thread of its own, for the problem as it is now. Enumerate the search for the solutions,
    /// and await it for the result.
    /// </summary>
    /// <param name="options">What to look for, and for how long.</param>
    /// <param name="cancellation">Stops the search, which then keeps its best solution and does not throw.</param>
    public AsyncSearch SolveAsync(SolveOptions? options = null, CancellationToken cancellation = default) =>
        new(Snapshot(options), cancellation);

    /// <summary>
    /// Looks for a minimal conflict: named constraints and assumptions that have no solution together. Domains, the
    /// constraints without a name and the definitions of expressions always hold.
    /// </summary>
    /// <param name="options">Only its assumptions, threads, seed and limits on time and memory apply.</param>
    /// <param name="cancellation">Stops the search, which then returns its smallest set and does not throw.</param>
    /// <exception cref="ModelException">The problem is beyond the solver's limits.</exception>
    public ConflictResult FindConflict(SolveOptions? options = null, CancellationToken cancellation = default) =>
        new ExplainCall(Snapshot(options), NamedConstraints()).FindConflict(cancellation);

    /// <summary>
    /// Looks for a smallest correction set: the fewest named constraints and assumptions without which there is a
    /// solution. Domains, the constraints without a name and the definitions of expressions always hold.
    /// </summary>
    /// <param name="options">Only its assumptions, threads, seed and limits on time and memory apply.</param>
    /// <param name="cancellation">Stops the search, which then returns its smallest set and does not throw.</param>
    /// <exception cref="ModelException">The problem is beyond the solver's limits.</exception>
    public CorrectionResult FindCorrection(SolveOptions? options = null, CancellationToken cancellation = default) =>
        new ExplainCall(Snapshot(options), NamedConstraints()).FindCorrection(cancellation);

    private ProblemSnapshot Snapshot(SolveOptions? options)
    {
        options ??= new SolveOptions();
        return new(this, BuildModel(options.Assumptions), [.. named.Values], Builder.VariableCount, options);
    }

    /// <summary>
    /// The model, with a last constraint for each assumption. What it needs goes into a copy, so that solving changes
    /// nothing.
    /// </summary>
    private Model BuildModel(IReadOnlyList<BoolExpr> assumptions)
    {
        // What one search derives must not pile up in a problem that is solved again and again.
        var model = Builder.Build() with { Search = BuildSearch(), Shared = new() };
        if (penalties.Count == 0 && assumptions.Count == 0) return model;
        var copy = new ModelBuilder(model);
        if (penalties.Count > 0)
            copy.Objectives.Add(new Objective(copy.NewTotal(penalties.Sum().AsLinear(Relation.Equal, 0))));
        foreach (var assumption in assumptions) RequireOwn(assumption.Owner);
        Constraint[] assumed = [.. assumptions.Select(assumption => assumption.AsConstraintIn(copy))];
        foreach (var constraint in assumed) copy.Add(Copy(constraint));
        return copy.Build();
    }

    private IEnumerable<(string Name, Constraint Constraint)> NamedConstraints()
    {
        foreach (var culprit in loaded is var (problem, sources) ? CulpritGrouping.Of(problem.Model, sources) : [])
        {
            string name = culprit.Source is { Name: { } own, Path: null } ? own : culprit.Description;
            foreach (var constraint in culprit.Constraints) yield return (name, constraint);
        }
        var constraints = Builder.Build().Constraints;
        foreach (var (position, name) in constraintNames) yield return (name, constraints[position]);
    }
}
