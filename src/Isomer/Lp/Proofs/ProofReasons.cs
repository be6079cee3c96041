using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Lp;

/// <summary>
/// Keeps, until the search backtracks, the bounds that each proof rests on, and explains its inferences from them when
/// asked. An inference that holds with room to spare spends that on leaving out the bounds that matter least.
/// </summary>
internal sealed class ProofReasons(Store store)
{
    // Far more than the rounding of the sums of doubles here, so that no more room is spent than there is.
    private const double Margin = 1e-9;

    private readonly Reversible end = store.NewReversible(0);
    private Vec<Premise> premises = new();
    private int start;

    public void Begin()
    {
        start = store.Level == 0 ? 0 : (int)store[end];
        premises.Truncate(start);
    }

    /// <summary>Adds a bound that the root does not have.</summary>
    /// <param name="column">Whose it is, or -1 if the proof cannot do without it.</param>
    /// <param name="bound">A true atom.</param>
    /// <param name="loss">What the proof loses without it.</param>
    /// <param name="lossPerStep">What it loses for each integer that the atom is weakened by.</param>
    public void Add(int column, Atom bound, double loss, double lossPerStep) =>
        premises.Add(new Premise(loss, lossPerStep, bound, column));

    public void End()
    {
        premises.Span[start..].Sort(static (a, b) => a.Loss != b.Loss ? a.Loss.CompareTo(b.Loss) : a.Column - b.Column);
        store.Work += 2 * (premises.Count - start);
        store[end] = store.Level == 0 ? 0 : premises.Count;
    }

    /// <summary>The payload for an inference of the last proof.</summary>
    /// <param name="excess">What its negation would add to the terms.</param>
    /// <param name="slack">What the terms may gain.</param>
    /// <param name="column">The column that it bounds, whose own bound is no premise; or -1.</param>
    public int Note(double excess, double slack, int column)
    {
        double spare = excess - slack - (Margin * (excess + Math.Abs(slack)));
        return store.Note(start, premises.Count, BitConverter.DoubleToInt64Bits(spare), column);
    }

    /// <summary>
    /// The atoms of the last proof, for an inference at the root, whose reason is wanted later or never.
    /// </summary>
    public Cause AllAtOnce() => store.Because([.. premises.Span[start..].ToArray().Select(premise => premise.Bound)]);

    public void Explain(ReadOnlySpan<long> note, Reason reason)
    {
        double spare = BitConverter.Int64BitsToDouble(note[2]);
        foreach (var (loss, lossPerStep, bound, column) in premises.Span[(int)note[0]..(int)note[1]])
        {
            if (column >= 0 && column == note[3]) continue;
            if (reason.FreeMin(bound.Var) >= bound.Bound)
            {
                reason.Add(bound);
            }
            else if (loss < spare)
            {
                spare -= loss;
            }
            else
            {
                double steps = spare > lossPerStep
                    ? Math.Min(Math.Ceiling(spare / lossPerStep) - 1, Column.ExactLimit)
                    : 0;
                if (steps > 0) spare -= steps * lossPerStep;
                reason.Add(bound with { Bound = bound.Bound - (long)steps });
            }
        }
        store.Work += (note[1] - note[0]) / 2;
    }

    private readonly record struct Premise(double Loss, double LossPerStep, Atom Bound, int Column);
}
