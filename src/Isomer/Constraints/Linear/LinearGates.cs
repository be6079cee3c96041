using Isomer.Evaluation;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Sums for local search. The violation is the distance from the constant.</summary>
internal static class LinearGates
{
    public static void Add(Linear linear, EvaluatorBuilder gates)
    {
        bool isEquation = DefinitionGraph.IsEquation(linear);
        var output = isEquation ? Array.Find(linear.Terms, term => gates.Defines(term.Variable)) : default;
        if (output.Variable != 0 && Math.Abs(output.Coefficient) <= int.MaxValue)
        {
            var rest = Excess(output.Coefficient < 0 ? linear : linear.Mirror(), output.Variable, gates);
            gates.Equate(new Affine(output.Variable, (int)Math.Abs(output.Coefficient), 0), gates.Total(rest));
            return;
        }
        var excess = Excess(linear, 0, gates);
        if (linear.Relation == Relation.NotEqual) gates.Constrain(linear, GateBuilder.Not(gates.Within(excess, 0, 0)));
        else gates.Constrain(linear, excess, linear.Relation == Relation.Equal ? 0 : -GateBuilder.Open, 0);
    }

    /// <summary>The terms, but for that of one variable, less the constant.</summary>
    public static GateSum Excess(Linear linear, int leftOut, EvaluatorBuilder gates)
    {
        var sum = new GateSum(Affine.Constant(checked((long)-linear.Constant)));
        foreach (var (variable, coefficient) in linear.Terms)
            if (variable != leftOut) sum.Add(coefficient, gates.Read(Affine.Of(variable)));
        return sum;
    }
}
