using Isomer.Modeling;

namespace Isomer.Presolve;

/// <summary>The model while presolve rewrites it. A constraint that has gone leaves a null.</summary>
internal sealed class Workspace(Model model)
{
    public Variables Variables { get; } = new(model.Domains);

    public List<Constraint?> Constraints { get; } = [.. model.Constraints];

    public void Add(Constraint constraint) => Constraints.Add(constraint);

    /// <summary>A new Boolean that is true exactly if the constraint holds.</summary>
    public Condition Reify(Reifiable constraint)
    {
        var holds = Variables.New(IntSet.Boolean).IsTrue;
        Add(constraint with { Guard = holds, IsEquivalence = true });
        return holds;
    }
}
