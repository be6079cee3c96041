namespace Isomer.Search;

/// <summary>Turns gains, which shrink by orders of magnitude during a run, into rewards of about 1.</summary>
internal sealed class GainScale
{
    private const double Memory = 0.8, LeastReward = 0.1, MostReward = 10;

    private double? typicalLogarithm;

    public double RewardFor(double gain)
    {
        if (gain <= 0) return 0;
        double logarithm = Math.Log(gain);
        double typical = typicalLogarithm ?? logarithm;
        typicalLogarithm = (Memory * typical) + ((1 - Memory) * logarithm);
        return Math.Clamp(Math.Exp(logarithm - typical), LeastReward, MostReward);
    }
}
