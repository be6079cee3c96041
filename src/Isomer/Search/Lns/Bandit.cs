using Isomer.Collections;

namespace Isomer.Search;

/// <summary>
/// Draws among arms so that each gets work in proportion to its recent reward for its work, and none gets nothing.
/// </summary>
internal sealed class Bandit(int armCount, SplitMix random, Tuning tuning)
{
    // With an even spread, each arm remembers its part of about so many draws.
    private const double RememberedDraws = 150;
    private const double RelevanceKept = 0.95;

    private readonly double memory = Math.Max(0.5, 1 - (armCount / RememberedDraws));
    private readonly Arm[] arms = new Arm[armCount];
    private readonly double[] weights = new double[armCount];

    // Falls with each draw that gains nothing, so that work spreads evenly again once old rewards say nothing.
    private double relevance = 1;

    /// <summary>Each arm in turn until all have been tried, and then one at random.</summary>
    public int Draw()
    {
        int untried = Array.FindIndex(arms, arm => arm.Tries == 0);
        if (untried >= 0) return untried;
        double bestRate = arms.Max(arm => arm.Reward / arm.Work);
        for (int i = 0; i < arms.Length; i++)
        {
            double merit = bestRate > 0 ? arms[i].Reward / arms[i].Work / bestRate : 0;
            weights[i] = (tuning.ArmExploration + (relevance * merit)) * arms[i].Tries / arms[i].Work;
        }
        double draw = weights.Sum() * random.Below(1 << 30) / (1 << 30);
        for (int i = 0; i < arms.Length; i++)
        {
            draw -= weights[i];
            if (draw < 0) return i;
        }
        return arms.Length - 1;
    }

    public void Report(int arm, double reward, long work)
    {
        relevance = Math.Min(1, (RelevanceKept * relevance) + reward);
        var past = arms[arm];
        arms[arm] = new((memory * past.Reward) + reward, (memory * past.Work) + work + 1, (memory * past.Tries) + 1);
    }

    /// <summary>Sums in which each try counts less than the next.</summary>
    private readonly record struct Arm(double Reward, double Work, double Tries);
}
