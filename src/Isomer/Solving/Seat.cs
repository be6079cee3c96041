using Isomer.Search;

namespace Isomer.Solving;

/// <summary>A worker's place in a portfolio: it holds the worker back until it is due, and keeps its account.</summary>
internal sealed class Seat
{
    private readonly SearchContext context;
    private readonly WorkerRow row;
    private readonly WorkerOffer offer;
    private IWorker? worker;

    public Seat(SearchContext context, WorkerRow row, WorkerOffer offer, WorkerAccount account)
    {
        this.context = context;
        this.row = row;
        this.offer = offer;
        Account = account;
        if (offer is not { Price: 0, IsReady: null } || row.Start == Start.AfterFirstSolution) return;
        context.Incumbent.SignAs(account);
        worker = offer.Build();
    }

    public WorkerAccount Account { get; }

    /// <summary>Its claim to turns; at 0 it waits.</summary>
    public double Share => IsDue ? row.Share * offer.Weight * (worker?.Share ?? 1) : 0;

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
            bool mayStart = row.Start switch
            {
                Start.AfterGuidedSolution => hasSolution || offer.NeverWaits || !context.IsFirstSolutionGuided,
                Start.AfterFixedSolution => hasSolution || !context.IsSearchFixed,
                Start.AfterFirstSolution => hasSolution,
                _ => true,
            };
            return mayStart && offer.IsReady?.Invoke() != false;
        }
    }

    public SearchOutcome Run(long budget)
    {
        context.Incumbent.SignAs(Account);
        worker ??= offer.Build();
        var outcome = worker.Run(budget);
        Account.Work = worker.Work;
        return outcome;
    }
}
