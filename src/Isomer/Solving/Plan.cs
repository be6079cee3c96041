using System.Diagnostics;
using Isomer.Modeling;
using Isomer.Search;

namespace Isomer.Solving;

/// <summary>The contributions of the analyses, merged.</summary>
/// <param name="Context">The run.</param>
/// <param name="Kernel">What the first kernel loads, or null if other workers replace it.</param>
/// <param name="Workers">The workers that the analyses offer.</param>
/// <param name="DefersKernel">Whether those may well finish before a kernel is built.</param>
internal sealed record Plan(SearchContext Context, KernelPlan? Kernel, WorkerOffer[] Workers, bool DefersKernel)
{
    /// <summary>
    /// Of the discarding rules it takes one that was asked for, or else the first. The last contribution that replaces
    /// the kernel replaces the workers of those before it too.
    /// </summary>
    public static Plan Merge(SearchContext context, params Contribution[] contributions)
    {
        int replacing = Array.FindLastIndex(contributions, contribution => contribution.ReplacesKernel);
        if (replacing >= 0)
            return new(context, null, [.. contributions[replacing..].SelectMany(part => part.Workers)], false);

        var rules = contributions.Select(contribution => contribution.Discarding).OfType<DiscardingRule>();
        var rule = rules.OrderByDescending(candidate => candidate.IsRequested).FirstOrDefault();
        Debug.Assert(rule is null || !context.IsEnumerating);
        WorkerOffer[] workers = [.. contributions.SelectMany(WorkersOf)];
        bool defersKernel = contributions.Any(contribution => contribution.CoversModel);
        return new(context, PlanKernel(context.Model, contributions, rule), workers, defersKernel);

        WorkerOffer[] WorkersOf(Contribution part) =>
            rule is not null && part.Discarding == rule ? [.. rule.Workers, .. part.Workers] : part.Workers;
    }

    private static KernelPlan PlanKernel(Model model, Contribution[] contributions, DiscardingRule? rule)
    {
        var restatement = contributions.Select(part => part.Restatement).OfType<Constraint[]>().SingleOrDefault();
        var builder = new ModelBuilder(model with { Constraints = restatement ?? model.Constraints });
        List<KernelExtension> extensions = [];
        foreach (var extend in contributions.Select(part => part.Implied).Prepend(rule?.InEveryKernel))
        {
            if (extend?.Invoke(builder) is { } extension) extensions.Add(extension);
        }
        return new KernelPlan(builder.Build(), [.. extensions])
        {
            OwnConstraints = rule?.Late,
            Late = rule?.Late,
            Precedence = rule?.Precedence,
        };
    }
}
