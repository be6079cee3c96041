using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// Presolve has narrowed domains by the spoilers too, which would hide the symmetry of the other constraints. So the spoilers'
/// variables get back the values that a variable in like constraints still has. Any wider domain leaves a relaxation.
/// </summary>
internal static class Widening
{
    public static Model Apply(Model relaxation, HashSet<int> spoiled)
    {
        // A variable with two values has become a Boolean, and only its operand tells which values those are.
        Dictionary<int, Affine> views = [];
        HashSet<int> untouchable = [];
        List<int> scope = [];
        foreach (var constraint in relaxation.Constraints)
        {
            if (OperandsOf(constraint) is { } operands)
            {
                foreach (var operand in operands.Where(operand => Math.Abs(operand.Scale) == 1)) views.TryAdd(operand.Variable, operand);
                continue;
            }
            constraint.CollectVariables(scope);
            untouchable.UnionWith(scope);
        }

        IntSet[] domains = [.. relaxation.Domains];
        long[] roles = Spoilers.RolesOfVariables(relaxation);
        var candidates = spoiled.Union(relaxation.Shown).Where(variable => domains[variable] is { IsSingleton: false, IsBounded: true });
        foreach (var peers in candidates.Except(untouchable).Where(variable => roles[variable] != 0).GroupBy(variable => roles[variable]))
        {
            var widest = peers.Select(ValuesOf).MaxBy(values => values.Count)!;
            foreach (int variable in peers.Where(variable => spoiled.Contains(variable) && ValuesOf(variable).IsSubsetOf(widest)))
                if (widest.Preimage(ViewOf(variable).Scale, ViewOf(variable).Offset) is { IsBounded: true } wider)
                    domains[variable] = wider;
        }
        return relaxation with { Domains = domains };

        Affine ViewOf(int variable) => views.GetValueOrDefault(variable, Affine.Of(variable));

        IntSet ValuesOf(int variable) =>
            domains[variable].Preimage(ViewOf(variable).Scale, -ViewOf(variable).Scale * ViewOf(variable).Offset);
    }

    /// <summary>Null for a constraint whose propagator counts on the domains that presolve has left.</summary>
    private static Affine[]? OperandsOf(Constraint constraint) => constraint switch
    {
        AllDifferent distinct => distinct.Operands,
        Cardinality cardinality => cardinality.Operands,
        Maximum maximum => maximum.Operands,
        Arithmetic { Operation: Operation.Times } product => [product.Left, product.Right],
        Linear or Clause => [],
        _ => null,
    };
}
