using Isomer.Search;

namespace Isomer.Structures.BinaryCsp;

/// <summary>
/// Runs a classic search on a model. An objective must depend on one variable, which loses its values that cost too
/// much.
/// </summary>
internal sealed class ClassicWorker : IWorker
{
    private readonly SearchContext context;
    private readonly NetworkCompiler compiler;
    private readonly Lazy<ClassicSearch> search;
    private readonly DistinctSolutions solutions;
    private long? costToBeat;

    public ClassicWorker(SearchContext context, NetworkCompiler compiler, Algorithm algorithm, Branching branching)
    {
        this.context = context;
        this.compiler = compiler;
        search = new(() => new ClassicSearch(compiler.Compile(context.Cancellation), algorithm, branching));
        solutions = new DistinctSolutions(context, compiler.Variables);
    }

    public IEnumerable<(string Name, object? Value)> Statistics() => search.IsValueCreated
        ? [("binaryNodes", search.Value.Nodes), ("constraintChecks", search.Value.Domains.Checks)]
        : [];

    public long Work => search.IsValueCreated ? search.Value.Work : 0;

    public static string? MisfitOf(SearchContext context, NetworkCompiler compiler)
    {
        if (compiler.Misfit is not null) return compiler.Misfit;
        if (context.Model.Objective?.Cost is not { IsConstant: false } cost) return null;
        return compiler.RootOf(cost.Variable) < 0 ? "its objective depends on two variables, not on one" : null;
    }

    public SearchOutcome Run(long budget)
    {
        for (long end = Work + budget; Work < end && context.Incumbent.WantsMore;)
        {
            if (context.Incumbent.Cost != costToBeat && !TryTighten()) return SearchOutcome.Exhausted;
            if (search.Value.Run(end - Work) is { } choices) solutions.Offer(compiler.Extend(choices));
            if (search.Value.IsExhausted) return SearchOutcome.Exhausted;
        }
        return SearchOutcome.Unfinished;
    }

    private bool TryTighten()
    {
        var cost = context.Model.Objective!.Cost;
        costToBeat = context.Incumbent.Cost;
        if (cost.IsConstant) return false;
        int root = compiler.RootOf(cost.Variable);
        int[] choices = new int[compiler.Variables.Length];
        search.Value.Restart(root, Enumerable.Range(0, compiler.Values[root].Length).Where(value =>
        {
            choices[root] = value;
            return cost.ValueIn(compiler.Extend(choices)) >= costToBeat;
        }));
        return true;
    }
}
