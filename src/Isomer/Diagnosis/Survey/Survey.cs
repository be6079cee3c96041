using Isomer.FlatZinc;
using Isomer.Modeling;
using Isomer.Presolve;

namespace Isomer.Diagnosis;

/// <summary>Reports what is in a model, and what the modeller can do about it, without solving it.</summary>
internal static class Survey
{
    public static Fact[] Of(FlatZincProblem problem, SourceMap sources)
    {
        var presolved = Presolver.Run(problem.Model);
        Fact[] given =
        [
            new("variables", Tally(sources.Declared)),
            new("constraints", Tally(sources.Statements.CountBy(statement => statement.Predicate))),
            new("goal", GoalOf(problem.Model.Objective, sources)),
            new("refuted by presolve", presolved is null),
        ];
        if (presolved is null)
        {
            string[] advice = ["The model has no solution. To see why, run minizinc with --explain -g --keep-paths."];
            return [.. given, new("advice", advice)];
        }
        var structures = new StructureSurvey(problem, sources, presolved, StructureSurvey.Unlimited);
        var sizes = new Fact("after presolve", Sizes(presolved.Model));
        return [.. given, sizes, .. structures.Facts, new("advice", structures.Advice)];
    }

    public static string KindOf(Constraint constraint) => constraint switch
    {
        AllDifferent => "all_different",
        FloatSum => "float_sum",
        FloatFunction => "float_function",
        _ => constraint.GetType().Name.ToLowerInvariant(),
    };

    private static string GoalOf(Objective? objective, SourceMap sources)
    {
        if (objective is null) return "satisfy";
        string name = sources.NameOf(objective.Cost.Variable) ?? "a constant";
        string verb = objective.IsMaximisation ? "maximise" : "minimise";
        return SourceMap.IsIntroduced(name) ? $"{verb} an expression" : $"{verb} {name}";
    }

    private static Fact[] Sizes(Model model) =>
    [
        new("variables", model.Domains.Length - 1),
        new("continuous variables", model.Floats.Length),
        new("constraints", Tally(model.Constraints.CountBy(KindOf))),
    ];

    private static Fact[] Tally(IEnumerable<KeyValuePair<string, int>> counts) =>
    [
        new("total", counts.Sum(count => count.Value)),
        .. counts.OrderByDescending(count => count.Value).Select(count => new Fact(count.Key, count.Value)),
    ];
}
