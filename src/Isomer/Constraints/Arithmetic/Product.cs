using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Enforces x · y = z on bounds.</summary>
internal sealed class Product(View x, View y, View z) : Propagator
{
    public override Priority Priority => Priority.Fast;

    public override void Subscribe(Subscriptions on)
    {
        on.Bounds(x);
        on.Bounds(y);
        on.Bounds(z);
    }

    public override bool Propagate(Store store)
    {
        // Each factor whose sign is known is viewed from the side on which it is not negative.
        var (a, b, product) = (x, y, z);
        if (store.Min(a) < 0 && store.Max(a) <= 0) (a, product) = (-a, -product);
        if (store.Min(b) < 0 && store.Max(b) <= 0) (b, product) = (-b, -product);
        if (store.Min(a) < 0) (a, b) = (b, a);
        if (store.Min(a) < 0) return PropagateOpenSigns(store, a, b, product);
        if (store.Min(b) < 0) return CapAbove(store, a, b, product) && CapAbove(store, a, -b, -product);

        long least = IntMath.SaturatingProduct(store.Min(a), store.Min(b));
        if (least > store.Min(product) && !store.Infer(product.AtLeast(least), store.MinAtom(a), store.MinAtom(b))) return false;
        return CapAbove(store, a, b, product) && CapAbove(store, b, a, product);
    }

    /// <summary>With a ≥ 0 and b's upper bound not negative: what that bound says of the product, and the product of the factors.</summary>
    private static bool CapAbove(Store store, View a, View b, View product)
    {
        long aMin = store.Min(a), bMax = store.Max(b), least = store.Min(product), most = store.Max(product);
        if (bMax < 0) return true;
        long cap = IntMath.SaturatingProduct(store.Max(a), bMax);
        if (cap < most)
        {
            // A zero factor needs no bound on the other.
            var (aBound, bBound) = store.Max(a) == 0 ? (store.MaxAtom(a), store.MaxAtom(a))
                : bMax == 0 ? (store.MaxAtom(b), store.MaxAtom(b))
                : (store.MaxAtom(a), store.MaxAtom(b));
            if (!store.Infer(product.AtMost(cap), aBound, bBound, a.AtLeast(0))) return false;
        }
        if (aMin > 0 && IntMath.SaturatingProduct(aMin, bMax) > most)
        {
            var bound = b.AtMost(most >= 0 ? most / aMin : -1);
            if (!store.Infer(bound, most > 0 ? store.MinAtom(a) : a.AtLeast(1), store.MaxAtom(product))) return false;
        }
        if (least <= 0) return true;
        if (store.Min(b) <= 0 && !store.Infer(b.AtLeast(1), a.AtLeast(0), product.AtLeast(1))) return false;
        return bMax == 0 || IntMath.SaturatingProduct(aMin, bMax) >= least
            || store.Infer(a.AtLeast(IntMath.CeilDiv(least, bMax)), store.MinAtom(product), b.AtMost(bMax), a.AtLeast(0));
    }

    private static bool PropagateOpenSigns(Store store, View a, View b, View product)
    {
        long aMin = store.Min(a), aMax = store.Max(a), bMin = store.Min(b), bMax = store.Max(b);
        ReadOnlySpan<Atom> box = [store.MinAtom(a), store.MaxAtom(a), store.MinAtom(b), store.MaxAtom(b)];
        return store.Infer(product.AtLeast(Math.Min(IntMath.SaturatingProduct(aMin, bMax), IntMath.SaturatingProduct(aMax, bMin))), box)
            && store.Infer(product.AtMost(Math.Max(IntMath.SaturatingProduct(aMin, bMin), IntMath.SaturatingProduct(aMax, bMax))), box);
    }
}
