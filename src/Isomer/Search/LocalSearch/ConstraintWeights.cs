using Isomer.Evaluation;

namespace Isomer.Search;

/// <summary>
/// The weights of the violations. A constraint gains weight while it stays violated, so that search leaves the places
/// where it cannot be repaired, and the others lose in proportion.
/// </summary>
internal sealed class ConstraintWeights
{
    // No weight falls below this part of the highest, beside their units, or its constraint would be forgotten.
    private const double LeastPart = 1e-4, RescalingPoint = 1e3;

    private readonly double[] weights;

    // One over the size of a typical step of each violation.
    private readonly double[] units;
    private double increment = 1;

    public ConstraintWeights(Evaluator evaluator)
    {
        weights = evaluator.Weights;
        units = Array.ConvertAll(evaluator.Penalties, penalty => UnitOf(evaluator.Gates[penalty], evaluator.Gates));
        Reset();
    }

    public long Work { get; private set; }

    public void Reset()
    {
        units.CopyTo(weights, 0);
        increment = 1;
    }

    /// <summary>Adds to a weight. Each increment is larger than the last, so that old ones fade.</summary>
    public void Bump(int penalty, double growth)
    {
        weights[penalty] += increment * units[penalty];
        increment *= growth;
        if (increment > RescalingPoint) Rescale();
    }

    /// <summary>Multiplies a weight, and returns the factor by which all were then divided to stay in range.</summary>
    public double Multiply(int penalty, double factor)
    {
        weights[penalty] *= factor;
        return weights[penalty] > RescalingPoint * units[penalty] ? Rescale() : 1;
    }

    private static double UnitOf(Gate penalty, Gate[] gates)
    {
        double logarithms = 0;
        foreach (var (source, factor) in penalty.Terms)
        {
            var gate = gates[source];
            double span = gate.Kind == GateKind.Measure ? 1 : Math.Max(1, gate.Max - gate.Min);
            logarithms += Math.Log(Math.Abs((double)factor) * Math.Sqrt(span));
        }
        return Math.Exp(-logarithms / Math.Max(1, penalty.Terms.Length));
    }

    private double Rescale()
    {
        for (int i = 0; i < weights.Length; i++)
            weights[i] = Math.Max(weights[i] / RescalingPoint, LeastPart * units[i]);
        increment = Math.Max(1, increment / RescalingPoint);
        Work += weights.Length / 4;
        return RescalingPoint;
    }
}
