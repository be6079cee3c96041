using Isomer.Evaluation;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Products, powers and maxima for local search.</summary>
internal static class ArithmeticGates
{
    public static void Add(Arithmetic arithmetic, EvaluatorBuilder gates)
    {
        var left = gates.Read(arithmetic.Left);
        var right = gates.Read(arithmetic.Right);
        if (arithmetic.Operation == Operation.Power)
        {
            var isNegative = gates.Within(new GateSum(right), -GateBuilder.Open, -1);
            var isZero = gates.Within(new GateSum(left), 0, 0);
            gates.Require(new GateSum(isZero, isNegative), -GateBuilder.Open, 1);
        }
        gates.Equate(arithmetic.Result, gates.Calculate(arithmetic.Operation, left, right));
    }

    public static void Add(Maximum maximum, EvaluatorBuilder gates) =>
        gates.Equate(maximum.Result, gates.Maximum(gates.Read(maximum.Operands)));
}
