using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// Goes with the bounds reasoning on Σ terms = constant. If the other open terms have a common factor, a term has one
/// remainder by it, and its bounds move to the nearest values with that. Its variables are distinct.
/// </summary>
internal sealed class Divisibility(WeightedVar[] terms, Int128 constant) : Propagator
{
    private readonly Atom[] premises = new Atom[2 * terms.Length];

    public override Priority Priority => Priority.Fast;

    public override void Subscribe(Subscriptions on)
    {
        foreach (var term in terms) on.Bounds(term.Var);
    }

    public override bool Propagate(Store store)
    {
        for (int i = 0; i < terms.Length; i++)
        {
            if (store.IsFixed(terms[i].Var)) continue;
            long factor = 0;
            for (int j = 0; j < terms.Length && factor != 1; j++)
                if (j != i && !store.IsFixed(terms[j].Var)) factor = IntMath.Gcd(terms[j].Weight, factor);
            store.Work += terms.Length;
            if (factor > 1 && !Round(store, i, factor)) return false;
        }
        return true;
    }

    /// <summary>The number that a value, which is coprime to a modulus, gives 1 with.</summary>
    private static long Inverse(long value, long modulus)
    {
        (long Remainder, Int128 Multiplier) earlier = (modulus, 0), later = (value % modulus, 1);
        while (later.Remainder > 1)
        {
            var (quotient, remainder) = Math.DivRem(earlier.Remainder, later.Remainder);
            (earlier, later) = (later, (remainder, earlier.Multiplier - (quotient * later.Multiplier)));
        }
        return Modulo(later.Multiplier, modulus);
    }

    private static long Modulo(Int128 value, long modulus) => (long)(((value % modulus) + modulus) % modulus);

    private bool Round(Store store, int index, long factor)
    {
        var rest = constant;
        int count = 0;
        for (int i = 0; i < terms.Length; i++)
        {
            if (i == index || terms[i].Weight % factor == 0) continue;
            rest -= Math.BigMul(terms[i].Weight, store.Min(terms[i].Var));
            (premises[count], premises[count + 1]) = store.ValueAtoms(terms[i].Var);
            count += 2;
        }
        var (x, weight) = terms[index];
        long common = IntMath.Gcd(weight, factor);
        if (rest % common != 0) return store.Fail(store.Because(premises.AsSpan(0, count)));
        long modulus = factor / common;
        if (modulus == 1) return true;

        store.Work += 20;
        long inverse = Inverse(weight / common, modulus);
        long remainder = Modulo(Math.BigMul(Modulo(rest / common, modulus), inverse), modulus);
        return RaiseMin(x, remainder) && RaiseMin(-x, -remainder);

        bool RaiseMin(IntVar side, long wanted)
        {
            long min = store.Min(side);
            long bound = IntMath.Saturate((Int128)min + Modulo((Int128)wanted - min, modulus));
            premises[count] = new Atom(side, min);
            return store.Infer(new Atom(side, bound), premises.AsSpan(0, count + 1));
        }
    }
}
