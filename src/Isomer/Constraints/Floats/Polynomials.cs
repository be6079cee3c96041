using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Finds the sums whose terms are all powers of one float, and posts them as polynomials too.</summary>
internal sealed class Polynomials(Kernel kernel, Encoding encoding)
{
    private const int HighestDegree = 20;

    private readonly Dictionary<int, Monomial> monomials = [];

    public void Post(Model model)
    {
        if (!Array.Exists(model.Constraints, constraint => constraint is FloatFunction)) return;
        var sums = model.Constraints.OfType<FloatSum>().Where(sum => sum.IsUnconditional);
        foreach (var sum in sums) NoteMultiple(sum);
        foreach (var function in model.Constraints.OfType<FloatFunction>()) NotePower(function);
        foreach (var sum in sums) Post(sum);
    }

    private static bool IsPlainFloat(Real x) =>
        FloatWorkspace.IsContinuous(x) && x.Operand is { Scale: 1 or -1, Offset: 0 };

    private Monomial Of(Real x, double factor = 1)
    {
        var monomial = monomials.GetValueOrDefault(x.Operand.Variable, new(1, x.Operand.Variable, 1));
        return monomial with { Coefficient = factor * x.Operand.Scale * monomial.Coefficient };
    }

    private void Note(Real x, Monomial monomial) =>
        monomials.TryAdd(x.Operand.Variable, monomial with { Coefficient = x.Operand.Scale * monomial.Coefficient });

    private void NoteMultiple(FloatSum sum)
    {
        if (sum is not { Relation: FloatRelation.Equal, Constant: 0, Terms: [var x, var y] }) return;
        if (x.Operand.Operand.Variable < y.Operand.Operand.Variable) (x, y) = (y, x);
        if (IsPlainFloat(x.Operand) && IsPlainFloat(y.Operand))
            Note(x.Operand, Of(y.Operand, -y.Coefficient / x.Coefficient));
    }

    private void NotePower(FloatFunction function)
    {
        var (operation, left, right, result) = function;
        if (!IsPlainFloat(left) || !IsPlainFloat(result)) return;
        var (coefficient, variable, exponent) = Of(left);
        if (operation == FloatOperation.Times && IsPlainFloat(right) && Of(right).Variable == variable)
            Note(result, new(coefficient * Of(right).Coefficient, variable, exponent + Of(right).Exponent));
        bool isWhole = right is { IsConstant: true, Value: >= 2 } && double.IsInteger(right.Value);
        if (operation == FloatOperation.Power && isWhole)
            Note(result, new(Math.Pow(coefficient, right.Value), variable, exponent * right.Value));
    }

    private void Post(FloatSum sum)
    {
        if (sum.Terms.Length < 2 || !Array.TrueForAll(sum.Terms, term => IsPlainFloat(term.Operand))) return;
        var parts = Array.ConvertAll(sum.Terms, term => Of(term.Operand, term.Coefficient));
        // Terms of one degree might cancel, which would leave an error beyond the one that is allowed for.
        bool isPolynomial = parts.DistinctBy(part => part.Exponent).Count() == parts.Length && parts.All(part =>
            part.Variable == parts[0].Variable && part.Exponent <= HighestDegree && double.IsNormal(part.Coefficient));
        if (!isPolynomial) return;
        double[] coefficients = new double[(int)parts.Max(part => part.Exponent) + 1];
        coefficients[0] = -sum.Constant;
        foreach (var part in parts) coefficients[(int)part.Exponent] = part.Coefficient;
        var x = new RealView(encoding.View(parts[0].Variable));
        PostAtMost(x, coefficients);
        if (sum.Relation == FloatRelation.Equal)
            PostAtMost(x, Array.ConvertAll(coefficients, coefficient => -coefficient));
    }

    private void PostAtMost(RealView x, double[] coefficients)
    {
        kernel.Add(new PolynomialAtMost(x, coefficients));
        double[] mirrored = [.. coefficients.Select((value, k) => int.IsOddInteger(k) ? -value : value)];
        kernel.Add(new PolynomialAtMost(-x, mirrored));
    }

    private readonly record struct Monomial(double Coefficient, int Variable, double Exponent);
}
