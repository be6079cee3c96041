using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Enforces x^y = z: on bounds where the power is monotone, and otherwise once x and y are fixed.</summary>
internal sealed class Power(View x, View y, View z) : Propagator
{
    public override void Subscribe(Subscriptions on)
    {
        on.Bounds(x);
        on.Bounds(y);
        on.Bounds(z);
    }

    public override bool Propagate(Store store)
    {
        if (store.IsFixed(x) && store.IsFixed(y))
        {
            ReadOnlySpan<Atom> values = [store.MinAtom(x), store.MaxAtom(x), store.MinAtom(y), store.MaxAtom(y)];
            return IntMath.SaturatingPower(store.Min(x), store.Min(y)) is { } power
                ? store.Infer(z.AtLeast(power), values) && store.Infer(z.AtMost(power), values)
                : store.Fail(store.Because(values));
        }
        if (store.Min(x) < 1 || store.Min(y) < 0) return true;

        long xMin = store.Min(x), yMin = store.Min(y), zMax = store.Max(z);
        var (xFloor, yFloor, zCeiling) = (store.MinAtom(x), store.MinAtom(y), store.MaxAtom(z));
        return store.Infer(z.AtLeast(Of(xMin, yMin)), xFloor, yFloor)
            && store.Infer(z.AtMost(Of(store.Max(x), store.Max(y))), store.MaxAtom(x), store.MaxAtom(y), x.AtLeast(1), y.AtLeast(0))
            && (Of(store.Max(x), yMin) <= zMax
                || store.Infer(x.AtMost(LargestBase(xMin, store.Max(x), yMin, zMax)), yFloor, zCeiling, xFloor))
            && (Of(xMin, store.Max(y)) <= zMax || store.Infer(y.AtMost(LargestExponent(xMin, yMin, zMax)), xFloor, zCeiling, yFloor));
    }

    private static long Of(long x, long y) => IntMath.SaturatingPower(x, y) ?? 0;

    private static long LargestBase(long fits, long tooLarge, long exponent, long ceiling)
    {
        while (tooLarge - fits > 1)
        {
            long middle = fits + ((tooLarge - fits) / 2);
            if (Of(middle, exponent) <= ceiling) fits = middle;
            else tooLarge = middle;
        }
        return fits;
    }

    private static long LargestExponent(long x, long fits, long ceiling)
    {
        while (Of(x, fits + 1) <= ceiling) fits++;
        return fits;
    }
}
