using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Enforces guard → Σ terms ≤ limit in 128 bits: the slow path for sums that may leave 64.</summary>
internal sealed class WideSumAtMost(Lit guard, WeightedVar[] terms, Int128 limit) : Propagator
{
    private const int GuardPayload = -1;

    public override void Subscribe(Subscriptions on)
    {
        on.True(guard);
        foreach (var term in terms) on.Min(term.Var);
    }

    public override bool Propagate(Store store)
    {
        var slack = limit;
        foreach (var (x, weight) in terms) slack -= Math.BigMul(weight, store.Min(x));
        store.Work += terms.Length;
        if (slack < 0) return store.Set(!guard, Lazily(GuardPayload));
        if (!store.IsTrue(guard)) return true;
        for (int i = 0; i < terms.Length; i++)
        {
            var (x, weight) = terms[i];
            if (Math.BigMul(weight, store.Max(x) - store.Min(x)) > slack)
                store.SetMin(-x, -IntMath.Saturate(store.Min(x) + (slack / weight)), Lazily(i));
        }
        return true;
    }

    public override Step? AsStep(int payload, Snapshot then, Reason conditions) =>
        Steps.InSum(guard, terms, limit, payload, then, conditions);

    public override void Explain(int payload, Atom needed, Snapshot then, Reason reason)
    {
        if (payload != GuardPayload) reason.Add(guard);
        for (int i = 0; i < terms.Length; i++)
            if (i != payload) reason.Add(new Atom(terms[i].Var, then.Min(terms[i].Var)));
    }
}
