using System.Diagnostics;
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
        bool negatesX = store.Min(x) < 0 && store.Max(x) <= 0;
        bool negatesY = store.Min(y) < 0 && store.Max(y) <= 0;
        var a = negatesX ? -x : x;
        var b = negatesY ? -y : y;
        var product = negatesX == negatesY ? z : -z;
        if (store.Min(a) < 0) (a, b) = (b, a);
        if (store.Min(a) < 0) return PropagateOpenSigns(store, a, b, product);
        if (store.Min(b) < 0) return PropagateMax(store, a, b, product) && PropagateMax(store, a, -b, -product);

        long least = IntMath.SaturatingProduct(store.Min(a), store.Min(b));
        if (least > store.Min(product) && !store.Infer(product.AtLeast(least), store.MinAtom(a), store.MinAtom(b)))
            return false;
        return PropagateMax(store, a, b, product) && PropagateMax(store, b, a, product);
    }

    /// <summary>With a ≥ 0, relates b's upper bound, unless that is negative, to the bounds of the product.</summary>
    private static bool PropagateMax(Store store, View a, View b, View product)
    {
        long aMin = store.Min(a);
        long bMax = store.Max(b);
        long least = store.Min(product);
        long most = store.Max(product);
        Debug.Assert(aMin >= 0);
        if (bMax < 0) return true;

        long cap = IntMath.SaturatingProduct(store.Max(a), bMax);
        if (cap < most)
        {
            // A zero factor needs no bound on the other.
            var aBound = store.MaxAtom(a);
            var bBound = store.MaxAtom(b);
            if (store.Max(a) == 0) bBound = aBound;
            else if (bMax == 0) aBound = bBound;
            if (!store.Infer(product.AtMost(cap), aBound, bBound, a.AtLeast(0))) return false;
        }
        if (aMin > 0 && IntMath.SaturatingProduct(aMin, bMax) > most)
        {
            var bound = b.AtMost(most >= 0 ? most / aMin : -1);
            if (!store.Infer(bound, most > 0 ? store.MinAtom(a) : a.AtLeast(1), store.MaxAtom(product))) return false;
        }
        if (least <= 0) return true;
        if (store.Min(b) <= 0 && !store.Infer(b.AtLeast(1), a.AtLeast(0), product.AtLeast(1))) return false;
        if (bMax == 0 || IntMath.SaturatingProduct(aMin, bMax) >= least) return true;
        var aFloor = a.AtLeast(IntMath.CeilDiv(least, bMax));
        return store.Infer(aFloor, store.MinAtom(product), b.AtMost(bMax), a.AtLeast(0));
    }

    private static bool PropagateOpenSigns(Store store, View a, View b, View product)
    {
        long aMin = store.Min(a);
        long aMax = store.Max(a);
        long bMin = store.Min(b);
        long bMax = store.Max(b);
        long least = Math.Min(IntMath.SaturatingProduct(aMin, bMax), IntMath.SaturatingProduct(aMax, bMin));
        long most = Math.Max(IntMath.SaturatingProduct(aMin, bMin), IntMath.SaturatingProduct(aMax, bMax));
        ReadOnlySpan<Atom> box = [store.MinAtom(a), store.MaxAtom(a), store.MinAtom(b), store.MaxAtom(b)];
        return store.Infer(product.AtLeast(least), box) && store.Infer(product.AtMost(most), box);
    }
}
