using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// Raises the lower bound of x to where Σ coefficient · x^k ≤ 0 may first hold, by Taylor expansions at that bound. It
/// adds to the constraints that state the polynomial, whose intervals are far too wide where its terms cancel.
/// </summary>
internal sealed class PolynomialAtMost : Propagator
{
    private const int MostSteps = 200;

    // The share of its magnitude by which a coefficient of an expansion may be off.
    private const double Error = 2 * Tolerances.Data;

    private readonly RealView x;
    private readonly double[] coefficients, taylor, magnitudes;

    // From here outward the highest term outweighs all the others (after Cauchy).
    private readonly double radius;

    /// <summary>Takes the coefficients by rising exponent, the last not zero.</summary>
    public PolynomialAtMost(RealView x, double[] coefficients)
    {
        this.x = x;
        this.coefficients = coefficients;
        taylor = new double[coefficients.Length];
        magnitudes = new double[coefficients.Length];
        radius = 2 * (1 + coefficients[..^1].Max(coefficient => Math.Abs(coefficient / coefficients[^1])));
    }

    private int Degree => coefficients.Length - 1;

    public override void Subscribe(Subscriptions on) => on.Min(x.View);

    public override bool Propagate(Store store)
    {
        double bound = x.Min(store);
        bool isPositiveFarLeft = coefficients[^1] > 0 == int.IsEvenInteger(Degree);
        if (isPositiveFarLeft) bound = Math.Max(bound, -radius);
        for (int step = 0; step < MostSteps && Math.Abs(bound) <= radius; step++)
        {
            store.Work += Degree * Degree;
            double next = Math.BitDecrement(bound + Reach(bound));
            if (!(next > bound)) break;
            bound = next;
        }
        if (bound > radius && coefficients[^1] > 0) bound = double.MaxValue;
        return !x.GainsBy(bound, store) || store.Infer(x.AtLeast(bound), store.MinAtom(x.View));
    }

    /// <summary>
    /// A distance from a point within which the polynomial stays positive; 0 if it may not be so there.
    /// </summary>
    private double Reach(double point)
    {
        Expand(point);
        double value = taylor[0];
        if (!(value > 0) || !Array.TrueForAll(taylor, double.IsFinite)) return 0;
        // Each falling term may use up an equal part of the value.
        int falling = taylor.Count(coefficient => coefficient < 0);
        double reach = double.PositiveInfinity;
        for (int k = 1; k <= Degree; k++)
            if (taylor[k] < 0) reach = Math.Min(reach, Math.Pow(value / (falling * -taylor[k]), 1.0 / k));
        return reach * (1 - Tolerances.Slack);
    }

    /// <summary>Horner's scheme, repeated. Each coefficient is rounded down.</summary>
    private void Expand(double point)
    {
        for (int k = 0; k <= Degree; k++)
        {
            taylor[k] = coefficients[k];
            magnitudes[k] = Math.Abs(coefficients[k]);
        }
        for (int done = 0; done <= Degree; done++)
        {
            for (int k = Degree - 1; k >= done; k--)
            {
                taylor[k] += point * taylor[k + 1];
                magnitudes[k] += Math.Abs(point) * magnitudes[k + 1];
            }
            taylor[done] -= Error * magnitudes[done];
        }
    }
}
