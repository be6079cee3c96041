using Isomer.Collections;

namespace Isomer.Search;

/// <summary>
/// Steers the temperature of annealing so that a given part of the moves which raise the cost pass its threshold. That
/// part means the same in every model, as no temperature does.
/// </summary>
internal sealed class Thermostat
{
    private const int Quantiles = 4096;
    private const double LeastGain = 0.002, GreatestGain = 0.2, Coldest = 1e-3, Hottest = 1e18;

    // How many times in a round the temperature could change by a factor of e.
    private const double Agility = 100;

    private readonly float[] exponentials =
        [.. Enumerable.Range(0, Quantiles).Select(i => (float)-Math.Log((i + 0.5) / Quantiles))];

    private double onPass = 1, onFailure = 1;

    public double Temperature { get; set; } = 1;

    /// <summary>The moves seen so far that raise the cost.</summary>
    public long UphillMoves { get; private set; }

    /// <summary>
    /// The most that the next move may cost. Drawn before the move, it lets a dear one be dropped early.
    /// </summary>
    public double DrawThreshold(SplitMix random) => Temperature * exponentials[random.Below(Quantiles)];

    /// <summary>Sets the part that should pass, in a round with about so many uphill moves.</summary>
    public void Aim(double part, double movesPerRound)
    {
        double gain = Math.Clamp(Agility / (part * movesPerRound), LeastGain, GreatestGain);
        onPass = 1 / (1 + (gain * (1 - part)));
        onFailure = 1 + (gain * part);
        Temperature = Math.Clamp(Temperature, Coldest, Hottest);
    }

    public void Observe(bool hasPassed)
    {
        UphillMoves++;
        Temperature *= hasPassed ? onPass : onFailure;
    }
}
