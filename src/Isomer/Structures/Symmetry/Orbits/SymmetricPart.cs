using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// A model split in two: a relaxation that may have more symmetry, and the rest. The rest is the objective, some constraints that
/// spoil the symmetry, and the definitions of the variables that only those read.
/// </summary>
internal sealed class SymmetricPart
{
    private readonly Definition[] definitions;

    public SymmetricPart(Model whole, Incidence incidence, int[] spoilers)
    {
        Whole = whole;
        SpoilerCount = spoilers.Length;
        bool[] isRest = new bool[whole.Constraints.Length];
        foreach (int index in spoilers) isRest[index] = true;
        HashSet<int> spoiled = [.. spoilers.SelectMany(ScopeOf)];
        definitions = PeelDefinitions(incidence, isRest, spoiled);
        Rest = [.. whole.Constraints.Where((_, index) => isRest[index])];

        IntSet[] domains = [.. whole.Domains];
        foreach (var definition in definitions) domains[definition.Variable] = whole.Domains[0];
        var read = Enumerable.Range(0, isRest.Length).Where(index => isRest[index]).SelectMany(ScopeOf)
            .Append(whole.Objective?.Cost.Variable ?? 0);
        Exposed = [.. read.Distinct().Where(variable => !domains[variable].IsSingleton)];
        SymmetricModel =
            whole with { Domains = domains, Constraints = [.. whole.Constraints.Where((_, index) => !isRest[index])], Objective = null };
        if (spoilers.Length > 0) SymmetricModel = Widening.Apply(SymmetricModel, spoiled);
    }

    public Model Whole { get; }

    /// <summary>It numbers variables as the whole does. Those that the rest defines are fixed to zero.</summary>
    public Model SymmetricModel { get; }

    public Constraint[] Rest { get; }

    public int SpoilerCount { get; }

    /// <summary>The variables of the relaxation that the rest reads.</summary>
    public int[] Exposed { get; }

    /// <summary>Gives the variables without points their values, after a symmetry has moved the others.</summary>
    public void Complete(SymmetryGroup group, long[] values)
    {
        Definition.Evaluate(group.Links, values);
        Definition.Evaluate(definitions, values);
    }

    public bool IsSolution(long[] values) => SolutionChecker.FindViolation(Whole, values) is null;

    private List<int> ScopeOf(int constraint)
    {
        List<int> scope = [];
        Whole.Constraints[constraint].CollectVariables(scope);
        return scope;
    }

    /// <summary>Moves to the rest each constraint that defines a variable which nothing else in the relaxation reads.</summary>
    private Definition[] PeelDefinitions(Incidence incidence, bool[] isRest, HashSet<int> spoiled)
    {
        int cost = Whole.Objective?.Cost.Variable ?? 0;
        HashSet<int> decisions = [.. Whole.Shown, .. Whole.Search.Variables()];
        decisions.Remove(cost);
        int[] uses = [.. Enumerable.Range(0, Whole.Domains.Length).Select(variable => incidence[variable].Length)];
        foreach (int variable in Enumerable.Range(0, isRest.Length).Where(index => isRest[index]).SelectMany(ScopeOf)) uses[variable]--;

        Stack<Definition> peeled = [];
        for (Queue<int> open = new([cost, .. spoiled]); open.TryDequeue(out int variable);)
        {
            if (uses[variable] != 1 || decisions.Contains(variable)) continue;
            int index = incidence[variable].ToArray().First(constraint => !isRest[constraint]);
            if (Definition.Of(Whole, Whole.Constraints[index], variable) is not { } definition) continue;
            peeled.Push(definition);
            isRest[index] = true;
            foreach (int input in ScopeOf(index))
            {
                uses[input]--;
                open.Enqueue(input);
                if (spoiled.Contains(variable)) spoiled.Add(input);
            }
        }
        return [.. peeled];
    }
}
