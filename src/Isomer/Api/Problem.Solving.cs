using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;

namespace Isomer;

// This part solves.
public sealed partial class Problem
{
    /// <summary>Searches on this thread, and perhaps others, until the answer is known or something stops it.</summary>
    /// <param name="options">What to look for, and for how long.</param>
    /// <param name="onSolution">
    /// Gets each solution as it is found, one at a time, on any of the solver's threads.
    /// </param>
    /// <param name="cancellation">Stops the search, which then returns its best solution and does not throw.</param>
    /// <exception cref="ModelException">The problem is beyond the solver's limits.</exception>
    public SolveResult Solve(
        SolveOptions? options = null, Action<Assignment>? onSolution = null, CancellationToken cancellation = default)
    {
        options ??= new SolveOptions();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (options.TimeLimit is { TotalMilliseconds: < int.MaxValue } limit) stop.CancelAfter(limit);
        var (model, variableCount) = (BuildModel(), Builder.VariableCount);
        Assignment? last = null;
        var solver = new Solver(model, options.ForSolver())
        {
            OnSolution = solution =>
            {
                last = new Assignment(this, outputs, solution, variableCount);
                onSolution?.Invoke(last);
            },
        };
        var status = (solver.Solve(stop.Token), last) switch
        {
            (SearchOutcome.Exhausted, null) => SolveStatus.Unsatisfiable,
            (SearchOutcome.Exhausted, _) => SolveStatus.Complete,
            (SearchOutcome.Unbounded, _) => SolveStatus.Unbounded,
            (_, null) => SolveStatus.Unknown,
            _ => SolveStatus.Satisfied,
        };
        return new SolveResult(status, last, solver.Statistics.ObjectiveBound?.Float);
    }

    /// <summary>The sum of the penalties goes into a copy, so that solving changes nothing.</summary>
    private Model BuildModel()
    {
        if (penalties.Count == 0) return Builder.Build();
        var copy = new ModelBuilder(Builder.Build());
        copy.Objectives.Add(new Objective(copy.NewTotal(penalties.Sum().AsLinear(Relation.Equal, 0))));
        return copy.Build();
    }
}
