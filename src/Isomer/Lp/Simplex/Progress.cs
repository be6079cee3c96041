namespace Isomer.Lp.Simplex;

/// <summary>Tells when an attempt at a solve, which may span many calls, should be given up.</summary>
internal sealed class Progress(Tableau tableau)
{
    private const int MostTroubles = 20;
    private const int MostCleanUps = 30;

    private long steps;
    private int cleanUps;

    public bool IsHopeless =>
        tableau.Troubles > MostTroubles || cleanUps > MostCleanUps || steps > 10_000 + 200L * tableau.Variables;

    /// <summary>Whether this is the second attempt, from the slack basis.</summary>
    public bool HasStartedOver { get; private set; }

    public bool IsCautious => HasStartedOver || tableau.Troubles > 0;

    /// <summary>
    /// The size below which entries of the tableau count as 0. After trouble, it rises and becomes relative to the
    /// solved vector, since tiny pivots are the usual cause.
    /// </summary>
    public double LeastPivot(SparseVector solved)
    {
        if (!IsCautious) return 1e-9;
        double least = HasStartedOver ? 1e-7 : Math.Min(1e-7, Math.ScaleB(1e-9, tableau.Troubles));
        return least * Math.Max(1, Math.Sqrt(solved.SquaredNorm()));
    }

    public void Reset(bool startingOver)
    {
        HasStartedOver = startingOver;
        steps = 0;
        cleanUps = 0;
        tableau.Troubles = 0;
    }

    public void CountStep() => steps++;

    public void CountCleanUp() => cleanUps++;
}
