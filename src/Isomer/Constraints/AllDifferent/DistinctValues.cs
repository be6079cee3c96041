using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>
/// Fails when two operands are fixed to one value, in constant time for each change. It prunes nothing, but lets the
/// Hall intervals of a long all_different without literals be throttled.
/// </summary>
internal sealed class DistinctValues(View[] operands) : Propagator
{
    // Backtracking leaves these as they are, so a claim counts only while its operand is still fixed to the value.
    private readonly Dictionary<long, int> claimantOf = [];
    private readonly long[] claims = new long[operands.Length];
    private Vec<int> pending = new();

    public override void Subscribe(Subscriptions on)
    {
        for (int i = 0; i < operands.Length; i++)
        {
            on.Bounds(operands[i], i);
            pending.Add(i);
        }
    }

    public override void Notify(int tag) => pending.Add(tag);

    public override void DropNotifications() => pending.Clear();

    public override bool Propagate(Store store)
    {
        foreach (int i in pending.Span)
            if (store.IsFixed(operands[i]) && !Claim(store, i)) return false;
        store.Work += pending.Count;
        pending.Clear();
        return true;
    }

    private bool Claim(Store store, int index)
    {
        var x = operands[index];
        long value = store.Min(x);
        if (claimantOf.TryGetValue(value, out int other) && other != index)
        {
            var y = operands[other];
            ReadOnlySpan<Atom> bounds = [store.MinAtom(x), store.MaxAtom(x), store.MinAtom(y), store.MaxAtom(y)];
            if (store.IsFixed(y) && store.Min(y) == value) return store.Fail(store.Because(bounds));
        }
        if (claimantOf.GetValueOrDefault(claims[index], -1) == index) claimantOf.Remove(claims[index]);
        claims[index] = value;
        claimantOf[value] = index;
        return true;
    }
}
