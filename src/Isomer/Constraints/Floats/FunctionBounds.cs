using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// Enforces result = left (operation) right by interval arithmetic. An argument loses the longest slice at either end on which
/// the result is out of reach, found by bisection, so no operation needs an inverse (box consistency, Benhamou et al. 1994).
/// </summary>
internal sealed class FunctionBounds(FloatOperation operation, RealView left, RealView right, RealView result) : Propagator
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
        var reach = Reach(Range(store, left), Range(store, right));
        ReadOnlySpan<Atom> box = [store.MinAtom(left.View), store.MaxAtom(left.View), store.MinAtom(right.View), store.MaxAtom(right.View)];
        if (reach.Min > double.MaxValue || reach.Max < double.MinValue) return store.Fail(store.Because(box));
        if (result.GainsBy(reach.Min, store) && !store.Infer(result.AtLeast(reach.Min), box)) return false;
        if ((-result).GainsBy(-reach.Max, store) && !store.Infer((-result).AtLeast(-reach.Max), box)) return false;
        return Shave(store, isLeft: true, fromAbove: false) && Shave(store, isLeft: true, fromAbove: true)
            && (isSquare || (Shave(store, isLeft: false, fromAbove: false) && Shave(store, isLeft: false, fromAbove: true)));
    }

    private static FloatRange Range(Store store, RealView x) => new(x.Min(store), x.Max(store));

    private FloatRange Reach(FloatRange x, FloatRange y)
    {
        (x, y) = (x.Widened(), operation == FloatOperation.Power ? y.WidenedExponent() : y.Widened());
        var (min, max) = (isSquare ? x.Squared() : FloatRange.Of(operation, x, y)).Widened();
        return new(min - Underflow, max + Underflow);
    }

    private bool Shave(Store store, bool isLeft, bool fromAbove)
    {
        var (x, other) = isLeft ? (left, right) : (right, left);
        if (store.IsFixed(x.View)) return true;
        if (fromAbove) x = -x;
        var (others, min) = (Range(store, other), x.Min(store));
        long lost = store.Min(x.View), kept = store.Max(x.View) + 1;
        if (x.IsOrdinal) lost = Math.Clamp(Ordinals.Of(x.NextUsefulMin(store)), lost, kept - 1);
        if (Obstacle(lost) is not { } obstacle) return true;
        while (kept - lost > 1)
        {
            long middle = lost + ((kept - lost) >> 1);
            if (Obstacle(middle) == obstacle) lost = middle;
            else kept = middle;
        }
        var (first, second) = isSquare ? (obstacle, obstacle) : (store.MinAtom(other.View), store.MaxAtom(other.View));
        return store.Infer(x.View.AtLeast(kept), store.MinAtom(x.View), obstacle, first, second);

        // The bound of the result that rules out x from its least value up to this one.
        Atom? Obstacle(long end)
        {
            store.Work += WorkPerEvaluation;
            var slice = new FloatRange(min, x.ValueAt(end));
            if (fromAbove) slice = -slice;
            var reach = isLeft ? Reach(slice, others) : Reach(others, slice);
            return reach.Min > result.Max(store) ? store.MaxAtom(result.View)
                : reach.Max < result.Min(store) ? store.MinAtom(result.View)
                : null;
        }
    }
}
