using System.Numerics;
using Isomer.Modeling;
using Isomer.Search;

namespace Isomer.Structures.Symmetry;

/// <summary>Finds the group of the whole model and breaks it in the kernel, which may be searching already.</summary>
internal sealed class WholeSymmetry(AnalysisContext context)
{
    private const int LargeGroup = 1_000_000_000;

    // The search in the lex order joins after so many times the work of one detection.
    private const int DetectionsBeforeLexOrder = 6;

    private readonly SearchContext run = context.Run;
    private readonly LateConstraints constraints = new();
    private SymmetryGroup? group;
    private LexPlan? plan;
    private bool isWorthBreaking, waitsForSolution;

    // The points that the lex constraints may compare.
    private int limit = int.MaxValue;

    public BigInteger Order => group?.Automorphisms.Order ?? 1;

    /// <summary>Whether there are lex constraints to post, and the time for them has come.</summary>
    public bool MayBreak => isWorthBreaking && plan is null && (!waitsForSolution || run.Incumbent.Solution is not null);

    public Stage Detection() => context.Metered(context.Price, Detect);

    public DiscardingRule Rule() => new()
    {
        IsRequested = !context.IsAuto,
        InFirstKernel = constraints,
        Workers =
        [
            new(WorkerKind.SymmetryBreaking, () => new Breaker(this)) { IsReady = () => MayBreak },
            new(WorkerKind.LexOrderSearch, () => OrderedSearch.Create(group!, plan!, run))
            {
                IsReady = SuitsLexOrderSearch,
                Price = DetectionsBeforeLexOrder * context.Price,
            },
        ],
    };

    /// <summary>Posts the lex constraints, and tells how much work that took.</summary>
    public long Break()
    {
        context.Report.Time(() =>
        {
            plan = new LexPlan(group!, limit);
            constraints.Send(plan.Post);
        });
        context.Report.Posted(plan!);
        return plan!.Work;
    }

    /// <summary>Detects the group for the report alone, after a search that ended too soon to pay for that.</summary>
    public void ReportIfUnknown(Effort effort)
    {
        if (group is not null) return;
        context.Report.Time(() => context.Report.Found(SymmetryGroup.Detect(run.Model, new DetectionRules(), effort)));
    }

    /// <summary>If annotations name the decisions, a group that moves only auxiliary variables only disturbs the search.</summary>
    private static bool MovesDecisions(SymmetryGroup group)
    {
        if (!group.Model.Search.IsPrescriptive) return true;
        int decisions = group.Space.CountPoints(group.Model.Search.Variables().Union(group.Model.Shown));
        return Array.Exists(group.Generators, generator => generator.Moved[0] < decisions);
    }

    private bool SuitsLexOrderSearch() =>
        plan is not null && context.IsAuto && run.Model is { Objective: null, Search.IsPrescriptive: false } && Order >= LargeGroup;

    private void Detect(Effort effort)
    {
        group = SymmetryGroup.Detect(run.Model, new DetectionRules { KeepsOrder = run.IsFirstSolutionGuided }, effort);
        context.Report.Found(group);
        isWorthBreaking = !group.IsTrivial && (!context.IsAuto || MovesDecisions(group));
        if (!isWorthBreaking || !run.IsFirstSolutionGuided) return;

        // The first solution of a fixed search is known to lead its orbit only on the variables that come in a static order.
        int safePoints = group.Space.CountPoints(VariableOrder.StaticPrefix(run.Model));
        waitsForSolution = run.Model.Objective is not null && safePoints < group.DecidingDegree();
        if (!waitsForSolution) limit = safePoints;
    }

    private sealed class Breaker(WholeSymmetry symmetry) : IWorker
    {
        public long Work { get; private set; }

        public SearchOutcome Run(long budget)
        {
            Work = symmetry.Break();
            return SearchOutcome.Retired;
        }
    }
}
