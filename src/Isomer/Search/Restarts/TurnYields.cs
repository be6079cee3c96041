namespace Isomer.Search;

/// <summary>
/// The LBD-based choice between the branching heuristics that take turns in a kernel. It compares what they learn for
/// their work, where a clause counts the more, the lower its LBD is.
/// </summary>
internal sealed class TurnYields(int turnCount, Tuning tuning)
{
    private readonly (double Worth, double Work, int Runs)[] tallies = new (double, double, int)[turnCount];
    private double worth;
    private long workAtStart;
    private int? current;

    public void OnLearnt(int lbd) => worth += 1 / ((double)lbd * lbd);

    /// <summary>Ends the present run and starts one of a turn, or for null one that is not compared.</summary>
    public void StartRun(int? turn, long work)
    {
        if (current is { } ended)
        {
            ref var tally = ref tallies[ended];
            tally.Worth = (tuning.YieldMemory * tally.Worth) + worth;
            tally.Work = (tuning.YieldMemory * tally.Work) + (work - workAtStart);
            tally.Runs++;
        }
        current = turn;
        worth = 0;
        workAtStart = work;
    }

    /// <summary>Whether another turn has lately yielded clearly more.</summary>
    public bool Lags(int turn)
    {
        if (tallies[turn].Runs < tuning.RunsBeforeJudgingYield) return false;
        for (int other = 0; other < turnCount; other++)
            if (YieldOf(other) > tuning.ClearYieldLead * YieldOf(turn)) return true;
        return false;
    }

    private double YieldOf(int turn) => tallies[turn].Worth / (1 + tallies[turn].Work);
}
