using System.Runtime.CompilerServices;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// Enforces guard → Σ terms ≤ limit, or &lt; limit, on bounds. Each term counts a little less than it is, or in a
/// strict sum a little more, which is the tolerance and covers all rounding.
/// </summary>
internal sealed class FloatSumAtMost : Propagator
{
    private const int GuardPayload = -1;

    private readonly Lit guard;
    private readonly WeightedReal[] terms;
    private readonly double limit;
    private readonly double allowance;
    private readonly bool explainsCheaply;

    public FloatSumAtMost(Lit guard, WeightedReal[] terms, double limit, bool isStrict, Tuning tuning)
    {
        this.guard = guard;
        this.terms = terms;
        explainsCheaply = terms.Length <= tuning.LongestCheapSum;
        allowance = isStrict ? -Tolerances.Margin : Tolerances.Slack;
        this.limit = limit + (allowance * Math.Min(1, terms.Min(term => term.Weight)));
    }

    public override Priority Priority => explainsCheaply ? Priority.Normal : Priority.Slow;

    public override bool ExplainsCheaply => explainsCheaply;

    public override void Subscribe(Subscriptions on)
    {
        on.True(guard);
        foreach (var term in terms) on.Min(term.Operand.View);
    }

    public override bool Propagate(Store store)
    {
        if (store.IsFalse(guard)) return true;
        store.Work += 2 * terms.Length;
        // The largest term is kept apart, as taking it off the total again would leave only rounding errors.
        int largest = 0;
        double largestLeast = 0;
        double others = 0;
        for (int i = 0; i < terms.Length; i++)
        {
            double least = Counted(i, store.Min(terms[i].Operand.View.Var));
            if (Math.Abs(least) > Math.Abs(largestLeast))
            {
                largest = i;
                (largestLeast, least) = (least, largestLeast);
            }
            others += least;
        }
        if (!(others + largestLeast <= limit)) return store.Set(!guard, Lazily(GuardPayload));
        if (!store.IsTrue(guard)) return true;

        double slack = limit - (others + largestLeast);
        for (int i = 0; i < terms.Length; i++)
        {
            var (x, weight) = terms[i];
            if (store.IsFixed(x.View) || weight * (x.Max(store) - x.Min(store)) < slack / 2) continue;
            double room = limit - (i == largest ? others : others - Counted(i, store.Min(x.View.Var)) + largestLeast);
            double cap = room / (weight * (room < 0 ? 1 + allowance : 1 - allowance));
            if ((-x).GainsBy(-cap, store) && !store.Set((-x).AtLeast(-cap), Lazily(i))) return false;
        }
        return true;
    }

    public override void Explain(int payload, Atom needed, Snapshot then, Reason reason)
    {
        if (payload != GuardPayload) reason.Add(guard);
        var bounds = reason.Scratch(terms.Length);
        double excess = -limit;
        double magnitude = Math.Abs(limit);
        for (int i = 0; i < terms.Length; i++)
        {
            bounds[i] = i == payload ? (!needed).Bound : then.Min(terms[i].Operand.View.Var);
            double least = Counted(i, bounds[i]);
            excess += least;
            magnitude += Math.Abs(least);
        }

        // The excess goes first to dropping whole terms, and what is left in equal parts to weakening the continuous
        // ones.
        double spare = excess - (Tolerances.Slack * magnitude);
        int continuous = 0;
        for (int i = 0; i < terms.Length && spare > 0; i++)
        {
            long free = reason.FreeMin(terms[i].Operand.View.Var);
            if (i == payload || free >= bounds[i]) continue;
            double cost = Counted(i, bounds[i]) - Counted(i, free);
            if (cost <= spare)
            {
                bounds[i] = free;
                spare -= cost;
            }
            else if (terms[i].Operand.IsOrdinal)
            {
                continuous++;
            }
        }
        for (int i = 0; i < terms.Length; i++)
        {
            var (x, weight) = terms[i];
            if (i == payload) continue;
            if (spare > 0 && continuous > 0 && x.IsOrdinal && bounds[i] > reason.FreeMin(x.View.Var))
            {
                double share = spare / (weight * (continuous + 0.01));
                bounds[i] = Math.Min(bounds[i], x.AtLeast(x.ValueAtBound(bounds[i]) - share).Bound);
            }
            reason.Add(new Atom(x.View.Var, bounds[i]));
        }
    }

    /// <summary>What a term counts when its variable is at a bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Counted(int index, long bound)
    {
        double value = terms[index].Weight * terms[index].Operand.ValueAtBound(bound);
        return value * (value < 0 ? 1 + allowance : 1 - allowance);
    }
}
