using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// Tangent planes of the cone √(Σ weight · x² + constant) ≤ radius, as of a Euclidean distance. The cone is convex,
/// which the squares and the square root that state it do not show one by one.
/// </summary>
internal sealed class ConeEstimator((double Weight, ColumnOperand X)[] terms, double constant, ColumnOperand radius)
    : IEstimator
{
    private readonly (double Weight, ColumnOperand Operand)[] plane = new (double, ColumnOperand)[terms.Length + 1];

    public int[] Arguments => [];

    /// <summary>
    /// Adds one for each sum that keeps some squares below the square of a variable that is not negative.
    /// </summary>
    public static void AddAll(RelaxationBuilder lp)
    {
        if (lp.Model.Floats.Length == 0) return;
        Dictionary<Real, Real> roots = [];
        foreach (var function in lp.Model.Constraints.OfType<FloatFunction>())
        {
            var (operation, left, right, result) = function;
            if (operation == FloatOperation.Times && left == right) roots.TryAdd(result, left);
            if (operation == FloatOperation.Power && right is { IsConstant: true, Value: 0.5 })
                roots.TryAdd(left, result);
        }
        foreach (var sum in lp.Model.Constraints.OfType<FloatSum>())
        {
            if (!sum.IsUnconditional || !Array.TrueForAll(sum.Terms, term => roots.ContainsKey(term.Operand))) continue;
            TryAdd(sum, roots, lp);
            if (sum.Relation == FloatRelation.Equal) TryAdd(sum.Mirror(), roots, lp);
        }
    }

    /// <summary>Its planes converge without any branching, so it asks for none.</summary>
    public double ErrorAt(ReadOnlySpan<double> point) => 0;

    public Row? Separate(RelaxedProgram program)
    {
        double squares = constant;
        foreach (var (weight, x) in terms) squares += weight * Math.Pow(x.ValueIn(program.Values), 2);
        // By the Cauchy-Schwarz inequality, any normal that is no longer than 1 will do.
        double length = Math.Sqrt(squares) * (1 + Tolerances.Slack);
        for (int i = 0; i < terms.Length; i++)
        {
            double slope = terms[i].Weight * terms[i].X.ValueIn(program.Values) / length;
            plane[i] = (Math.Abs(slope) < 1 / Estimates.LargestSlope ? 0 : slope, terms[i].X);
        }
        plane[^1] = (-1, radius);
        return Estimates.IfViolated(program, plane, -constant / length, magnitude: 0);
    }

    private static void TryAdd(FloatSum sum, Dictionary<Real, Real> roots, RelaxationBuilder lp)
    {
        if (sum.Constant > 0 || Array.FindAll(sum.Terms, term => term.Coefficient < 0) is not [var outer]) return;
        var root = roots[outer.Operand];
        if (!lp.IsFloat(root.Operand.Variable) || lp.Model.Min(root.Operand) < 0) return;
        if (FunctionEstimators.Read(root, lp) is not { } radius) return;
        List<(double, ColumnOperand)> terms = [];
        foreach (var (square, coefficient) in sum.Terms.Where(term => term.Coefficient > 0))
        {
            if (FunctionEstimators.Read(roots[square], lp) is not { } x) return;
            terms.Add((coefficient / -outer.Coefficient, x));
        }
        lp.AddEstimator(new ConeEstimator([.. terms], sum.Constant / outer.Coefficient, radius));
    }
}
