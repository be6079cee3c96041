using System.Numerics;
using Isomer.Modeling;
using Isomer.Search;

namespace Isomer.Structures.Symmetry;

/// <summary>Finds the group of the whole model and breaks it in the kernel, which may be searching already.</summary>
internal sealed class WholeSymmetry
{
    private const int LargeGroup = 1_000_000_000;

    private readonly AnalysisContext context;
    private readonly SearchSetup setup;
    private Action<LexPlan> post;
    private SymmetryGroup? group;
    private LexPlan? plan;

    public WholeSymmetry(AnalysisContext context)
    {
        (this.context, setup) = (context, context.Setup);
        List<LexPlan> waiting = [];
        post = waiting.Add;
        setup.KernelExtensions.Add((kernel, encoding) =>
        {
            post = ready => ready.Post(kernel, encoding);
            waiting.ForEach(post);
        });
    }

    /// <summary>For constraints that have to wait, or else for the search in the lex order.</summary>
    public ReservedSeat Seat { get; } = new();

    public BigInteger Order => group?.Automorphisms.Order ?? 1;

    public IEnumerable<Stage> Stages()
    {
        yield return context.Metered(context.Price, Break);
        bool isFreeSatisfaction = setup.Model is { Objective: null, Search.IsPrescriptive: false };
        if (context.IsAuto && isFreeSatisfaction && plan is not null && Order >= LargeGroup)
            yield return context.Flat(context.Price / 4, () => Seat.Worker = OrderedSearch.Create(group!, plan, setup));
    }

    /// <summary>Detects the group for the report alone, after a search that ended too soon to pay for that.</summary>
    public void ReportIfUnknown(Effort effort)
    {
        if (group is not null) return;
        context.Report.Time(() => context.Report.Found(SymmetryGroup.Detect(setup.Model, new DetectionRules(), effort)));
    }

    /// <summary>If annotations name the decisions, a group that moves only auxiliary variables only disturbs the search.</summary>
    private static bool MovesDecisions(SymmetryGroup group)
    {
        int decisions = group.Space.CountPoints(group.Model.Search.Variables().Union(group.Model.Shown));
        return !group.Model.Search.IsPrescriptive || Array.Exists(group.Generators, generator => generator.Moved[0] < decisions);
    }

    private void Break(Effort effort)
    {
        group = SymmetryGroup.Detect(setup.Model, new DetectionRules { KeepsOrder = setup.IsFirstSolutionGuided }, effort);
        context.Report.Found(group);
        if (group.IsTrivial || (context.IsAuto && (setup.KernelDiscardsSolutions || !MovesDecisions(group)))) return;
        // Two orders must not meet in one kernel, so the one that was asked for replaces the other.
        if (setup.KernelDiscardsSolutions) setup.KernelModel = setup.Model;
        setup.KernelDiscardsSolutions = true;

        // The first solution of a fixed search is known to lead its orbit only on the variables that come in a static order.
        int limit = setup.IsFirstSolutionGuided ? group.Space.CountPoints(VariableOrder.StaticPrefix(setup.Model)) : int.MaxValue;
        if (setup.Model.Objective is null || limit >= group.DecidingDegree()) Post(limit, effort);
        else Seat.Worker = new AfterFirstSolution(new PacedWorker([context.Metered(0, PostInFull)]), setup.Incumbent);

        void PostInFull(Effort later) => Post(int.MaxValue, later);
    }

    private void Post(int limit, Effort effort)
    {
        plan = new LexPlan(group!, limit);
        post(plan);
        context.Report.Posted(plan);
        effort.Spent += plan.Work;
    }
}
