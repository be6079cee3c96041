using Isomer.Modeling;
using Isomer.Solving;

namespace Isomer.Cluster;

/// <summary>
/// One search of the whole model, with a tree of cubes of its own: for a solution, for the optimum of one objective, or
/// for a list of solutions. Each tie-break is a further stage, and so is listing the optima.
/// </summary>
/// <param name="Root">The name of its first cube, which includes the optima of the stages before.</param>
/// <param name="Model">The model with those optima required.</param>
/// <param name="Question">What is asked of it.</param>
internal sealed record Stage(string Root, Model Model, Question Question)
{
    /// <summary>The best solution of the stage before.</summary>
    public long[]? Inherited { get; private init; }

    public bool IsListing => Model.Objective is null && Question.SolutionLimit != 1;

    private Objective[] TieBreaks { get; init; } = [];

    public static Stage First(Model model, Question question) =>
        new("root", model with { TieBreaks = [] }, question) { TieBreaks = model.TieBreaks };

    /// <summary>The stage that follows a proved optimum, if any does.</summary>
    public Stage? After(long[] optimum)
    {
        if (Model.Objective is not { } objective || (TieBreaks.Length == 0 && !Question.ListsOptimal)) return null;
        var settled = Model with
        {
            Constraints = [.. Model.Constraints, Optima.AsGoodAs(objective, optimum)],
            Objective = TieBreaks.FirstOrDefault(),
        };
        string root = FormattableString.Invariant($"{Root}_{CostOf(optimum)}");
        return new(root, settled, new Question(SolutionLimit: 0, Question.ListsOptimal))
        {
            Inherited = optimum,
            TieBreaks = [.. TieBreaks.Skip(1)],
        };
    }

    public long CostOf(long[] solution) => Model.Objective?.Cost.ValueIn(solution) ?? 0;

    /// <summary>The highest cost that is still wanted once a solution is known.</summary>
    public long CeilingBelow(long[]? best) =>
        (best is null ? null : Model.Objective?.CostBelow(CostOf(best), Question.Gap)) ?? Costs.NoCeiling;

    /// <summary>The better of two solutions; the first if they are equal.</summary>
    public long[]? BetterOf(long[]? first, long[]? second) =>
        first is null || (second is not null && CostOf(second) < CostOf(first)) ? second : first;

    /// <summary>Whether a solution ends the run without a proof.</summary>
    public bool IsSatisfiedBy(long[] solution)
    {
        if (Model.Objective is not { } objective) return !IsListing;
        return objective.Reaches(objective.ValueOfCost(CostOf(solution)).Float, Question.Target);
    }

    /// <summary>
    /// The model within a cube and under a ceiling. Both go in before presolve and the analyses, so that whatever those
    /// discard, a best solution of this very cube remains.
    /// </summary>
    /// <param name="cube">The conditions of the cube.</param>
    /// <param name="ceiling">The highest cost that is wanted.</param>
    /// <param name="best">A solution to start from, in the cube or not, if one is known.</param>
    public Model Restrict(IEnumerable<Condition> cube, long ceiling, long[]? best)
    {
        // A bound on a float objective would keep presolve from restating it on integers.
        if (Model.Objective is { Divisor: null } objective && Math.Abs(ceiling) < Limits.Value / 2)
            cube = cube.Append(objective.Cost.AtMost(ceiling));
        return Model with
        {
            Constraints = [.. Model.Constraints, .. cube.Select(condition => new Clause(condition))],
            Search = best is null ? Model.Search : StartingFrom(best),
        };
    }

    private SearchPlan StartingFrom(long[] solution)
    {
        var decisions = Model.Search.Variables().Union(Model.Shown).Except([0, .. Model.Floats]);
        var start = new WarmStart([.. decisions.Select(variable => (Affine.Of(variable), solution[variable]))]);
        return Model.Search with { Phases = [start, .. Model.Search.Phases.Where(phase => phase is not WarmStart)] };
    }
}
