using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>The model while presolve rewrites it. A constraint that has gone leaves a null.</summary>
internal sealed class Workspace(Model model)
{
    public Variables Variables { get; } = new(model.Domains);

    public List<Constraint?> Constraints { get; } = [.. model.Constraints];

    /// <summary>Variables that have left the model. Each is the constant of its sum less the terms.</summary>
    public List<(int Variable, Linear Sum)> Slacks { get; } = [];

    public void Add(Constraint constraint) => Constraints.Add(constraint);

    /// <summary>A new Boolean that is true exactly if the constraint holds.</summary>
    public Condition Reify(Reifiable constraint)
    {
        var holds = Variables.New(IntSet.Boolean).IsTrue;
        Add(constraint with { Guard = holds, IsEquivalence = true });
        return holds;
    }
}
