using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Searches small magnitudes first. It assumes each unbounded or very wide variable to lie within a radius of its value
/// nearest to zero, and widens the radius whenever that is refuted. A window may also be hard to refute, so a run that
/// ends undecided is followed by others with wider windows or none.
/// </summary>
internal sealed class MagnitudeWindows : IBrancher
{
    // Other solvers' integers end here, so within it a fixed search finds the solution that it finds with them.
    private const long CustomaryRadius = int.MaxValue;
    private const int NoWindow = -1;

    // The widenings of successive runs, beyond the least radius that is not refuted.
    private static readonly int[] Widenings = [0, NoWindow, 1, 0, NoWindow, 3, NoWindow];

    private readonly Store store;
    private readonly SolutionPhase phase;
    private readonly Assumptions assumptions;
    private readonly IntVar[] variables;
    private readonly int growth;
    private readonly bool isGuided;
    private long leastRadius, radius;
    private int turn;
    private bool isPrepared;

    private MagnitudeWindows(Kernel kernel, SolutionPhase phase, IntVar[] variables, bool isGuided, long firstRadius)
    {
        store = kernel.Store;
        this.phase = phase;
        this.variables = variables;
        this.isGuided = isGuided;
        assumptions = new Assumptions(store);
        growth = kernel.Tuning.WindowGrowth;
        leastRadius = firstRadius;
    }

    public bool IsRefuted => assumptions.Refuted is not null;

    /// <summary>Null if no variable needs a window.</summary>
    /// <param name="kernel">The kernel.</param>
    /// <param name="encoding">Its views of the model.</param>
    /// <param name="phase">Its best solution.</param>
    /// <param name="context">The run.</param>
    /// <param name="isGuided">Whether annotations say which solution comes first.</param>
    public static MagnitudeWindows? For(
        Kernel kernel, Encoding encoding, SolutionPhase phase, SearchContext context, bool isGuided)
    {
        var model = context.Model;
        var domains = model.Domains;
        var unbounded = Enumerable.Range(0, domains.Length).Where(x => !domains[x].IsBounded);
        var wide = model.Search.Variables().Concat(model.Shown)
            .Where(x => !isGuided && x < domains.Length && domains[x].Count >= context.Tuning.NarrowestWindowedDomain);
        int[] chosen = [.. wide.Union(unbounded).Except(model.Floats).Except([0, model.Objective?.Cost.Variable ?? 0])];
        if (chosen.Length == 0) return null;

        // A variable without any bound has no first value, so then no solution is the first either.
        bool hasFirstSolution = isGuided
            && !model.Search.Variables().Any(x => domains[x].Min.IsAbsent && domains[x].Max.IsAbsent);
        if (!hasFirstSolution) chosen = Array.FindAll(chosen, x => !context.Index.Definitions.IsDefined(x));
        long firstRadius = hasFirstSolution ? CustomaryRadius : context.Tuning.WindowGrowth;
        var variables = Array.ConvertAll(chosen, x => encoding.View(x).Var);
        // Small values are seldom the best ones, so an optimisation that can do without a window tries that first.
        bool startsWithout = model.Objective is not null && Array.TrueForAll(chosen, x => domains[x].IsBounded);
        return new(kernel, phase, variables, isGuided, firstRadius) { turn = startsWithout ? 1 : 0 };
    }

    public bool TryChoose(out Atom decision)
    {
        if (!isPrepared) Prepare();
        return assumptions.TryChoose(out decision);
    }

    public void OnRestart()
    {
        if (IsRefuted) leastRadius = IntMath.SaturatingProduct(radius, growth);
        else if (isPrepared && !isGuided) turn = (turn + 1) % Widenings.Length;
        Clear();
    }

    /// <summary>From the first solution on, only absent bounds are assumed. The search must be at its root.</summary>
    public void OnSolution() => Clear();

    private void Clear()
    {
        assumptions.Clear();
        isPrepared = false;
    }

    private void Prepare()
    {
        isPrepared = true;
        if (Widenings[turn] == NoWindow) return;
        radius = leastRadius;
        for (int i = 0; i < Widenings[turn]; i++) radius = IntMath.SaturatingProduct(radius, growth);
        foreach (var x in variables)
        {
            long centre = Math.Max(store.RootMin(x), -Math.Max(store.RootMin(-x), 0));
            Confine(x, centre - radius);
            Confine(-x, -centre - radius);
        }
        store.Work += variables.Length;
    }

    private void Confine(IntVar x, long floor)
    {
        bool isWanted = store.RootMin(x) == Store.NoRootMin || !(isGuided || phase.HasSolution);
        if (isWanted && floor > -Limits.Value) assumptions.Add(new Atom(x, floor));
    }
}
