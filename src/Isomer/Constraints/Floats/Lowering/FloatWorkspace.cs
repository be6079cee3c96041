using System.Diagnostics;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>A sum of integers, each with a whole weight, over a divisor.</summary>
internal sealed record WholeSum(long[] Weights, Affine[] Operands, double Divisor);

/// <summary>A model while its floats are lowered. The variables keep their numbers, and new ones follow them.</summary>
internal sealed class FloatWorkspace(Model model)
{
    /// <summary>
    /// Below this, two different integers are far enough apart as floats that no rounding confuses them.
    /// </summary>
    public const double LargestWhole = 1e13;

    public List<IntSet> Domains { get; } = [.. model.Domains];

    /// <summary>The constraints of the lowered model.</summary>
    public List<Constraint> Constraints { get; } = [];

    /// <summary>
    /// The float variables that integers determine, each as a constant or as an integer over a divisor.
    /// </summary>
    public Dictionary<int, Real> Images { get; } = [];

    public List<int> NewFloats { get; } = [];

    /// <summary>Whether it is a float variable, as opposed to a constant or an integer over a divisor.</summary>
    public static bool IsContinuous(Real x) => x.IsOrdinal && !x.IsConstant;

    /// <summary>
    /// The values of an operand that put it among some floats, but for a share of their magnitudes or of a floor.
    /// </summary>
    public static IntSet ValuesWithin(Real x, IntSet ordinals, double share, double floor)
    {
        var parts = ordinals.Intervals.ToArray();
        return IntSet.Of(parts.Select(part => new Interval(-End(-part.Min.Value), End(part.Max.Value))));

        Bound End(long ordinal)
        {
            double bound = Ordinals.ValueOf(ordinal);
            bound += share * Math.Max(floor, Math.Abs(bound));
            if (x.IsOrdinal) return Ordinals.Of(bound);
            double scaled = Math.Floor(bound * x.Divisor);
            return scaled >= Limits.Value ? Bound.PlusInfinity : (long)Math.Max(scaled, -IntMath.Saturated);
        }
    }

    public Affine NewVariable(IntSet domain)
    {
        Domains.Add(domain);
        return Affine.Of(Domains.Count - 1);
    }

    public Real Resolve(Real x)
    {
        if (!x.IsOrdinal || !Images.TryGetValue(x.Operand.Variable, out var image)) return x;
        return x.Operand.Scale > 0 ? image : -image;
    }

    /// <summary>
    /// The same comparison over distinct variables, none of them negated, with its constants on the right.
    /// </summary>
    public FloatSum Resolve(FloatSum sum)
    {
        OrderedDictionary<Real, double> merged = [];
        double constant = sum.Constant;
        double largest = Math.Abs(constant);
        foreach (var term in sum.Terms)
        {
            var x = Resolve(term.Operand);
            double coefficient = term.Coefficient;
            if (x.Operand.Scale < 0) (x, coefficient) = (-x, -coefficient);
            if (!x.IsConstant)
            {
                merged[x] = Add(merged.GetValueOrDefault(x), coefficient);
                continue;
            }
            constant -= coefficient * x.Value;
            largest = Math.Max(largest, Math.Abs(coefficient * x.Value));
        }
        if (!double.IsFinite(constant))
            throw new ModelException("the constants of a sum are too large for a float", sum.Line);
        if (!merged.Values.All(IsWithinLimits))
            throw new ModelException("the magnitude of a constant factor must be 0, or from 1e-100 to 1e100", sum.Line);
        // Adding constants leaves an error in proportion to the largest, which rounding takes off again.
        double noise = Tolerances.Data * largest;
        if (constant != sum.Constant) constant = Ordinals.Simplest(constant - noise, constant + noise);
        var terms = merged.Where(term => term.Value != 0).Select(term => new FloatTerm(term.Key, term.Value));
        return sum with { Terms = [.. terms], Constant = constant };

        static bool IsWithinLimits(double weight) =>
            Math.Abs(weight) is 0 or (>= 1 / Limits.FloatFactor and <= Limits.FloatFactor);

        static double Add(double a, double b) => Math.Abs(a + b) <= Tolerances.Data * Math.Abs(a) ? 0 : a + b;
    }

    public Bound Min(Affine x) => x.MinOver(Domains[x.Variable]);

    public Bound Max(Affine x) => x.MaxOver(Domains[x.Variable]);

    public double Min(Real x)
    {
        var least = Min(x.Operand);
        return least.IsAbsent ? double.NegativeInfinity : x.ValueAt(least.Value);
    }

    public double Max(Real x) => -Min(-x);

    public double Magnitude(Real x) => Math.Max(Max(x), -Min(x));

    /// <summary>
    /// Resolved terms with whole weights, for a divisor that makes some other numbers whole too; null if there is none.
    /// </summary>
    public WholeSum? MakeWhole(FloatTerm[] terms, params double[] others)
    {
        if (Array.Exists(terms, term => term.Operand.IsOrdinal)) return null;
        double[] weights = Array.ConvertAll(terms, term => term.Coefficient / term.Operand.Divisor);
        if (Fractions.CommonDenominator(weights.Concat(others)) is not { } divisor) return null;
        if (divisor * (others.Sum(Math.Abs) + terms.Sum(MagnitudeOf)) > LargestWhole) return null;
        long[] wholeWeights = Array.ConvertAll(weights, weight => (long)Math.Round(weight * divisor));
        return new WholeSum(wholeWeights, Array.ConvertAll(terms, term => term.Operand.Operand), divisor);

        double MagnitudeOf(FloatTerm term) =>
            Math.Abs(term.Coefficient) * Math.Max(Magnitude(term.Operand), 1 / term.Operand.Divisor);
    }

    /// <summary>A new integer that equals a sum plus a constant.</summary>
    public Affine Total(WholeSum sum, long constant = 0)
    {
        var total = NewVariable(RangeOf(sum, constant));
        Constraints.Add(Linear.Of([.. sum.Weights, -1], [.. sum.Operands, total], Relation.Equal, -constant));
        return total;
    }

    private IntSet RangeOf(WholeSum sum, long constant)
    {
        Int128 min = constant;
        Int128 max = constant;
        foreach (var (weight, x) in sum.Weights.Zip(sum.Operands))
        {
            if (weight == 0) continue;
            var lowEnd = weight > 0 ? Min(x) : Max(x);
            var highEnd = weight > 0 ? Max(x) : Min(x);
            Debug.Assert(lowEnd.Fits && highEnd.Fits, "only operands of a small magnitude are made whole");
            min += Math.BigMul(weight, lowEnd.Value);
            max += Math.BigMul(weight, highEnd.Value);
        }
        return IntSet.Range(checked((long)min), checked((long)max));
    }
}
