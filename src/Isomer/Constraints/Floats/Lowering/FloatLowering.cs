using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// Restates on integers all that a model says of floats which integers determine. Of the continuous rest it leaves only
/// guarded sums and functions. It comes before the rest of presolve, and knows the way back for solutions.
/// </summary>
internal sealed class FloatLowering
{
    private readonly Model original;
    private readonly FloatWorkspace workspace;
    private readonly List<(int Variable, Constraint Definition)> dropped = [];

    public FloatLowering(Model model)
    {
        original = model;
        workspace = new FloatWorkspace(model);
        Constraint?[] onFloats = Array.FindAll(model.Constraints, constraint => constraint is IOnFloats);
        workspace.Constraints.AddRange(model.Constraints.Where(constraint => constraint is not IOnFloats));
        List<int> scope = [];
        var occurrences = onFloats.SelectMany((constraint, index) =>
        {
            constraint!.CollectVariables(scope);
            return scope.Distinct().Select(variable => (variable, index));
        }).ToLookup(entry => entry.variable, entry => entry.index);

        new ExactDefinitions(workspace).Apply(onFloats, occurrences, model.Floats);
        var objective = model.Objective;
        if (objective is { Divisor: not null }) objective = Lower(objective, onFloats, occurrences);
        var rules = new FloatRules(workspace);
        foreach (var constraint in onFloats.OfType<Constraint>())
            ((IFloatFamily)Families.Of(constraint)).Lower(constraint, rules);
        new QuadraticForms(workspace, objective?.Cost ?? Affine.Constant(0)).Apply();

        HashSet<int> gone = [.. workspace.Images.Keys, .. dropped.Select(entry => entry.Variable)];
        var phases = Array.ConvertAll(model.Search.Phases, Lower);
        var shown = model.Shown.Select(variable => workspace.Resolve(new Real(Affine.Of(variable))).Operand.Variable);
        Model = new Model(
            [.. workspace.Domains.Select((domain, variable) => gone.Contains(variable) ? model.Domains[0] : domain)],
            [.. workspace.Constraints],
            objective,
            model.Search with { Phases = phases },
            [.. shown.Distinct()])
        {
            Floats = [.. model.Floats.Except(gone), .. workspace.NewFloats],
        };
    }

    public Model Model { get; }

    /// <summary>The solution of the original model that one of the lowered model stands for.</summary>
    public long[] Restore(long[] solution)
    {
        long[] values = [.. solution];
        foreach (var (variable, image) in workspace.Images)
            values[variable] = NearestOrdinal(variable, image.ValueIn(solution));
        foreach (var (variable, definition) in dropped)
            values[variable] = NearestOrdinal(variable, Evaluate(variable, definition, values));
        return values[..original.Domains.Length];
    }

    /// <summary>A solution of the original model, with values too for the integers that stand for its floats.</summary>
    public long[] Project(long[] solution)
    {
        long[] values = new long[workspace.Domains.Count];
        solution.CopyTo(values, 0);
        foreach (var (variable, image) in workspace.Images)
        {
            if (image.IsConstant || image.Operand.Variable < solution.Length) continue;
            long whole = image.IsOrdinal
                ? solution[variable]
                : (long)Math.Round(Ordinals.ValueOf(solution[variable]) * image.Divisor);
            values[image.Operand.Variable] = (whole - image.Operand.Offset) / image.Operand.Scale;
        }
        return values;
    }

    private static double Evaluate(int variable, Constraint definition, long[] values)
    {
        if (definition is FloatElement element)
            return element.Entries[element.Index.ValueIn(values) - 1].ValueIn(values);
        var equation = (FloatSum)definition;
        double rest = equation.Constant;
        double own = 0;
        foreach (var (x, coefficient) in equation.Terms)
        {
            if (x.Operand.Variable == variable) own += x.Operand.Scale * coefficient;
            else rest -= coefficient * x.ValueIn(values);
        }
        return rest / own;
    }

    private SearchPhase Lower(SearchPhase phase) => phase switch
    {
        FloatPhase floats => floats with { Operands = Array.ConvertAll(floats.Operands, workspace.Resolve) },
        PriorityPhase priority => priority.MapSearches(Lower),
        _ => phase,
    };

    private Objective Lower(Objective objective, Constraint?[] onFloats, ILookup<int, int> occurrences)
    {
        var cost = workspace.Resolve(objective.RealCost);
        var rounding = new RoundedObjective(workspace, onFloats, occurrences);
        if (FloatWorkspace.IsContinuous(cost)) cost = rounding.TryRound(cost) ?? cost;
        dropped.AddRange(rounding.Dropped);
        return objective with { Cost = cost.Operand, Divisor = cost.Divisor };
    }

    /// <summary>Rounding may have taken a value just outside its variable's domain.</summary>
    private long NearestOrdinal(int variable, double value)
    {
        var domain = original.Domains[variable];
        long ordinal = Math.Clamp(Ordinals.Of(value), domain.Min.Value, domain.Max.Value);
        long below = domain.LastUpTo(ordinal);
        long above = domain.FirstFrom(ordinal);
        return value - Ordinals.ValueOf(below) <= Ordinals.ValueOf(above) - value ? below : above;
    }
}
