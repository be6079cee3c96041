using Isomer.Modeling;
using Isomer.Search;
using Isomer.Structures.BinaryCsp;
using Isomer.Structures.Colouring;

namespace Isomer.Structures;

/// <summary>Chooses the methods for not-equal and binary networks, or sets up the one that was asked for.</summary>
internal static class BinaryAnalysis
{
    private const long MostRequestedEffort = 2_000_000_000;

    /// <exception cref="ModelException">The model does not fit the algorithm that was asked for.</exception>
    public static Contribution Contribute(SearchContext context, BinaryOptions options) => options.Algorithm switch
    {
        Algorithm.Auto or Algorithm.Kernel => Choose(context, options),
        Algorithm.Dominance => RequireColouring(context, options),
        _ => RequireClassic(context, options),
    };

    private static Contribution Choose(SearchContext context, BinaryOptions options)
    {
        bool hasWorkers = options.Algorithm != Algorithm.Kernel && !context.IsEnumerating;
        var contribution = Colour(context, options, hasWorkers) ?? Contribution.None;
        if (!hasWorkers || contribution.Workers.Length > 0 || context.IsFirstSolutionGuided) return contribution;

        // MAC pays on tables, whose clauses are slow and teach little; arithmetic is better left to bounds and
        // learning.
        Table[] tables = [.. context.Model.Constraints.OfType<Table>()];
        bool isMostlyTables = tables.Length > context.Model.Constraints.Length / 2;
        if (!isMostlyTables || tables.Any(table => table.Operands.Length > 2)) return contribution;
        var compiler = new NetworkCompiler(context.Index);
        long mostEffort = context.Tuning.MacEffortPerTableCell * tables.Sum(table => (long)table.Cells.Length);
        if (ClassicWorker.MisfitOf(context, compiler) is not null || compiler.Effort > mostEffort) return contribution;

        context.Log?.Invoke($"binary network: {compiler.Variables.Length} variables; MAC joins the kernel");
        var worker = new ClassicWorker(context, compiler, Algorithm.Mac, options.Branching);
        return contribution with
        {
            Workers = [new("binary network", () => worker) { Start = Start.AtOnce, Weight = context.Tuning.MacShare }],
            CoversModel = true,
            Statistics = () => [.. contribution.Statistics?.Invoke() ?? [], .. worker.Statistics()],
        };
    }

    private static Contribution? Colour(SearchContext context, BinaryOptions options, bool hasWorkers)
    {
        if (options.Dominance == Dominance.Off) return null;
        if (ColouringAnalysis.Of(context, options) is { } analysis) return analysis.Contribute(hasWorkers);
        return hasWorkers ? ColouringAnalysis.OnBooleans(context, options) : null;
    }

    private static Contribution RequireColouring(SearchContext context, BinaryOptions options)
    {
        // Presolve may have left nothing to search, which any algorithm can be said to have solved.
        if (context.Model.Constraints.Length == 0) return Contribution.None;
        var colouring = ColouringAnalysis.Of(context, options);
        string? misfit = colouring is null
            ? "it has no constraints x != y, or too many"
            : colouring.Misfit ?? colouring.Obstacle;
        if (misfit is null) return colouring!.PlainSearch();
        throw new ModelException($"--algorithm dominance needs a not-equal network, and this model is none: {misfit}");
    }

    private static Contribution RequireClassic(SearchContext context, BinaryOptions options)
    {
        var compiler = new NetworkCompiler(context.Index);
        string? misfit = ClassicWorker.MisfitOf(context, compiler);
        if (misfit is null && compiler.Effort > MostRequestedEffort) misfit = "its matrices would be too large";
        if (misfit is not null)
            throw new ModelException($"this --algorithm needs a binary network, and this model is none: {misfit}");

        context.Log?.Invoke($"binary network: {compiler.Variables.Length} variables");
        var worker = new ClassicWorker(context, compiler, options.Algorithm, options.Branching);
        return new Contribution
        {
            Workers = [new("binary network", () => worker) { Start = Start.AtOnce }],
            ReplacesKernel = true,
            Statistics = worker.Statistics,
        };
    }
}
