using Isomer.Collections;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Runs tabu searches on a shop: first from dispatched schedules until there is an elite, and then from between two of
/// its members. When the elite stops improving it starts over, with longer searches.
/// </summary>
internal sealed class ShopWorker : IWorker
{
    private const double DispatchingNoise = 0.5;
    private const int FailuresPerMember = 2;
    private const long WorkToCheckAConstraint = 4;

    private readonly SearchContext context;
    private readonly Tuning tuning;
    private readonly Shop shop;
    private readonly SplitMix random;
    private readonly Dispatcher dispatcher;
    private readonly ShopSchedule schedule;
    private readonly ShopTabuSearch search;
    private readonly FadingShare share;
    private ShopElite elite;
    private int[] bestOfRun = [];
    private int lastOffered = int.MaxValue;
    private int failures, generation;
    private long stepsSinceGain, ownWork;

    public ShopWorker(SearchContext context, Shop shop)
    {
        this.context = context;
        this.shop = shop;
        tuning = context.Tuning;
        random = new SplitMix(context.Seed);
        dispatcher = new Dispatcher(shop);
        schedule = new ShopSchedule(shop);
        search = new ShopTabuSearch(shop, schedule, random, tuning);
        elite = new ShopElite(shop, random, tuning.ShopEliteSize);
        double patience = 1 + ((double)tuning.ShopWaitPerPair * shop.Nodes.Length * shop.Nodes.Length);
        share = new FadingShare(tuning.LeastSubModelShare, patience, growth: 2);
        StartRun(dispatcher.Dispatch(random, noise: 0));
    }

    public double Share => share.At(Work, tuning.ShopShare);

    public long Work => ownWork + dispatcher.Work + schedule.Work + search.Work + elite.Work;

    public SearchOutcome Run(long budget)
    {
        long end = Work + budget;
        while (Work < end)
        {
            bool hasMoved = search.TryStep(bestOfRun[shop.Sink]);
            stepsSinceGain++;
            if (schedule.Makespan < bestOfRun[shop.Sink])
            {
                schedule.CopyHeadsTo(bestOfRun);
                stepsSinceGain = 0;
            }
            if (!hasMoved || stepsSinceGain > (long)tuning.ShopStepsWithoutGain * (generation + 1)) EndRun();
        }
        Offer();
        return SearchOutcome.Unfinished;
    }

    private void EndRun()
    {
        Offer();
        failures = elite.TryAdd(bestOfRun) ? 0 : failures + 1;
        if (failures > FailuresPerMember * tuning.ShopEliteSize)
        {
            generation++;
            failures = 0;
            ownWork += elite.Work;
            elite = new ShopElite(shop, random, tuning.ShopEliteSize * (generation + 1));
        }
        StartRun(elite.IsFull ? elite.Blend() : dispatcher.Dispatch(random, DispatchingNoise));
    }

    private void StartRun(int[] order)
    {
        schedule.Load(order);
        search.Forget();
        bestOfRun = new int[order.Length];
        schedule.CopyHeadsTo(bestOfRun);
        stepsSinceGain = 0;
    }

    /// <summary>The graph has no deadlines, so the checker has the last word.</summary>
    private void Offer()
    {
        int makespan = bestOfRun[shop.Sink];
        if (makespan >= lastOffered) return;
        var model = context.Model;
        long[] values = shop.ValuesFor(bestOfRun, model.Domains.Length);
        ownWork += values.Length + (WorkToCheckAConstraint * model.Constraints.Length);
        if (SolutionChecker.FindViolation(model, values) is not null) return;
        lastOffered = makespan;
        if (context.Incumbent.Offer(values)) share.RecordGain(Work);
    }
}
