using Isomer.Evaluation;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>Traces the cost back through the gates that only add.</summary>
internal static class CostTerms
{
    /// <summary>The other gates, each with the weight that it has in the cost.</summary>
    public static List<(int Gate, double Weight)> Of(Evaluator evaluator)
    {
        List<(int, double)> terms = [];
        double[] weights = new double[evaluator.CostOperand.Variable + 1];
        weights[^1] = evaluator.CostOperand.Scale;
        for (int gate = weights.Length - 1; gate > 0; gate--)
        {
            if (weights[gate] == 0) continue;
            bool isSum = evaluator.Gates[gate].Kind == GateKind.Sum;
            Term[] parts = isSum ? evaluator.Gates[gate].Terms : [];
            foreach (var (source, factor) in parts) weights[source] += factor * weights[gate];
            if (!isSum) terms.Add((gate, weights[gate]));
        }
        return terms;
    }
}
