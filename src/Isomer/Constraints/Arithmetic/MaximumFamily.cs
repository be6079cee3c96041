using Isomer.Evaluation;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Maxima, and with them minima and absolute values.</summary>
internal sealed class MaximumFamily : Family<Maximum>
{
    protected override Constraint? Simplify(Maximum maximum, Workspace workspace)
    {
        var variables = workspace.Variables;
        var result = variables.Resolve(maximum.Result);
        var operands = variables.Resolve(maximum.Operands);
        if (operands.Length == 0) return new Clause();
        bool isAbsoluteValue = operands is [var x, var y] && x == -y;
        var floor = Bound.Max(isAbsoluteValue ? 0 : Bound.MinusInfinity, operands.Max(variables.Min));
        variables.Restrict(result, floor, operands.Max(variables.Max));
        foreach (var operand in operands) variables.Restrict(operand, Bound.MinusInfinity, variables.Max(result));
        if (isAbsoluteValue)
        {
            var largestExcluded = variables.Min(result).Shift(-1);
            variables.Restrict(operands[0], IntSet.Range(-largestExcluded, largestExcluded).Complement());
        }

        operands = [.. operands.Where(operand => variables.Max(operand) >= variables.Min(result)).Distinct()];
        if (operands.Length == 0) return new Clause();
        if (operands.Length == 1) return Linear.Difference(operands[0], result, Relation.Equal);
        if (!IsDisjunction(variables, operands, result, floor)) return new Maximum(operands, result);
        long top = variables.Max(result).Value;
        var reachTop = Array.ConvertAll(operands, operand => operand.AtLeast(top));
        return new Clause(reachTop) { Guard = result.AtLeast(top), IsEquivalence = true };
    }

    protected override void Evaluate(Maximum maximum, EvaluatorBuilder gates) => ArithmeticGates.Add(maximum, gates);

    protected override void Relax(Maximum maximum, RelaxationBuilder lp) => ArithmeticRows.Add(maximum, lp);

    protected override void Post(Maximum maximum, Poster poster)
    {
        var operands = poster.Encoding.Views(maximum.Operands);
        var result = poster.Encoding.View(maximum.Result);
        foreach (var operand in operands) poster.Linears.PostAtMost([(operand, 1), (result, -1)], 0);
        poster.Kernel.Add(new MaximumSupport(operands, result));
    }

    protected override int? HashBody(Maximum maximum) => Sequences.Hash(maximum.Operands);

    protected override bool HaveSameBody(Maximum first, Maximum second) =>
        Sequences.AreEqual(first.Operands, second.Operands);

    protected override Affine? ResultOf(Maximum maximum) => maximum.Result;

    /// <summary>Whether the result only tells if a two-valued operand gets one above a floor that is reached.</summary>
    private static bool IsDisjunction(Variables variables, Affine[] operands, Affine result, Bound floor)
    {
        var top = variables.Max(result);
        if (variables.Size(result) != 2 || floor != variables.Min(result) || top != floor.Shift(1)) return false;
        return Array.TrueForAll(operands, operand => variables.Max(operand) <= top && variables.Size(operand) <= 2);
    }
}
