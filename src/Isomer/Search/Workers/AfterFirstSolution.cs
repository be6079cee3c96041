namespace Isomer.Search;

/// <summary>Holds a worker back until there is a solution, since the first has to be the one that the annotations lead to.</summary>
internal sealed class AfterFirstSolution(IWorker worker, Incumbent incumbent) : IWorker
{
    public double Share => incumbent.Solution is null ? 0 : worker.Share;

    public long Work => worker.Work;

    public SearchOutcome Run(long budget) => worker.Run(budget);
}
