using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// A model split in two: a part that may have more symmetry, and the rest. The rest is the objective, some constraints
/// that spoil the symmetry, and the definitions of the variables that only those read.
/// </summary>
internal sealed class SymmetricPart
{
    private readonly Definition[] definitions;
    private readonly Dictionary<int, Definition> definitionOf;

    public SymmetricPart(ModelIndex index, int[] spoilers)
    {
        Index = index;
        SpoilerCount = spoilers.Length;
        bool[] isRest = new bool[Whole.Constraints.Length];
        HashSet<int> spoiled = [];
        foreach (int spoiler in spoilers)
        {
            isRest[spoiler] = true;
            foreach (int variable in index.ScopeOf(spoiler)) spoiled.Add(variable);
        }
        definitions = PeelDefinitions(index, isRest, spoiled);
        definitionOf = definitions.ToDictionary(definition => definition.Variable);
        Rest = [.. Whole.Constraints.Where((_, constraint) => isRest[constraint])];

        IntSet[] domains = [.. Whole.Domains];
        foreach (var definition in definitions) domains[definition.Variable] = Whole.Domains[0];
        List<int> read = [];
        for (int constraint = 0; constraint < isRest.Length; constraint++)
            if (isRest[constraint]) read.AddRange(index.ScopeOf(constraint));
        read.Add(Whole.Objective?.Cost.Variable ?? 0);
        Exposed = [.. read.Distinct().Where(variable => !domains[variable].IsSingleton)];
        Constraint[] kept = [.. Whole.Constraints.Where((_, constraint) => !isRest[constraint])];
        SymmetricModel = Whole with { Domains = domains, Constraints = kept, Implied = [], Objective = null };
        if (spoilers.Length > 0) SymmetricModel = Widening.Apply(SymmetricModel, spoiled);
    }

    /// <summary>That of the whole model.</summary>
    public ModelIndex Index { get; }

    public Model Whole => Index.Model;

    /// <summary>It numbers variables as the whole does. Those that the rest defines are fixed to zero.</summary>
    public Model SymmetricModel { get; }

    public Constraint[] Rest { get; }

    public int SpoilerCount { get; }

    /// <summary>The variables of the symmetric part that the rest reads.</summary>
    public int[] Exposed { get; }

    /// <summary>How the rest defines a variable, or null if it does not.</summary>
    public Definition? DefinitionOf(int variable) => definitionOf.GetValueOrDefault(variable);

    /// <summary>Gives the variables without points their values, after a symmetry has moved the others.</summary>
    public void Complete(SymmetryGroup group, long[] values)
    {
        Definition.Evaluate(group.Links, values);
        Definition.Evaluate(definitions, values);
    }

    public bool IsSolution(long[] values) => SolutionChecker.FindViolation(Whole, values) is null;

    /// <summary>Moves to the rest each constraint that defines a variable which only the rest reads.</summary>
    private Definition[] PeelDefinitions(ModelIndex index, bool[] isRest, HashSet<int> spoiled)
    {
        int cost = Whole.Objective?.Cost.Variable ?? 0;
        HashSet<int> decisions = [.. Whole.Shown, .. Whole.Search.Variables()];
        decisions.Remove(cost);
        int[] uses = new int[Whole.Domains.Length];
        for (int constraint = 0; constraint < isRest.Length; constraint++)
        {
            if (isRest[constraint]) continue;
            foreach (int variable in index.ScopeOf(constraint)) uses[variable]++;
        }

        Stack<Definition> peeled = [];
        Queue<int> open = new([cost, .. spoiled]);
        while (open.TryDequeue(out int variable))
        {
            if (uses[variable] != 1 || decisions.Contains(variable)) continue;
            int user = index.OccurrencesOf(variable).ToArray().First(constraint => !isRest[constraint]);
            if (Definition.Of(Whole, Whole.Constraints[user], variable) is not { } definition) continue;
            peeled.Push(definition);
            isRest[user] = true;
            foreach (int input in index.ScopeOf(user))
            {
                uses[input]--;
                open.Enqueue(input);
                if (spoiled.Contains(variable)) spoiled.Add(input);
            }
        }
        return [.. peeled];
    }
}
