using Isomer.Evaluation;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Counts for local search: a sum for each value, of which a change touches two.</summary>
internal static class CardinalityGates
{
    public static void Add(Cardinality cardinality, EvaluatorBuilder gates)
    {
        foreach (var (value, count) in cardinality.Values.Zip(cardinality.Counts))
        {
            var takers = Array.ConvertAll(cardinality.Operands, operand => gates.Read(operand.EqualTo(value)));
            gates.Equate(count, gates.Total(new GateSum(takers)));
        }
    }
}
