using System.Numerics;
using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Search;

namespace Isomer.Structures.Symmetry;

/// <summary>Finds the group of the whole model and breaks it in the kernels, which may be searching already.</summary>
/// <param name="context">The analysis.</param>
/// <param name="precedence">What the kernels discard by already, whose order it has to start with.</param>
internal sealed class WholeSymmetry(AnalysisContext context, ValuePrecedence? precedence)
{
    private readonly SearchContext run = context.Run;
    private readonly LateConstraints constraints = new();
    private SymmetryGroup? group;
    private LexPlan? plan;
    private OrbitSums? sums;
    private bool isWorthBreaking;
    private bool waitsForSolution;

    // The points that the lex constraints may compare.
    private int limit = int.MaxValue;

    public BigInteger Order => group?.Automorphisms.Order ?? 1;

    /// <summary>Whether there are lex constraints to post, and the time for them has come.</summary>
    public bool MayBreak =>
        isWorthBreaking && plan is null && (!waitsForSolution || run.Incumbent.Solution is not null);

    private int[] Leading => precedence?.Variables ?? [];

    public Stage Detection() => context.Metered(context.Price, Detect);

    public DiscardingRule Rule() => new() { Late = constraints };

    public WorkerOffer[] Offers() =>
    [
        new("symmetry breaking", () => new Breaker(this)) { Start = Start.AtOnce, IsReady = () => MayBreak },
        new("lex order", () => OrderedSearch.Create(group!, Post, run))
        {
            Start = Start.AtOnce,
            IsReady = SuitsLexOrderSearch,
            Price = run.Tuning.DetectionsBeforeLexSearch * context.Price,
        },
    ];

    /// <summary>Sends the constraints to the kernels, and tells how much work that took.</summary>
    public long Break()
    {
        context.Report.Time(() =>
        {
            plan = new LexPlan(group!, run.Tuning, limit, precedence);
            sums = new OrbitSums(group!, run.Tuning);
            if (plan.Constraints.Count + sums.Count == 0) return;
            var leaders = new Lazy<LeaderSearch>(() => new LeaderSearch(group!, plan, run.Tuning));
            constraints.Send(Post, solution => leaders.Value.LeaderOf(solution));
        });
        context.Report.Posted(plan!);
        context.Report.Posted(sums!);
        return plan!.Work + (OrbitSums.WorkPerSize * context.Size);
    }

    /// <summary>Detects the group for the report alone, after a search that ended too soon to pay for that.</summary>
    public void ReportIfUnknown(Effort effort)
    {
        if (group is not null) return;
        var report = context.Report;
        report.Time(() => report.Found(SymmetryGroup.Detect(run.Index, new DetectionRules(), effort, run.Tuning)));
    }

    /// <summary>If annotations name the decisions, a group that moves none of them only disturbs the search.</summary>
    private bool MovesDecisions(SymmetryGroup group)
    {
        var model = group.Model;
        if (!model.Search.IsPrescriptive) return true;
        int decisions = group.Space.CountPoints(Leading.Union(model.Search.Variables()).Union(model.Shown));
        return Array.Exists(group.Generators, generator => generator.Moved[0] < decisions);
    }

    private void Post(Kernel kernel, Encoding encoding)
    {
        plan!.Post(kernel, encoding);
        sums!.Post(kernel, encoding);
    }

    private bool SuitsLexOrderSearch() =>
        plan is not null
        && precedence is null
        && context.IsAuto
        && run.Model is { Objective: null, Search.IsPrescriptive: false }
        && Order >= run.Tuning.LeastOrderForLexSearch;

    private void Detect(Effort effort)
    {
        var rules = new DetectionRules { KeepsOrder = run.IsFirstSolutionGuided, Leading = Leading };
        group = SymmetryGroup.Detect(run.Index, rules, effort, run.Tuning);
        context.Report.Found(group);
        isWorthBreaking = !group.IsTrivial && (!context.IsAuto || MovesDecisions(group));
        if (!isWorthBreaking || !run.IsFirstSolutionGuided) return;

        // A fixed search's first solution is known to lead its orbit only on the variables that come in a static order.
        int safePoints = group.Space.CountPoints(VariableOrder.StaticPrefix(run.Model));
        waitsForSolution = run.Model.Objective is not null && safePoints < new DecisivePoints(group).End;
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
