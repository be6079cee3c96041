using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>
/// Enforces that one vector is lexicographically at most, or strictly below, another of the same length.
/// </summary>
internal sealed class LexOrder(View[] left, View[] right, bool isStrict, Tuning? tuning = null) : Propagator
{
    // A payload is 4 · position plus these flags.
    private const int OnLeft = 1;
    private const int Strictly = 2;

    // Before this position the vectors are fixed and equal.
    private Reversible firstOpen;

    public override bool ExplainsCheaply => left.Length <= (tuning ?? Tuning.Default).LongestCheapLex;

    public override void Subscribe(Subscriptions on)
    {
        firstOpen = on.NewReversible(0);
        foreach (var x in left) on.Min(x);
        foreach (var y in right) on.Max(y);
    }

    public override bool Propagate(Store store)
    {
        int position = (int)store[firstOpen];
        for (; position < left.Length; position++)
        {
            if (!Order(store, position, gap: 0)) return false;
            if (store.Min(left[position]) < store.Max(right[position])) break;
        }
        if (position != store[firstOpen]) store[firstOpen] = position;
        if (position == left.Length) return !isStrict || store.Fail(Lazily(4 * position));

        int next = position + 1;
        while (next < left.Length && store.Min(left[next]) == store.Max(right[next])) next++;
        store.Work += next - position;
        bool restIsGreater = next == left.Length ? isStrict : store.Min(left[next]) > store.Max(right[next]);
        return !restIsGreater || Order(store, position, gap: 1);
    }

    public override void Explain(int payload, Atom needed, Snapshot then, Reason reason)
    {
        int position = payload / 4;
        int gap = (payload & Strictly) != 0 ? 1 : 0;
        for (int i = 0; i < position; i++) CiteAtLeast(i, gap: 0, then, reason);
        if (position == left.Length) return;

        bool isOnLeft = (payload & OnLeft) != 0;
        var source = isOnLeft ? -right[position] : left[position];
        var target = isOnLeft ? -left[position] : right[position];
        reason.Add(source.AtLeast(target.BoundFor(needed) - gap));
        for (int i = position + 1; gap == 1 && i < left.Length; i++)
        {
            bool decides = then.Min(left[i]) > then.Max(right[i]);
            CiteAtLeast(i, decides ? 1 : 0, then, reason);
            if (decides) break;
        }
    }

    private bool Order(Store store, int position, int gap)
    {
        int payload = (4 * position) + (gap * Strictly);
        return store.SetMin(right[position], store.Min(left[position]) + gap, Lazily(payload))
            && store.SetMax(left[position], store.Max(right[position]) - gap, Lazily(payload + OnLeft));
    }

    /// <summary>Cites that the left vector is at least the right plus a gap at one position.</summary>
    private void CiteAtLeast(int position, int gap, Snapshot then, Reason reason)
    {
        long value = then.Max(right[position]);
        reason.Add(left[position].AtLeast(value + gap));
        reason.Add(right[position].AtMost(value));
    }
}
