using Isomer.Constraints;
using Isomer.Evaluation;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Collects how variables follow from others, and then adds the gates for them in topological order. Every constraint
/// that no derivation has made true becomes a violation, so a poor plan costs speed and never a wrong solution.
/// </summary>
internal sealed class DerivationPlan(ModelIndex index)
{
    private readonly Derivation?[] derivations = new Derivation?[index.Model.Domains.Length];
    private readonly bool[] isCovered = new bool[index.Model.Constraints.Length];
    private readonly List<Action> completions = [];

    public ModelIndex Index => index;

    public Model Model => index.Model;

    public EvaluatorBuilder Gates { get; } = new(index.Model);

    /// <summary>Whether nothing is yet to define a variable.</summary>
    public bool IsOpen(int variable) => derivations[variable] is null && !Gates.IsBound(variable);

    /// <summary>The constraint that is to define a variable, or -1.</summary>
    public int DefinerOf(int variable) => derivations[variable]?.Constraint ?? -1;

    public bool IsCovered(int constraint) => isCovered[constraint];

    /// <summary>Notes that the gates or the moves make a constraint true.</summary>
    public void Cover(int constraint) => isCovered[constraint] = true;

    /// <summary>Lets a constraint define some of its variables from the others.</summary>
    public void Define(int constraint, params int[] outputs)
    {
        int[] inputs = [.. index.ScopeOf(constraint).ToArray().Where(variable => !outputs.Contains(variable))];
        var derivation = new Derivation(inputs, () => Add(constraint, outputs), constraint);
        foreach (int output in outputs) derivations[output] = derivation;
    }

    /// <summary>Lets a function give the value of an operand, once the inputs have theirs.</summary>
    /// <param name="operand">Has a scale of 1 or -1.</param>
    /// <param name="inputs">The variables that the function reads.</param>
    /// <param name="value">Makes the gates.</param>
    /// <param name="covered">The constraints that hold if the operand has that value.</param>
    public void Derive(Affine operand, int[] inputs, Func<Affine> value, params int[] covered)
    {
        derivations[operand.Variable] = new Derivation(inputs, Emit, -1);

        void Emit()
        {
            var result = value();
            if (Gates.IsBound(operand.Variable)) return;
            Gates.Outputs = [operand.Variable];
            Gates.Equate(operand, result);
            foreach (int constraint in covered) Cover(constraint);
        }
    }

    /// <summary>An element whose entries are read after all derivations, so that they may depend on it.</summary>
    public Affine ElementAhead(Affine position, long low, long high, Func<Affine[]> entries)
    {
        var element = Gates.ElementAhead(position, low, high);
        completions.Add(() => Gates.Complete(element, entries()));
        return element;
    }

    public Evaluator Build(CancellationToken cancellation)
    {
        EmitInOrder(cancellation);
        foreach (var complete in completions) complete();
        for (int constraint = 0; constraint < isCovered.Length; constraint++)
        {
            cancellation.ThrowIfCancellationRequested();
            Add(constraint, []);
        }
        return Gates.Build();
    }

    private void Add(int constraint, int[] outputs)
    {
        if (isCovered[constraint]) return;
        isCovered[constraint] = true;
        Gates.Outputs = outputs;
        Families.Of(Model.Constraints[constraint]).Evaluate(Model.Constraints[constraint], Gates);
    }

    /// <summary>A depth-first search. On a cycle one variable is read too early, which makes it an input.</summary>
    private void EmitInOrder(CancellationToken cancellation)
    {
        bool[] isEntered = new bool[derivations.Length];
        Stack<(int Variable, int NextInput)> path = [];
        for (int start = 1; start < derivations.Length; start++)
        {
            Enter(start);
            while (path.TryPop(out var step))
            {
                var derivation = derivations[step.Variable]!;
                if (step.NextInput == derivation.Inputs.Length)
                {
                    cancellation.ThrowIfCancellationRequested();
                    derivation.Emit();
                    continue;
                }
                path.Push((step.Variable, step.NextInput + 1));
                Enter(derivation.Inputs[step.NextInput]);
            }
        }

        void Enter(int variable)
        {
            if (isEntered[variable] || derivations[variable] is null) return;
            isEntered[variable] = true;
            path.Push((variable, 0));
        }
    }

    private sealed record Derivation(int[] Inputs, Action Emit, int Constraint);
}
