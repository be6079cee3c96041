using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;

namespace Isomer.Diagnosis;

internal enum Verdict
{
    Satisfiable,
    Unsatisfiable,

    /// <summary>The turns ran out, or the search was stopped.</summary>
    Unfinished,

    /// <summary>There is no solution within the solver's range of integers, and more turns would not help.</summary>
    Undecidable,
}

/// <summary>Solves a model with only some of its culprits. Its domains and its other constraints always hold.</summary>
internal sealed class Trials
{
    /// <summary>The turns of a first trial, and the factor by which they grow for one that is taken up again.</summary>
    public const int FirstTurns = 30, TurnsGrowth = 4;

    private readonly Model background;
    private readonly SolverOptions options;

    public Trials(Model model, Culprit[] culprits, SolverOptions options)
    {
        var optional = culprits.SelectMany(culprit => culprit.Constraints);
        background = model with
        {
            Constraints = [.. model.Constraints.Except<Constraint>(optional, ReferenceEqualityComparer.Instance)],
            Objective = null,
            TieBreaks = [],
            Search = new SearchPlan(model.Search.Phases),
        };
        this.options = new SolverOptions { FreeSearch = true, Threads = options.Threads, Seed = options.Seed };
    }

    public (Verdict Verdict, long[]? Solution) Run(Culprit[] kept, long turns, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        long[]? solution = null;
        Constraint[] constraints = [.. background.Constraints, .. kept.SelectMany(culprit => culprit.Constraints)];
        var solver = new Solver(background with { Constraints = constraints }, options)
        {
            OnSolution = found => solution = found.Values,
            OnProgress = () =>
            {
                turns--;
                if (turns < 0) stop.Cancel();
            },
        };
        var verdict = solver.Solve(stop.Token) switch
        {
            _ when solution is not null => Verdict.Satisfiable,
            SearchOutcome.Exhausted => Verdict.Unsatisfiable,
            SearchOutcome.ExhaustedWithinRange => Verdict.Undecidable,
            _ => Verdict.Unfinished,
        };
        return (verdict, solution);
    }
}
