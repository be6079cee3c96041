using Isomer.Diagnosis;
using Isomer.Modeling;
using Isomer.Solving;

namespace Isomer;

/// <summary>One search for an explanation, whose culprits are the named constraints and the assumptions.</summary>
internal sealed class ExplainCall
{
    private readonly ProblemSnapshot problem;
    private readonly SolverOptions options;
    private readonly Culprit[] culprits;
    private readonly OrderedDictionary<Culprit, BoolExpr> assumptions = [];

    public ExplainCall(ProblemSnapshot problem, IEnumerable<(string Name, Constraint Constraint)> named)
    {
        this.problem = problem;
        options = problem.Options.ForSolver();
        var assumed = problem.Options.Assumptions;
        foreach (var same in assumed.Zip(problem.Model.Constraints[^assumed.Count..]).GroupBy(pair => pair.First))
            assumptions.Add(new Culprit("an assumption", [.. same.Select(pair => pair.Second)]), same.Key);
        var groups = named.GroupBy(entry => entry.Name, entry => entry.Constraint);
        culprits = [.. groups.Select(group => new Culprit(group.Key, [.. group])), .. assumptions.Keys];
    }

    public ConflictResult FindConflict(CancellationToken cancellation)
    {
        using var limits = new LimitWatch(problem.Options, cancellation);
        var (verdict, _) = TryWith(culprits, limits.Token);
        if (verdict != Verdict.Unsatisfiable)
        {
            var status = verdict == Verdict.Satisfiable ? SolveStatus.Satisfied : SolveStatus.Unknown;
            return new(status, [], [], isMinimal: false);
        }
        var finder = new ConflictFinder(problem.Model, culprits, options);
        finder.Shrink(limits.Token);
        var (members, isMinimal) = finder.Smallest;
        return new(SolveStatus.Unsatisfiable, NamesIn(members), AssumptionsIn(members), isMinimal);
    }

    public CorrectionResult FindCorrection(CancellationToken cancellation)
    {
        using var limits = new LimitWatch(problem.Options, cancellation);
        var (verdict, solution) = TryWith(culprits, limits.Token);
        if (solution is not null) return ResultOf(new Correction([], solution, LeastSize: 0));
        if (verdict != Verdict.Unsatisfiable) return WithoutSet(SolveStatus.Unknown);
        if (TryWith([], limits.Token).Verdict == Verdict.Unsatisfiable) return WithoutSet(SolveStatus.Unsatisfiable);

        var finder = new CorrectionFinder(problem.Model, culprits, options);
        finder.Search(known: null, limits.Token);
        return finder.Smallest is { } correction ? ResultOf(correction) : WithoutSet(SolveStatus.Unknown);

        static CorrectionResult WithoutSet(SolveStatus status) => new(status, [], [], solution: null);
    }

    private (Verdict Verdict, long[]? Solution) TryWith(Culprit[] kept, CancellationToken cancellation) =>
        new Trials(problem.Model, culprits, options).Run(kept, long.MaxValue, cancellation);

    private CorrectionResult ResultOf(Correction correction) => new(
        correction.IsSmallest ? SolveStatus.Complete : SolveStatus.Satisfied,
        NamesIn(correction.Culprits),
        AssumptionsIn(correction.Culprits),
        problem.AssignmentOf(correction.Solution, objective: null));

    private string[] NamesIn(Culprit[] set) => [.. set.Except(assumptions.Keys).Select(culprit => culprit.Description)];

    private BoolExpr[] AssumptionsIn(Culprit[] set) =>
        [.. set.Where(assumptions.ContainsKey).Select(culprit => assumptions[culprit])];
}
