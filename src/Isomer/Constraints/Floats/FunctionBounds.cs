using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// Enforces result = left (operation) right by interval arithmetic. An argument loses the longest slice at either end
/// on which the result is out of reach, found by bisection, so no operation needs an inverse (box consistency, Benhamou
/// et al. 1994).
/// </summary>
internal sealed class FunctionBounds(FloatOperation operation, RealView left, RealView right, RealView result)
    : Propagator
{
    private const int WorkPerEvaluation = 4;
    private const double Underflow = 1e-300;

    private readonly bool isSquare = operation == FloatOperation.Times && left == right;

    public override void Subscribe(Subscriptions on)
    {
        on.Bounds(left.View);
        on.Bounds(right.View);
        on.Bounds(result.View);
    }

    public override bool Propagate(Store store)
    {
        var image = Image(Range(store, left), Range(store, right));
        ReadOnlySpan<Atom> box =
            [store.MinAtom(left.View), store.MaxAtom(left.View), store.MinAtom(right.View), store.MaxAtom(right.View)];
        if (image.Min > double.MaxValue || image.Max < double.MinValue) return store.Fail(store.Because(box));
        if (result.GainsBy(image.Min, store) && !store.Infer(result.AtLeast(image.Min), box)) return false;
        if ((-result).GainsBy(-image.Max, store) && !store.Infer((-result).AtLeast(-image.Max), box)) return false;
        return Shave(store, isLeft: true) && (isSquare || Shave(store, isLeft: false));
    }

    private static FloatRange Range(Store store, RealView x) => new(x.Min(store), x.Max(store));

    private FloatRange Image(FloatRange x, FloatRange y)
    {
        x = x.Widened();
        y = operation == FloatOperation.Power ? y.WidenedExponent() : y.Widened();
        var (min, max) = (isSquare ? x.Squared() : FloatRange.Of(operation, x, y)).Widened();
        return new(min - Underflow, max + Underflow);
    }

    private bool Shave(Store store, bool isLeft) =>
        Shave(store, isLeft, fromAbove: false) && Shave(store, isLeft, fromAbove: true);

    private bool Shave(Store store, bool isLeft, bool fromAbove)
    {
        var x = isLeft ? left : right;
        var other = isLeft ? right : left;
        if (store.IsFixed(x.View)) return true;
        if (fromAbove) x = -x;
        var otherRange = Range(store, other);
        double min = x.Min(store);
        long lost = store.Min(x.View);
        long kept = store.Max(x.View) + 1;
        if (x.IsOrdinal) lost = Math.Clamp(Ordinals.Of(x.NextUsefulMin(store)), lost, kept - 1);
        if (Obstacle(lost) is not { } obstacle) return true;
        while (kept - lost > 1)
        {
            long middle = lost + ((kept - lost) >> 1);
            if (Obstacle(middle) == obstacle) lost = middle;
            else kept = middle;
        }
        var otherMin = isSquare ? obstacle : store.MinAtom(other.View);
        var otherMax = isSquare ? obstacle : store.MaxAtom(other.View);
        return store.Infer(x.View.AtLeast(kept), store.MinAtom(x.View), obstacle, otherMin, otherMax);

        // The bound of the result that rules out x from its least value up to this one.
        Atom? Obstacle(long end)
        {
            store.Work += WorkPerEvaluation;
            var slice = new FloatRange(min, x.ValueAt(end));
            if (fromAbove) slice = -slice;
            var image = isLeft ? Image(slice, otherRange) : Image(otherRange, slice);
            if (image.Min > result.Max(store)) return store.MaxAtom(result.View);
            return image.Max < result.Min(store) ? store.MinAtom(result.View) : null;
        }
    }
}
