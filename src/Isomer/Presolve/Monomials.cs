using Isomer.Constraints;
using Isomer.Modeling;

namespace Isomer.Presolve;

/// <summary>Coefficient · Base^Exponent.</summary>
internal readonly record struct Monomial(long Coefficient, Affine Base, long Exponent);

/// <summary>
/// Restates as powers the products that flattening makes of 3 · x · x · x, whose factors would otherwise count as
/// independent.
/// </summary>
internal sealed class Monomials(Workspace workspace)
{
    private const long LargestCoefficient = 1 << 30, LargestExponent = 64;

    private readonly Variables variables = workspace.Variables;
    private readonly Dictionary<int, Monomial> powers = [];
    private readonly Dictionary<int, Term> multiples = [];

    public void Apply()
    {
        if (!workspace.Constraints.Exists(constraint => constraint is Arithmetic)) return;
        foreach (var linear in workspace.Constraints.OfType<Linear>()) NoteMultiple(linear);
        // Each product is restated by the earlier ones alone, so that no two can vouch for each other.
        for (int index = 0, count = workspace.Constraints.Count; index < count; index++)
            if (workspace.Constraints[index] is Arithmetic arithmetic) Restate(index, arithmetic);
        if (powers.Count > 0) new LeadingPowers(workspace, this).Apply();
    }

    /// <summary>An operand that is no view, as a monomial. At the least it is its own first power.</summary>
    public Monomial Of(Affine x)
    {
        if (x.Offset != 0) return new(1, x, 1);
        var (variable, coefficient) = new Term(x.Variable, x.Scale);
        if (!powers.ContainsKey(variable) && multiples.TryGetValue(variable, out var multiple))
        {
            variable = multiple.Variable;
            coefficient *= multiple.Coefficient;
        }
        var power = powers.GetValueOrDefault(variable, new(1, Affine.Of(variable), 1));
        coefficient = IntMath.SaturatingProduct(coefficient, power.Coefficient);
        return Math.Abs(coefficient) <= LargestCoefficient ? power with { Coefficient = coefficient } : new(1, x, 1);
    }

    /// <summary>A new variable for a power. Presolve merges it with any that is there already.</summary>
    public Affine NewPower(Affine x, long exponent)
    {
        var power = variables.New(IntSet.All);
        workspace.Add(new Arithmetic(Operation.Power, x, Affine.Constant(exponent), power));
        return power;
    }

    private void NoteMultiple(Linear linear)
    {
        if (linear is not { Relation: Relation.Equal, IsUnconditional: true, Terms: [var x, var y] }) return;
        if (Math.Abs(x.Coefficient) != 1) (x, y) = (y, x);
        if (linear.Constant != 0 || Math.Abs(x.Coefficient) != 1) return;
        if (Math.Abs(y.Coefficient) > LargestCoefficient) return;
        multiples.TryAdd(x.Variable, new Term(y.Variable, -x.Coefficient * y.Coefficient));
    }

    private void Restate(int index, Arithmetic arithmetic)
    {
        var x = variables.Resolve(arithmetic.Left);
        var y = variables.Resolve(arithmetic.Right);
        var z = variables.Resolve(arithmetic.Result);
        if (x.IsConstant) return;
        if (arithmetic.Operation == Operation.Power)
        {
            if (y is { IsConstant: true, Offset: >= 2 and <= LargestExponent }) Note(z, new(1, x, y.Offset));
            return;
        }
        var left = Of(x);
        var right = Of(y);
        var product = new Monomial(left.Coefficient * right.Coefficient, left.Base, left.Exponent + right.Exponent);
        if (arithmetic.Operation != Operation.Times || y.IsConstant || left.Base != right.Base) return;
        if (Math.Abs(product.Coefficient) > LargestCoefficient || product.Exponent > LargestExponent) return;
        Note(z, product);
        if (x == y && product.Exponent == 2) return;
        workspace.Constraints[index] = null;
        var power = NewPower(product.Base, product.Exponent);
        workspace.Add(Linear.Of([product.Coefficient, -1], [power, z], Relation.Equal, 0).MarkedLike(arithmetic));
    }

    private void Note(Affine result, Monomial monomial)
    {
        if (result.IsConstant || result.Offset != 0 || monomial.Coefficient % result.Scale != 0) return;
        powers.TryAdd(result.Variable, monomial with { Coefficient = monomial.Coefficient / result.Scale });
    }
}
