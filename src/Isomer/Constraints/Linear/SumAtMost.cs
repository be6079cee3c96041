using System.Diagnostics;
using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>
/// Enforces guard → Σ terms ≤ limit on bounds, with an incremental slack that the scheduler keeps. Posting leaves
/// distinct variables and rules out overflow.
/// </summary>
internal sealed class SumAtMost : Propagator
{
    private const int GuardPayload = -1;

    private readonly Lit guard;
    private readonly long limit;
    private readonly bool explainsCheaply;

    // By falling span, the most that a term can vary, so that a scan can stop at the first term that fits the slack.
    private readonly WeightedVar[] terms;
    private readonly long[] spans;
    private Meter meter;
    private bool hasSlack;

    public SumAtMost(Store store, Lit guard, WeightedVar[] terms, long limit, Tuning? tuning = null)
    {
        Debug.Assert(terms.DistinctBy(term => term.Var.Positive).Count() == terms.Length);
        this.guard = guard;
        this.terms = terms;
        this.limit = limit;
        explainsCheaply = terms.Length <= (tuning ?? Tuning.Default).LongestCheapSum;
        spans = Array.ConvertAll(terms, term => term.Weight * (store.Max(term.Var) - store.Min(term.Var)));
        Array.Sort(spans, terms);
        Array.Reverse(spans);
        Array.Reverse(terms);
    }

    /// <summary>Set where a term is so wide that its bounds could creep for long.</summary>
    public TinySteps? TinySteps { get; init; }

    public override Priority Priority => terms.Length <= 3 ? Priority.Fast : Priority.Normal;

    public override bool ExplainsCheaply => explainsCheaply;

    public override void Subscribe(Subscriptions on) => meter = on.Meter(guard, terms);

    public override bool Propagate(Store store)
    {
        if (!hasSlack) ComputeSlack(store);
        long slack = meter.Slack;
        if (slack < 0) return store.Set(!guard, Lazily(GuardPayload));
        if (!store.IsTrue(guard)) return true;

        long widest = 0;
        int i = 0;
        for (; i < terms.Length && spans[i] > slack; i++)
        {
            var (x, weight) = terms[i];
            long span = weight * (store.Max(x) - store.Min(x));
            if (span > slack)
            {
                long room = weight == 1 ? slack : slack / weight;
                if (TinySteps is null || TinySteps.Allows(-x, -(store.Min(x) + room)))
                {
                    store.SetMin(-x, -(store.Min(x) + room), Lazily(i));
                    span = weight * room;
                }
            }
            widest = Math.Max(widest, span);
        }
        store.Work += i;
        meter.Set(slack, trigger: i < terms.Length ? Math.Max(widest, spans[i]) : widest);
        return true;
    }

    public override void Explain(int payload, Atom needed, Snapshot then, Reason reason)
    {
        // By how much the sum would exceed the limit, beyond the least that breaks it, if the needed bound failed.
        long spare = -limit - 1;
        if (payload != GuardPayload)
        {
            reason.Add(guard);
            spare += terms[payload].Weight * (1 - needed.Bound);
        }
        // Only the terms that have risen since the root matter, and in a long sum they are few.
        var scratch = reason.Scratch(2 * terms.Length);
        var risen = scratch[..terms.Length];
        var bounds = scratch[terms.Length..];
        int count = 0;
        for (int i = 0; i < terms.Length; i++)
        {
            if (i == payload) continue;
            var (x, weight) = terms[i];
            long bound = then.Min(x);
            spare += weight * bound;
            // Writing first and counting after spares the loop a branch that is hard to predict.
            risen[count] = i;
            bounds[count] = bound;
            count += reason.IsFact(new Atom(x, bound)) ? 0 : 1;
        }

        // The spare goes first to dropping whole terms, the lightest first, and what is left to weakening the others.
        for (int k = count - 1; k >= 0 && spare > 0; k--)
        {
            var (x, weight) = terms[risen[k]];
            long free = reason.FreeMin(x);
            if (free == Store.NoRootMin) continue;
            long cost = weight * (bounds[k] - free);
            if (cost <= 0 || cost > spare) continue;
            bounds[k] = free;
            spare -= cost;
        }
        for (int k = 0; k < count; k++)
        {
            var (x, weight) = terms[risen[k]];
            if (spare >= weight && bounds[k] > reason.FreeMin(x))
            {
                bounds[k] -= spare / weight;
                spare %= weight;
            }
            reason.Add(new Atom(x, bounds[k]));
        }
    }

    public override Step? AsStep(int payload, Snapshot then, Reason conditions) =>
        Steps.InSum(guard, terms, limit, payload, then, conditions);

    private void ComputeSlack(Store store)
    {
        long slack = limit;
        foreach (var (x, weight) in terms) slack -= weight * store.Min(x);
        meter.Set(slack, trigger: spans.Length > 0 ? spans[0] : 0);
        hasSlack = true;
    }
}
