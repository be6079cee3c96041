namespace Isomer.Modeling;

/// <summary>
/// Which variables each constraint of a model has, which constraints each variable is in, and which variables are
/// defined by others. Threads can share it.
/// </summary>
internal sealed class ModelIndex
{
    private readonly int[] scopeStarts, scopeVariables;
    private readonly int[] occurrenceStarts, occurrences;
    private readonly Lazy<UnfoldedCost> unfoldedCost;
    private readonly Lazy<DefinitionGraph> definitions;

    public ModelIndex(Model model)
    {
        Model = model;
        var cost = model.Objective?.Cost ?? Affine.Constant(0);
        unfoldedCost = new(() => ObjectiveUnfolding.Trace(cost, model.Constraints, model.Domains));
        definitions = new(() => new DefinitionGraph(this, new ModellersDecisions(model)));

        scopeStarts = new int[model.Constraints.Length + 1];
        occurrenceStarts = new int[model.Domains.Length + 1];
        int[] lastSeenIn = new int[model.Domains.Length];
        List<int> variables = [], mentioned = [];
        for (int constraint = 0; constraint < model.Constraints.Length; constraint++)
        {
            model.Constraints[constraint].CollectVariables(mentioned);
            foreach (int variable in mentioned)
            {
                if (variable == 0 || lastSeenIn[variable] == constraint + 1) continue;
                lastSeenIn[variable] = constraint + 1;
                variables.Add(variable);
                occurrenceStarts[variable]++;
            }
            scopeStarts[constraint + 1] = variables.Count;
        }
        scopeVariables = [.. variables];

        // A counting sort: each start is first the end of its list, which is then filled backward.
        for (int variable = 1; variable < occurrenceStarts.Length; variable++)
            occurrenceStarts[variable] += occurrenceStarts[variable - 1];
        occurrences = new int[scopeVariables.Length];
        for (int constraint = model.Constraints.Length - 1; constraint >= 0; constraint--)
            foreach (int variable in ScopeOf(constraint)) occurrences[--occurrenceStarts[variable]] = constraint;
    }

    public Model Model { get; }

    /// <summary>The objective traced back through its sums. It has no terms if there is no objective.</summary>
    public UnfoldedCost UnfoldedCost => unfoldedCost.Value;

    /// <summary>The definitions of as many auxiliary variables as possible from the modeller's decisions.</summary>
    public DefinitionGraph Definitions => definitions.Value;

    /// <summary>The distinct variables of a constraint, in the order of their mention, without variable 0.</summary>
    public ReadOnlySpan<int> ScopeOf(int constraint) =>
        scopeVariables.AsSpan(scopeStarts[constraint]..scopeStarts[constraint + 1]);

    /// <summary>The constraints that a variable is in, in ascending order.</summary>
    public ReadOnlySpan<int> OccurrencesOf(int variable) =>
        occurrences.AsSpan(occurrenceStarts[variable]..occurrenceStarts[variable + 1]);
}
