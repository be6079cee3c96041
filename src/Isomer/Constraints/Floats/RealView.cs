using System.Runtime.CompilerServices;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>A <see cref="Real"/> in the kernel.</summary>
internal readonly record struct RealView(View View, double Divisor = 0)
{
    // Smaller gains are not worth a bound change: cycles of constraints would make them for ever.
    private const double LeastGain = 1.0 / 256;
    private const long MostValuesTakenSingly = 1 << 20;

    public bool IsOrdinal => Divisor == 0;

    public static RealView operator -(RealView x) => x with { View = -x.View };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ValueAt(long viewValue) => IsOrdinal ? Ordinals.ValueOf(viewValue) : viewValue / Divisor;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Min(Store store) => ValueAt(store.Min(View));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Max(Store store) => ValueAt(store.Max(View));

    /// <summary>The value at a bound of the view's variable. A narrowed one has no bound at the root.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ValueAtBound(long bound) => bound == Store.NoRootMin
        ? double.NegativeInfinity
        : ValueAt((bound * View.Scale) + View.Offset);

    public Atom AtLeast(double bound)
    {
        if (IsOrdinal) return View.AtLeast(Ordinals.Of(bound));
        return View.AtLeast((long)Math.Clamp(Math.Ceiling(bound * Divisor), -IntMath.Saturated, IntMath.Saturated));
    }

    /// <summary>The least lower bound that is worth setting.</summary>
    public double NextUsefulMin(Store store)
    {
        double min = Min(store);
        bool isFine = IsOrdinal || store.Max(View.Var) - store.Min(View.Var) > MostValuesTakenSingly;
        return isFine ? min + (LeastGain * Math.Min(Max(store) - min, Math.Abs(min))) : min;
    }

    /// <summary>
    /// Whether a lower bound, which may be no number, raises the present one by enough or causes a conflict.
    /// </summary>
    public bool GainsBy(double bound, Store store) => bound > NextUsefulMin(store) && !store.Holds(AtLeast(bound));
}

/// <summary>A term of a sum, with a positive weight.</summary>
internal readonly record struct WeightedReal(RealView Operand, double Weight)
{
    public static WeightedReal Of(RealView operand, double coefficient) =>
        new(coefficient > 0 ? operand : -operand, Math.Abs(coefficient));
}
