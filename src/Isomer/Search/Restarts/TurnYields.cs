namespace Isomer.Search;

/// <summary>
/// Compares the ways of deciding that take turns in a kernel by what they learn for their work. A clause counts the more, the
/// fewer decision levels it spans.
/// </summary>
internal sealed class TurnYields(int turnCount)
{
    private const double Memory = 0.95, ClearLead = 1.5;
    private const int RunsBeforeJudging = 4;

    private readonly (double Worth, double Work, int Runs)[] tallies = new (double, double, int)[turnCount];
    private double worth;
    private long workAtStart;
    private int? current;

    public void OnLearnt(int glue) => worth += 1 / ((double)glue * glue);

    /// <summary>Ends the present run and starts one of a turn, or for null one that is not compared.</summary>
    public void StartRun(int? turn, long work)
    {
        if (current is { } ended)
        {
            ref var tally = ref tallies[ended];
            tally = ((Memory * tally.Worth) + worth, (Memory * tally.Work) + (work - workAtStart), tally.Runs + 1);
        }
        (current, worth, workAtStart) = (turn, 0, work);
    }

    /// <summary>Whether another turn has lately yielded clearly more.</summary>
    public bool Lags(int turn)
    {
        for (int other = 0; other < turnCount && tallies[turn].Runs >= RunsBeforeJudging; other++)
            if (YieldOf(other) > ClearLead * YieldOf(turn)) return true;
        return false;
    }

    private double YieldOf(int turn) => tallies[turn].Worth / (1 + tallies[turn].Work);
}
