namespace Isomer.Search;

/// <summary>A neighbourhood on some decisions, with the size that has suited it so far.</summary>
/// <param name="Neighbourhood">What chooses the variables to free.</param>
/// <param name="Decisions">What it chooses from.</param>
/// <param name="CommonSize">Shared by the arms on these decisions, so that each learns from the others' tries.</param>
internal sealed record NeighbourhoodArm(INeighbourhood Neighbourhood, DecisionSet Decisions, AdaptiveOdds CommonSize)
{
    private const double MostFreeShare = 0.95;

    private readonly AdaptiveOdds ownSize = new(1);

    /// <summary>Whether the other decisions are times, of which only the order is kept.</summary>
    public bool KeepsOrders { get; init; }

    /// <summary>Whether it leaves most of the model open, however few decisions it frees.</summary>
    public bool OpensMuch { get; init; }

    /// <summary>The share to free, if the modeller has set it.</summary>
    public double? PrescribedShare { get; init; }

    public int Size
    {
        get
        {
            double odds = CommonSize.Value * ownSize.Value;
            double share = PrescribedShare ?? Math.Min(MostFreeShare, odds / (1 + odds));
            return (int)Math.Ceiling(share * Decisions.Count);
        }
    }

    /// <summary>Grows after a try that was searched to its end, and shrinks after one that was not.</summary>
    public void Adapt(bool wasExhausted)
    {
        bool isAtEnd = wasExhausted ? Size >= MostFreeShare * Decisions.Count : Size <= 2;
        if (isAtEnd) return;
        CommonSize.Adapt(wasExhausted, leastStep: 0.01);
        ownSize.Adapt(wasExhausted, leastStep: 0.08);
    }
}

/// <summary>The odds of a variable being freed, which change by ever smaller factors.</summary>
internal sealed class AdaptiveOdds(double first)
{
    private int changes;

    public double Value { get; private set; } = first;

    public void Adapt(bool grows, double leastStep)
    {
        double factor = 1 + Math.Max(leastStep, 2.0 / (6 + changes));
        changes++;
        Value = Math.Clamp(grows ? Value * factor : Value / factor, 1e-6, 1e6);
    }
}
