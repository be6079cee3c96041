using System.Diagnostics;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Enforces x · y = z on bounds.</summary>
internal sealed class Product(View x, View y, View z, TinySteps tinySteps) : Propagator
{
    private const int MostStepsTowardADivisor = 256;
    private const int CopiesX = 0, CopiesY = 1;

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
        if (least > store.Min(product) && !RaiseProduct(store, a, b, product, least)) return false;
        return PropagateMax(store, a, b, product) && PropagateMax(store, b, a, product)
            && SkipToDivisors(store, a, product) && SkipToDivisors(store, b, product);
    }

    public override void Explain(int payload, Atom needed, Snapshot then, Reason reason)
    {
        var (copied, other) = payload == CopiesX ? (x, y) : (y, x);
        reason.Add(copied.AtLeast(then.Min(copied)));
        reason.Add(other.AtLeast(1));
    }

    public override Step? AsStep(int payload, Snapshot then, Reason conditions)
    {
        var (copied, other) = payload == CopiesX ? (x, y) : (y, x);
        conditions.Add(copied.AtLeast(0));
        conditions.Add(other.AtLeast(1));
        return Steps.Between(copied, z);
    }

    /// <summary>
    /// Beside a factor that may be 1, the product copies the other's bound, which can be a step of a cycle.
    /// </summary>
    private bool RaiseProduct(Store store, View a, View b, View product, long least)
    {
        bool isCopy = a == x && b == y && product == z && (store.Min(x) == 1 || store.Min(y) == 1);
        return isCopy
            ? store.SetMin(z, least, Lazily(store.Min(y) == 1 ? CopiesX : CopiesY))
            : store.Infer(product.AtLeast(least), store.MinAtom(a), store.MinAtom(b));
    }

    /// <summary>
    /// Moves the bounds of a positive factor to values that have a multiple within the product's. The factors would
    /// push each other there too, but with a change on the trail for each step.
    /// </summary>
    private bool SkipToDivisors(Store store, View factor, View product)
    {
        long least = store.Min(product);
        long most = store.Max(product);
        long low = store.Min(factor);
        long high = store.Max(factor);
        if (most - least >= high || least <= 0 || low <= 0 || low == high) return true;

        int steps = 0;
        for (; steps < MostStepsTowardADivisor && low <= Math.Min(high, most) && most / low * low < least; steps++)
            low = IntMath.CeilDiv(least, most / low);
        var floor = store.MinAtom(product);
        var ceiling = store.MaxAtom(product);
        bool rises = steps > 0 && tinySteps.Allows(factor, low);
        if (rises && !store.Infer(factor.AtLeast(low), store.MinAtom(factor), floor, ceiling)) return false;
        store.Work += steps;

        for (steps = 0; steps < MostStepsTowardADivisor && high >= low && most / high * high < least; steps++)
            high = most / ((most / high) + 1);
        store.Work += steps;
        bool falls = steps > 0 && tinySteps.Allows(-factor, -high);
        return !falls || store.Infer(factor.AtMost(high), store.MaxAtom(factor), floor, ceiling);
    }

    /// <summary>With a ≥ 0, relates b's upper bound, unless that is negative, to the bounds of the product.</summary>
    private bool PropagateMax(Store store, View a, View b, View product)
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
            long bound = most >= 0 ? most / aMin : -1;
            var aBound = most > 0 ? store.MinAtom(a) : a.AtLeast(1);
            bool isDue = tinySteps.Allows(-b, -bound);
            if (isDue && !store.Infer(b.AtMost(bound), aBound, store.MaxAtom(product))) return false;
        }
        if (least <= 0) return true;
        if (store.Min(b) <= 0 && !store.Infer(b.AtLeast(1), a.AtLeast(0), product.AtLeast(1))) return false;
        if (bMax == 0 || IntMath.SaturatingProduct(aMin, bMax) >= least) return true;
        long aFloor = IntMath.CeilDiv(least, bMax);
        return !tinySteps.Allows(a, aFloor)
            || store.Infer(a.AtLeast(aFloor), store.MinAtom(product), b.AtMost(bMax), a.AtLeast(0));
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
