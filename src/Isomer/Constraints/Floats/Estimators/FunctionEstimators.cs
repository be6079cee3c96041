using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Gives a function on floats its estimator in the linear relaxation.</summary>
internal static class FunctionEstimators
{
    // Tangents at these points keep the first relaxation of an unbounded square from being unbounded itself.
    private static readonly double[] FirstTangents = [-1e4, -1e2, 0, 1e2, 1e4];

    public static void Add(FloatFunction function, RelaxationBuilder lp)
    {
        var (operation, left, right, result) = function;
        if (function.IsEnclosed || !Array.Exists([left, right, result], x => lp.IsFloat(x.Operand.Variable))) return;
        if (Read(left, lp) is not { } x || Read(right, lp) is not { } y || Read(result, lp) is not { } z) return;
        IEstimator? estimator = operation switch
        {
            FloatOperation.Times when left == right => Along(Curve.Power(2), x, z),
            FloatOperation.Times when result.IsConstant && result.Value != 0 =>
                Along(Curve.Power(-1, result.Value), y, x),
            FloatOperation.Times => new ProductEstimator(x, y, z),
            FloatOperation.Power when right.IsConstant => Along(Curve.Power(right.Value), x, z),
            FloatOperation.Power when left.IsConstant && left.Value > 0 => Along(Curve.Exponential(left.Value), y, z),
            FloatOperation.Power => null,
            _ => Along(Curve.Of(operation), x, z),
        };
        if (estimator is not null) lp.AddEstimator(estimator);
        if (operation == FloatOperation.Times && left == right && x.Column >= 0) AddFirstTangents(function, x, lp);
    }

    private static CurveEstimator? Along(Curve curve, ColumnOperand argument, ColumnOperand value) =>
        argument.Column < 0 ? null : new CurveEstimator(curve, argument, value);

    private static void AddFirstTangents(FloatFunction square, ColumnOperand x, RelaxationBuilder lp)
    {
        if (double.IsFinite(lp[x.Column].Upper - lp[x.Column].Lower)) return;
        foreach (double point in FirstTangents)
        {
            var excess = lp.Sum().Inexact().Plus(square.Left, 2 * point).Plus(square.Result, -1);
            lp.AtMost(excess, point * point, RowKind.Lazy);
        }
    }

    /// <summary>Null for a float that presolve has made a view of an integer, as ordinals do not add up.</summary>
    public static ColumnOperand? Read(Real x, RelaxationBuilder lp)
    {
        if (x.IsConstant) return new(-1, 0, x.Value);
        var (variable, scale, offset) = x.Operand;
        if (x.IsOrdinal != lp.IsFloat(variable)) return null;
        if (x.IsOrdinal)
            return Math.Abs(scale) == 1 && offset == 0 ? new(lp.Keep(lp.ColumnOf(variable)), scale, 0) : null;
        var whole = lp.Read(x.Operand);
        return whole with { Scale = whole.Scale / x.Divisor, Offset = whole.Offset / x.Divisor };
    }
}
