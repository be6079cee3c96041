using Isomer.Modeling;
using Isomer.Search;
using Isomer.Structures.BinaryCsp;
using Isomer.Structures.Colouring;

namespace Isomer.Structures;

/// <summary>Chooses the methods for not-equal and binary networks, or sets up the one that was asked for.</summary>
internal static class BinaryAnalysis
{
    private const long MostRequestedEffort = 2_000_000_000, MostEffortPerTableCell = 20;
    private const double KernelShareBesideMac = 0.2;

    /// <exception cref="ModelException">The model does not fit the algorithm that was asked for.</exception>
    public static void Prepare(SearchSetup setup, BinaryOptions options)
    {
        if (options.Algorithm == Algorithm.Dominance) RequireColouring(setup, options);
        else if (options.Algorithm is not (Algorithm.Auto or Algorithm.Kernel)) RequireClassic(setup, options);
        else Choose(setup, options);
    }

    private static void Choose(SearchSetup setup, BinaryOptions options)
    {
        var colouring = options.Dominance == Dominance.Off ? null : ColouringAnalysis.Of(setup, options);
        colouring?.StrengthenKernel();
        if (options.Algorithm == Algorithm.Kernel) return;
        colouring?.AddWorkers();
        if (setup.Workers.Count > 0 || setup.IsEnumerating || setup.IsFirstSolutionGuided) return;

        // MAC pays on tables, whose clauses are slow and teach little; arithmetic is better left to bounds and learning.
        Table[] tables = [.. setup.Model.Constraints.OfType<Table>()];
        if (tables.Length <= setup.Model.Constraints.Length / 2 || tables.Any(table => table.Operands.Length > 2)) return;
        var compiler = new NetworkCompiler(setup.Model);
        if (ClassicWorker.MisfitOf(setup, compiler) is not null
            || compiler.Effort > MostEffortPerTableCell * tables.Sum(table => (long)table.Cells.Length))
            return;
        setup.Log?.Invoke($"binary network: {compiler.Variables.Length} variables; MAC joins the kernel");
        setup.Workers.Add(new ClassicWorker(setup, compiler, Algorithm.Mac, options.Branching));
        setup.KernelShare = KernelShareBesideMac;
    }

    private static void RequireColouring(SearchSetup setup, BinaryOptions options)
    {
        // Presolve may have left nothing to search, which any algorithm can be said to have solved.
        if (setup.Model.Constraints.Length == 0) return;
        var colouring = ColouringAnalysis.Of(setup, options);
        if ((colouring is null ? "it has no constraints x != y, or too many" : colouring.Misfit ?? colouring.Obstacle) is { } misfit)
            throw new ModelException($"--algorithm dominance needs a not-equal network, and this model is none: {misfit}");
        colouring!.AddPlainSearch();
    }

    private static void RequireClassic(SearchSetup setup, BinaryOptions options)
    {
        var compiler = new NetworkCompiler(setup.Model);
        if ((ClassicWorker.MisfitOf(setup, compiler) ?? (compiler.Effort > MostRequestedEffort
            ? "its matrices would be too large"
            : null)) is { } misfit)
            throw new ModelException($"this --algorithm needs a binary network, and this model is none: {misfit}");
        setup.Log?.Invoke($"binary network: {compiler.Variables.Length} variables");
        setup.Workers.Add(new ClassicWorker(setup, compiler, options.Algorithm, options.Branching));
        setup.KernelShare = 0;
    }
}
