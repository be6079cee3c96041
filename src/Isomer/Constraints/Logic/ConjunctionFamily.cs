using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Conjunctions become clauses.</summary>
internal sealed class ConjunctionFamily : LoweredFamily<Conjunction>
{
    protected override Constraint? Simplify(Conjunction conjunction, Workspace workspace)
    {
        var guard = conjunction.Guard;
        if (conjunction.IsEquivalence && !conjunction.IsUnconditional)
            return new Clause(LogicRules.Negate(conjunction.Conditions)) { Guard = !guard, IsEquivalence = true };
        foreach (var condition in conjunction.Conditions) workspace.Add(new Clause(!guard, condition));
        return null;
    }
}
