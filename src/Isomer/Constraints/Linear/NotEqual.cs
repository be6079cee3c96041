using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>
/// Enforces guard → x ≠ y. Unless it may make the literal of any value, it has to follow their bounds.
/// </summary>
internal sealed class NotEqual(Lit guard, View x, View y, bool makesLiterals) : Propagator
{
    public override Priority Priority => Priority.Fast;

    public override void Subscribe(Subscriptions on)
    {
        on.True(guard);
        foreach (var operand in (ReadOnlySpan<View>)[x, y])
        {
            if (makesLiterals) on.Fixed(operand);
            else on.Bounds(operand);
        }
    }

    public override bool Propagate(Store store)
    {
        bool isXFixed = store.IsFixed(x);
        var known = isXFixed ? x : y;
        var other = isXFixed ? y : x;
        if (!store.IsFixed(known) || store.IsFalse(guard)) return true;
        long value = store.Min(known);
        if (value < store.Min(other) || value > store.Max(other)) return true;

        var (first, second) = store.ValueAtoms(known);
        if (store.IsFixed(other))
        {
            var (third, fourth) = store.ValueAtoms(other);
            return store.Infer(store.AtomOf(!guard), first, second, third, fourth);
        }
        if (!store.IsTrue(guard) || !store.Contains(other, value)) return true;
        if (makesLiterals) return LateLiterals.Remove(store, other, value, first, second, store.AtomOf(guard));
        if (!store.TryExclude(other, value, out var exclusion, out var premise)) return true;
        return store.Infer(exclusion, first, second, premise, store.AtomOf(guard));
    }
}
