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
    /// <summary>The last contribution that replaces the kernel replaces the workers of those before it too.</summary>
    public static Plan Merge(SearchContext context, params Contribution[] contributions)
    {
        int replacing = Array.FindLastIndex(contributions, contribution => contribution.ReplacesKernel);
        if (replacing >= 0)
            return new(context, null, [.. contributions[replacing..].SelectMany(part => part.Workers)], false);

        WorkerOffer[] workers = [.. contributions.SelectMany(part => part.Workers)];
        bool defersKernel = contributions.Any(contribution => contribution.CoversModel);
        return new(context, PlanKernel(context, contributions), workers, defersKernel);
    }

    private static KernelPlan PlanKernel(SearchContext context, Contribution[] contributions)
    {
        DiscardingRule[] rules = [.. contributions.Select(part => part.Discarding).OfType<DiscardingRule>()];
        Debug.Assert(rules.Length == 0 || !context.IsEnumerating);
        var model = context.Model;
        var restatement = contributions.Select(part => part.Restatement).OfType<Constraint[]>().SingleOrDefault();
        var builder = new ModelBuilder(model with { Constraints = restatement ?? model.Constraints });
        List<KernelExtension> extensions = [];
        var implied = contributions.Select(part => part.Implied);
        foreach (var extend in rules.Select(rule => rule.InEveryKernel).Concat(implied))
        {
            if (extend?.Invoke(builder) is { } extension) extensions.Add(extension);
        }
        return new KernelPlan(builder.Build(), [.. extensions])
        {
            Late = rules.Select(rule => rule.Late).OfType<LateConstraints>().SingleOrDefault(),
            Precedence = rules.Select(rule => rule.Precedence).OfType<ValuePrecedence>().SingleOrDefault(),
            PausesAtSolutions = contributions.Any(part => part.WantsEachSolution),
        };
    }
}
