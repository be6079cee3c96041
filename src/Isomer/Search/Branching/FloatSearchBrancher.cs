using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>Follows a float_search annotation: it halves intervals until none is wider than the precision.</summary>
internal sealed class FloatSearchBrancher(Store store, FloatPhase phase, RealView[] operands, Func<bool> isSkipped)
    : IBrancher
{
    public bool TryChoose(out Atom decision)
    {
        decision = default;
        if (isSkipped() || Select() is not { } chosen) return false;
        bool prefersHigh = phase.Choice is ValueChoice.Max or ValueChoice.ReverseSplit or ValueChoice.ExcludeMin;
        decision = FloatBrancher.LowerHalf(store, prefersHigh ? -chosen : chosen);
        return true;
    }

    private RealView? Select()
    {
        RealView? best = null;
        double bestRank = 0;
        store.Work += operands.Length;
        foreach (var x in operands)
        {
            double min = x.Min(store), max = x.Max(store);
            if (max - min <= Math.Max(phase.Precision, Tolerances.Of(Tolerances.Feasibility, min))) continue;
            double rank = phase.Selection switch
            {
                VariableSelection.FirstFail or VariableSelection.MostConstrained
                    or VariableSelection.DomainOverWeightedDegree => max - min,
                VariableSelection.AntiFirstFail => min - max,
                VariableSelection.Smallest => min,
                VariableSelection.Largest => -max,
                VariableSelection.SmallestLargest => max,
                VariableSelection.LargestSmallest => -min,
                _ => 0,
            };
            if (best is not null && rank >= bestRank) continue;
            best = x;
            bestRank = rank;
        }
        return best;
    }
}
