using System.Diagnostics;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Enforces x^exponent = z on bounds, by powers and roots, for a constant exponent of 2 or more.</summary>
internal sealed class FixedPower(View x, long exponent, View z, TinySteps tinySteps) : Propagator
{
    public override Priority Priority => Priority.Fast;

    public override void Subscribe(Subscriptions on)
    {
        on.Bounds(x);
        on.Bounds(z);
    }

    public override bool Propagate(Store store)
    {
        store.Work += 4;
        if (long.IsOddInteger(exponent)) return PropagateRising(store, x, z) && PropagateRising(store, -x, -z);
        return store.Infer(z.AtLeast(0))
            && PropagateLargestMagnitude(store)
            && PropagateLeastMagnitude(store, x)
            && PropagateLeastMagnitude(store, -x);
    }

    private bool PropagateRising(Store store, View root, View power)
    {
        long least = PowerOf(store.Min(root));
        long floor = store.Min(power);
        if (least >= floor) return store.Infer(power.AtLeast(least), store.MinAtom(root));
        long bound = floor > 0 ? RootOf(floor - 1) + 1 : -RootOf(-floor);
        return !tinySteps.Allows(root, bound)
            || store.Infer(root.AtLeast(bound), power.AtLeast(PowerOf(bound - 1) + 1));
    }

    private bool PropagateLargestMagnitude(Store store)
    {
        long magnitude = Math.Max(store.Max(x), -store.Min(x));
        long most = PowerOf(magnitude);
        if (most <= store.Max(z)) return store.Infer(z.AtMost(most), x.AtMost(magnitude), x.AtLeast(-magnitude));
        long root = RootOf(store.Max(z));
        var ceiling = z.AtMost(PowerOf(root + 1) - 1);
        foreach (var side in (ReadOnlySpan<View>)[x, -x])
        {
            bool isDue = store.Min(side) < -root && tinySteps.Allows(side, -root);
            if (isDue && !store.Infer(side.AtLeast(-root), ceiling)) return false;
        }
        return true;
    }

    /// <summary>A side that cannot reach the negative roots has to reach the positive ones.</summary>
    private bool PropagateLeastMagnitude(Store store, View side)
    {
        long min = store.Min(side);
        long least = PowerOf(min);
        if (least >= store.Min(z)) return min <= 0 || store.Infer(z.AtLeast(least), store.MinAtom(side));
        long tooSmall = RootOf(store.Min(z) - 1);
        return !tinySteps.Allows(side, tooSmall + 1)
            || store.Infer(side.AtLeast(tooSmall + 1), side.AtLeast(-tooSmall), z.AtLeast(PowerOf(tooSmall) + 1));
    }

    private long PowerOf(long value) =>
        exponent == 2 ? IntMath.SaturatingProduct(value, value) : IntMath.SaturatingPower(value, exponent)!.Value;

    /// <summary>The largest number whose power does not exceed a value.</summary>
    private long RootOf(long value)
    {
        Debug.Assert(value is >= 0 and <= Limits.Value);
        long root = (long)(exponent == 2 ? Math.Sqrt(value) : Math.Pow(value, 1.0 / exponent));
        while (PowerOf(root) > value) root--;
        while (PowerOf(root + 1) <= value) root++;
        return root;
    }
}
