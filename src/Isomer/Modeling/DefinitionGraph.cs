using System.Diagnostics;

namespace Isomer.Modeling;

/// <summary>Decides which variable a constraint defines where there is a choice. Any choice is right.</summary>
internal interface IDefinitionPolicy
{
    /// <summary>Those of some variables that a constraint may define, the most fitting first.</summary>
    /// <param name="constraint">Its number.</param>
    /// <param name="candidates">Variables that are not defined yet, in the order of their mention.</param>
    IEnumerable<int> Rank(int constraint, IReadOnlyList<int> candidates);

    /// <summary>Of two variables on a cycle of definitions, whether the first makes the better decision.</summary>
    bool IsBetterDecision(int variable, int other) => false;
}

/// <summary>
/// Reads constraints of a model as definitions, each of one variable and without cycles. The variables that are left
/// are the decision variables, and their values determine all others.
/// </summary>
internal sealed class DefinitionGraph
{
    // Each attempt reads the whole constraint, so their number is bounded to keep the time linear.
    private const int MostAttemptsPerConstraint = 4;

    private readonly ModelIndex index;
    private readonly IDefinitionPolicy policy;
    private readonly Definition?[] definitions;
    private readonly int[] definingConstraints;
    private readonly bool[] isDefining;
    private readonly List<int> candidates = [];

    public DefinitionGraph(ModelIndex index, IDefinitionPolicy policy)
    {
        this.index = index;
        this.policy = policy;
        var constraints = index.Model.Constraints;
        definitions = new Definition?[index.Model.Domains.Length];
        definingConstraints = new int[definitions.Length];
        isDefining = new bool[constraints.Length];

        // Constraints with a direction of their own choose first, and equations, which go in any direction, last.
        foreach (var (variable, equation) in index.UnfoldedCost.Sums) Consider(equation, [variable]);
        for (int i = 0; i < constraints.Length; i++)
        {
            if (constraints[i] is Parity { IsUnconditional: true }) Consider(i, index.ScopeOf(i));
            else Consider(i, [OutputOf(constraints[i])]);
        }
        for (int i = 0; i < constraints.Length; i++)
            if (constraints[i] is Table) Consider(i, index.ScopeOf(i));
        for (int i = 0; i < constraints.Length; i++)
            if (IsEquation(constraints[i])) Consider(i, index.ScopeOf(i));
        Order = SortTopologically();
    }

    /// <summary>All definitions, each after those of its inputs.</summary>
    public Definition[] Order { get; }

    public static bool IsEquation(Constraint constraint) =>
        constraint is Linear { Relation: Relation.Equal, IsUnconditional: true };

    /// <summary>The variable that a constraint computes by its form alone, or 0.</summary>
    public static int OutputOf(Constraint constraint) => constraint switch
    {
        Reifiable { IsEquivalence: true } reified => reified.Guard.Variable,
        Arithmetic arithmetic => arithmetic.Result.Variable,
        _ => Definition.ResultOf(constraint)?.Variable ?? 0,
    };

    public bool IsDefined(int variable) => definitions[variable] is not null;

    /// <summary>Null for a decision variable.</summary>
    public Definition? DefinitionOf(int variable) => definitions[variable];

    /// <summary>Whether a constraint serves as a definition.</summary>
    public bool IsDefining(int constraint) => isDefining[constraint];

    private void Consider(int constraint, ReadOnlySpan<int> outputs)
    {
        if (isDefining[constraint]) return;
        candidates.Clear();
        foreach (int variable in outputs)
            if (variable != 0 && !IsDefined(variable)) candidates.Add(variable);
        if (candidates.Count == 0) return;
        foreach (int variable in policy.Rank(constraint, candidates).Take(MostAttemptsPerConstraint))
        {
            definitions[variable] = Definition.Of(index.Model, index.Model.Constraints[constraint], variable);
            if (!IsDefined(variable)) continue;
            definingConstraints[variable] = constraint;
            isDefining[constraint] = true;
            return;
        }
    }

    /// <summary>A depth-first search, which gives up the definition at one end of each back edge.</summary>
    private Definition[] SortTopologically()
    {
        List<Definition> order = [];
        bool[] isEntered = new bool[definitions.Length];
        bool[] isPlaced = new bool[definitions.Length];
        Stack<(int Variable, int NextInput)> path = [];
        for (int start = 1; start < definitions.Length; start++)
        {
            if (!isEntered[start]) path.Push((start, 0));
            while (path.TryPop(out var step))
            {
                var (variable, next) = step;
                isEntered[variable] = true;
                int[] inputs = definitions[variable]?.Inputs ?? [];
                while (next < inputs.Length && (isPlaced[inputs[next]] || !IsDefined(inputs[next]))) next++;
                if (next >= inputs.Length)
                {
                    isPlaced[variable] = true;
                    if (definitions[variable] is { } definition) order.Add(definition);
                    continue;
                }
                int input = inputs[next];
                path.Push((variable, next));
                if (isEntered[input]) GiveUp(policy.IsBetterDecision(input, variable) ? input : variable);
                else path.Push((input, 0));
            }
        }
        return [.. order];
    }

    private void GiveUp(int variable)
    {
        Debug.Assert(IsDefined(variable));
        definitions[variable] = null;
        isDefining[definingConstraints[variable]] = false;
    }
}
