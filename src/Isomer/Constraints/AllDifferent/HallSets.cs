using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>
/// Makes distinct operands with wide domains domain consistent, beside a <see cref="ValueElimination"/>. An operand
/// with as many values as there are open operands is in no Hall set, so only the others are matched, and a run costs
/// nothing for the width of the rest.
/// </summary>
internal sealed class HallSets(View[] operands) : Propagator
{
    private readonly Dictionary<long, int> takerOf = [];
    private readonly long[] taken = new long[operands.Length];

    // Where the values of each narrow operand lie among those listed.
    private readonly Range[] domains = new Range[operands.Length];

    // The tree of the last search through the takers of values.
    private readonly int[] cameFrom = new int[operands.Length];
    private readonly bool[] isReached = new bool[operands.Length];
    private Vec<int> reached = new();
    private Vec<int> narrow = new();
    private Vec<long> values = new();
    private Vec<Atom> reason = new();

    public override Priority Priority => Priority.Slow;

    public override void Subscribe(Subscriptions on)
    {
        foreach (var x in operands) on.Domain(x);
    }

    public override bool Propagate(Store store)
    {
        ListNarrowOperands(store);
        takerOf.Clear();
        foreach (int operand in narrow.Span)
        {
            if (FindFreeValue(store, operand) is var (last, value)) Augment(operand, last, value);
            else return store.Fail(store.Because(DomainsReached(store)));
        }
        int trailLength = store.TrailLength;
        foreach (int operand in narrow.Span)
        {
            if (FindFreeValue(store, operand) is null && !RemoveFromOthers(store)) return false;
            // The domains listed are out of date, and the change brings another run.
            if (store.TrailLength > trailLength) break;
        }
        return true;
    }

    private void ListNarrowOperands(Store store)
    {
        int open = 0;
        foreach (var x in operands) open += store.IsFixed(x) ? 0 : 1;
        narrow.Clear();
        values.Clear();
        store.Work += 2 * operands.Length;
        for (int i = 0; i < operands.Length; i++)
        {
            if (store.IsFixed(operands[i]) || store.Size(operands[i].Var) >= open) continue;
            int start = values.Count;
            foreach (long value in store.Values(operands[i])) values.Add(value);
            narrow.Add(i);
            domains[i] = start..values.Count;
        }
    }

    /// <summary>A value that nobody takes, with the operand by which an alternating path reaches it.</summary>
    private (int Operand, long Value)? FindFreeValue(Store store, int from)
    {
        foreach (int operand in reached.Span) isReached[operand] = false;
        reached.Clear();
        reached.Add(from);
        isReached[from] = true;
        for (int next = 0; next < reached.Count; next++)
        {
            int operand = reached[next];
            foreach (long value in values.Span[domains[operand]])
            {
                store.Work++;
                if (!takerOf.TryGetValue(value, out int taker)) return (operand, value);
                if (isReached[taker]) continue;
                isReached[taker] = true;
                cameFrom[taker] = operand;
                reached.Add(taker);
            }
        }
        return null;
    }

    private void Augment(int first, int last, long value)
    {
        for (int operand = last; ; operand = cameFrom[operand])
        {
            takerOf[value] = operand;
            (taken[operand], value) = (value, taken[operand]);
            if (operand == first) return;
        }
    }

    /// <summary>The operands reached have only as many values as they are, so the others get none of those.</summary>
    private bool RemoveFromOthers(Store store)
    {
        var hallSet = DomainsReached(store);
        store.Work += operands.Length * reached.Count;
        for (int i = 0; i < operands.Length; i++)
        {
            if (isReached[i]) continue;
            foreach (int member in reached.Span)
            {
                if (!store.Contains(operands[i], taken[member])) continue;
                if (!LateLiterals.Remove(store, operands[i], taken[member], hallSet)) return false;
            }
        }
        return true;
    }

    private ReadOnlySpan<Atom> DomainsReached(Store store)
    {
        reason.Clear();
        foreach (int operand in reached.Span)
        {
            var x = operands[operand].Var;
            reason.Add(store.MinAtom(x));
            reason.Add(store.MaxAtom(x));
            foreach (var entry in store.OrderEntriesBetween(x, store.Min(x), store.Max(x)))
                if (store.IsFalse(entry.ValueBelow)) reason.Add(store.AtomOf(!entry.ValueBelow));
        }
        return reason.Span;
    }
}
