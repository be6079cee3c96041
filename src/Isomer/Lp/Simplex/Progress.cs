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

    public void Reset()
    {
        steps = 0;
        cleanUps = 0;
        tableau.Troubles = 0;
    }

    public void CountStep() => steps++;

    public void CountCleanUp() => cleanUps++;
}
