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
            if (IntMath.SaturatingPower(store.Min(x), store.Min(y)) is not { } power)
                return store.Fail(store.Because(values));
            return store.Infer(z.AtLeast(power), values) && store.Infer(z.AtMost(power), values);
        }
        if (store.Min(x) < 1 || store.Min(y) < 0) return true;

        long xMin = store.Min(x);
        long yMin = store.Min(y);
        long zMax = store.Max(z);
        var xFloor = store.MinAtom(x);
        var yFloor = store.MinAtom(y);
        var zCeiling = store.MaxAtom(z);
        if (!store.Infer(z.AtLeast(Of(xMin, yMin)), xFloor, yFloor)) return false;
        var greatest = z.AtMost(Of(store.Max(x), store.Max(y)));
        if (!store.Infer(greatest, store.MaxAtom(x), store.MaxAtom(y), x.AtLeast(1), y.AtLeast(0))) return false;
        if (Of(store.Max(x), yMin) > zMax)
        {
            long largestBase = LargestBase(xMin, store.Max(x), yMin, zMax);
            if (!store.Infer(x.AtMost(largestBase), yFloor, zCeiling, xFloor)) return false;
        }
        if (Of(xMin, store.Max(y)) <= zMax) return true;
        return store.Infer(y.AtMost(LargestExponent(xMin, yMin, zMax)), xFloor, zCeiling, yFloor);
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
