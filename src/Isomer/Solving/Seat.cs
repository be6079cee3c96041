using System.Diagnostics;
using Isomer.Search;

namespace Isomer.Solving;

/// <summary>A worker's place in a portfolio: it holds the worker back until it is due, and keeps its account.</summary>
internal sealed class Seat
{
    private readonly SearchContext context;
    private readonly WorkerOffer offer;
    private IWorker? worker;

    public Seat(SearchContext context, WorkerOffer offer)
    {
        this.context = context;
        this.offer = offer;
        Account = new WorkerAccount(offer.Name);
        if (offer is not { Price: 0, IsReady: null } || offer.Start == Start.AfterFirstSolution) return;
        context.Incumbent.SignAs(Account);
        long started = Stopwatch.GetTimestamp();
        worker = offer.Build(0);
        Account.Time = Stopwatch.GetElapsedTime(started);
    }

    public WorkerAccount Account { get; }

    /// <summary>Its claim to turns; at 0 it waits.</summary>
    public double Share => IsDue ? offer.Weight * (worker?.Share ?? 1) : 0;

    public long Work => offer.Price + (worker?.Work ?? 0);

    /// <summary>Work done, divided by the share that it was done under.</summary>
    public double Clock { get; set; }

    /// <summary>Whether the work that it came with has been put on its clock.</summary>
    public bool HasJoined { get; set; }

    private bool IsDue
    {
        get
        {
            bool hasSolution = context.Incumbent.Solution is not null;
            bool mayStart = offer.Start switch
            {
                Start.AfterGuidedSolution => hasSolution || !context.IsFirstSolutionGuided,
                Start.AfterFirstSolution => hasSolution,
                _ => true,
            };
            return mayStart && offer.IsReady?.Invoke() != false;
        }
    }

    public SearchOutcome Run(long budget)
    {
        context.Incumbent.SignAs(Account);
        long started = Stopwatch.GetTimestamp();
        worker ??= offer.Build(0);
        var outcome = worker.Run(budget);
        Account.Work = worker.Work;
        Account.Time += Stopwatch.GetElapsedTime(started);
        return outcome;
    }
}
