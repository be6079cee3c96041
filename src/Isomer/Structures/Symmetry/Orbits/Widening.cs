using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// Presolve has narrowed domains by the spoilers too, which would hide the symmetry of the other constraints. So the
/// spoilers' variables get back the values that a variable in like constraints still has. Any wider domain loses no
/// solution.
/// </summary>
internal static class Widening
{
    public static Model Apply(Model part, HashSet<int> spoiled)
    {
        // A variable with two values has become a Boolean, and only its operand tells which values those are.
        Dictionary<int, Affine> views = [];
        HashSet<int> untouchable = [];
        List<int> scope = [];
        foreach (var constraint in part.Constraints)
        {
            if (OperandsOf(constraint) is { } operands)
            {
                foreach (var operand in operands)
                    if (Math.Abs(operand.Scale) == 1) views.TryAdd(operand.Variable, operand);
                continue;
            }
            constraint.CollectVariables(scope);
            untouchable.UnionWith(scope);
        }

        IntSet[] domains = [.. part.Domains];
        long[] roles = Spoilers.RolesOfVariables(part);
        foreach (var peers in spoiled.Union(part.Shown).Where(IsCandidate).GroupBy(variable => roles[variable]))
        {
            var widest = peers.Select(ValuesOf).MaxBy(values => values.Count)!;
            foreach (int variable in peers)
            {
                if (!spoiled.Contains(variable) || !ValuesOf(variable).IsSubsetOf(widest)) continue;
                var wider = widest.Preimage(ViewOf(variable).Scale, ViewOf(variable).Offset);
                if (wider.IsBounded) domains[variable] = wider;
            }
        }
        return part with { Domains = domains };

        bool IsCandidate(int variable) =>
            domains[variable] is { IsSingleton: false, IsBounded: true }
            && !untouchable.Contains(variable)
            && roles[variable] != 0;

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
