using Isomer.Evaluation;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Arithmetic and maxima for local search.</summary>
internal static class ArithmeticGates
{
    public static void Add(Arithmetic arithmetic, EvaluatorBuilder gates)
    {
        var left = gates.Read(arithmetic.Left);
        var right = gates.Read(arithmetic.Right);
        if (arithmetic.Operation is Operation.Divide or Operation.Modulo) gates.Penalise(IsZero(right));
        if (arithmetic.Operation == Operation.Power)
        {
            var isNegative = gates.Within(new GateSum(right), -GateBuilder.Open, -1);
            gates.Require(new GateSum(IsZero(left), isNegative), -GateBuilder.Open, 1);
        }
        gates.Equate(arithmetic.Result, gates.Calculate(arithmetic.Operation, left, right));

        Affine IsZero(Affine x) => gates.Within(new GateSum(x), 0, 0);
    }

    public static void Add(Maximum maximum, EvaluatorBuilder gates) =>
        gates.Equate(maximum.Result, gates.Maximum(gates.Read(maximum.Operands)));
}
