using System.Globalization;

namespace Isomer.Modeling;

/// <summary>The goal of an optimisation.</summary>
/// <param name="Cost">The operand to minimise; for a maximisation, the negation of the modeller's.</param>
/// <param name="IsMaximisation">Whether the modeller's objective is the negated cost.</param>
internal sealed record Objective(Affine Cost, bool IsMaximisation = false)
{
    /// <summary>
    /// After presolve, the cost traced back through its defining sums, up to a constant and the size of its scale.
    /// </summary>
    public Term[] Terms { get; init; } = [];

    /// <summary>For a float objective, the divisor that makes the cost a <see cref="Real"/>.</summary>
    public double? Divisor { get; init; }

    public Real RealCost => new(Cost, Divisor ?? 1);

    public static Objective Of(Affine operand, bool isMaximisation) =>
        new(isMaximisation ? -operand : operand, isMaximisation);

    public static Objective Of(Real operand, bool isMaximisation) =>
        Of(operand.Operand, isMaximisation) with { Divisor = operand.Divisor };

    public ObjectiveValue ValueOfCost(long cost)
    {
        long value = IsMaximisation ? -cost : cost;
        if (Divisor is null) return new(value, value);
        return new(RealCost.IsOrdinal ? Ordinals.PlainValueOf(value) : RealCost.ValueAt(value), null);
    }

    /// <summary>Whether a value of the modeller's objective is as good as a target, if there is one.</summary>
    public bool Reaches(double value, double? target) => IsMaximisation ? value >= target : value <= target;

    /// <summary>The least cost whose real value is at least a given one.</summary>
    public long CostNotBelow(double value) => RealCost.IsOrdinal
        ? Ordinals.Of(value)
        : (long)Math.Clamp(Math.Ceiling(value * RealCost.Divisor), -Limits.Value, Limits.Value);

    /// <summary>The highest cost that is better than a given one by more than a gap.</summary>
    public long CostBelow(long cost, Gap gap = default)
    {
        double value = RealCost.ValueAt(cost);
        double distance = Math.Max(gap.Absolute, gap.Relative * Math.Abs(value));
        if (RealCost.IsOrdinal)
        {
            distance = Math.Max(distance, Tolerances.Of(Tolerances.Gap, value));
            return Math.Min(cost - 1, Ordinals.Of(value - distance));
        }
        return Math.Max(-IntMath.Saturated, cost - 1 - (long)Math.Min(distance * RealCost.Divisor, Limits.Value));
    }
}

/// <summary>
/// A distance from the optimum that is good enough: an absolute one, or a share of the objective up to 1.
/// </summary>
internal readonly record struct Gap(double Absolute, double Relative);

/// <summary>A value of the modeller's objective.</summary>
/// <param name="Float">The value, or the nearest float to it.</param>
/// <param name="Integer">The exact value, if the objective is an integer.</param>
internal readonly record struct ObjectiveValue(double Float, long? Integer)
{
    public override string ToString() => Integer?.ToString(CultureInfo.InvariantCulture) ?? Ordinals.Format(Float);
}
