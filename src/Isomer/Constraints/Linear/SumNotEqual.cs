using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// Enforces guard → Σ terms ≠ constant, once all terms but one are fixed. Its variables are distinct.
/// </summary>
internal sealed class SumNotEqual(Lit guard, WeightedVar[] terms, Int128 constant) : Propagator
{
    private readonly Atom[] premises = new Atom[(2 * terms.Length) + 2];

    // The search for open terms starts at the one found last, so that it does not pass the fixed ones again and again.
    private int watched;

    public override void Subscribe(Subscriptions on)
    {
        on.True(guard);
        foreach (var term in terms) on.Bounds(term.Var);
    }

    public override bool Propagate(Store store)
    {
        if (store.IsFalse(guard)) return true;
        int open = -1;
        int start = watched;
        for (int step = 0; step < terms.Length; step++)
        {
            int i = start + step < terms.Length ? start + step : start + step - terms.Length;
            if (store.IsFixed(terms[i].Var)) continue;
            if (open < 0) watched = i;
            if (open >= 0 || !store.IsTrue(guard)) return true;
            open = i;
        }

        var rest = constant;
        int count = 0;
        for (int i = 0; i < terms.Length; i++)
        {
            if (i == open) continue;
            rest -= Math.BigMul(terms[i].Weight, store.Min(terms[i].Var));
            (premises[count], premises[count + 1]) = store.ValueAtoms(terms[i].Var);
            count += 2;
        }
        store.Work += terms.Length;
        if (open < 0) return rest != 0 || store.Infer(store.AtomOf(!guard), premises.AsSpan(0, count));

        var (value, remainder) = Int128.DivRem(rest, terms[open].Weight);
        if (remainder != 0 || !Limits.Fits(value)) return true;
        if (!store.TryExclude(terms[open].Var, (long)value, out var exclusion, out var premise)) return true;
        premises[count++] = premise;
        premises[count++] = store.AtomOf(guard);
        return store.Infer(exclusion, premises.AsSpan(0, count));
    }
}
