using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// The search of a model with restart functions (Dekker et al. 2018). Their values are assumptions, under which
/// another strategy searches until it has a solution, refutes them, or reaches the limit of the restart annotation.
/// What is learnt holds for all values, so only a refutation without them, or the model's own word, ends the search.
/// </summary>
internal sealed class ModelledRestarts : IStrategy
{
    private readonly Kernel kernel;
    private readonly Encoding encoding;
    private readonly SearchContext context;
    private readonly IStrategy inner;
    private readonly Assumptions assumptions;
    private readonly RestartValues functions;
    private (Affine Result, long Value)[] values = [];
    private (Affine Operand, long Value)[] candidate = [];
    private Stage stage;
    private long runs, nodesLeft;
    private bool hasFound, isLastRun, isStartRefuted;

    public ModelledRestarts(Kernel kernel, Encoding encoding, SearchContext context, IStrategy inner)
    {
        this.kernel = kernel;
        this.encoding = encoding;
        this.context = context;
        this.inner = inner;
        assumptions = new Assumptions(kernel.Store);
        functions = new RestartValues(context);
        Begin(RestartStatus.Start);
    }

    /// <summary>
    /// A model states only when the search must be complete, so the search could make that true by mere choice. Such a
    /// solution is therefore sought once more with the markers false, and ends the search only if that fails.
    /// </summary>
    private enum Stage
    {
        Searching,
        HasCandidate,
        WithoutMarkers,
        WithMarkers,
    }

    public string? Method => null;

    public bool IsRestartDue => IsAtLimit || inner.IsRestartDue;

    public bool IsAtDeadEnd => HasEnded || assumptions.Refuted is not null || inner.IsAtDeadEnd;

    private bool HasEnded => hasFound || stage == Stage.HasCandidate;

    private bool IsAtLimit => stage == Stage.Searching && nodesLeft <= 0;

    public bool TryChoose(out Atom decision)
    {
        decision = default;
        if (HasEnded || assumptions.TryChoose(out decision)) return true;
        functions.Remember(kernel.Store, encoding);
        nodesLeft--;
        if (inner.TryChoose(out decision)) return true;
        if (stage != Stage.Searching || isLastRun || !functions.IsComplete(kernel.Store, encoding)) return false;
        candidate = [.. VisibleOperands().Select(x => (x, kernel.Store.Min(encoding.View(x))))];
        stage = Stage.HasCandidate;
        return true;
    }

    public void OnConflict(ReadOnlySpan<IntVar> involved)
    {
        nodesLeft--;
        inner.OnConflict(involved);
    }

    public void OnEnumeratedSolution() => hasFound = true;

    public void OnImprovement(long cost, bool isOwn)
    {
        hasFound = true;
        inner.OnImprovement(cost, isOwn);
    }

    /// <summary>A restart that the other strategy makes for its own sake keeps the values.</summary>
    public void StartRun()
    {
        inner.StartRun();
        bool isRefuted = assumptions.Refuted is not null;
        isLastRun |= hasFound && stage == Stage.WithMarkers;
        if (hasFound) EndRun(RestartStatus.Satisfied);
        else if (stage == Stage.HasCandidate) Assume(Stage.WithoutMarkers);
        else if (isRefuted && stage == Stage.WithoutMarkers) Assume(Stage.WithMarkers);
        else if (isRefuted && stage == Stage.WithMarkers) Assume(Stage.Searching);
        else if (isRefuted) EndRun(RestartStatus.Unsatisfiable);
        else if (IsAtLimit) EndRun(RestartStatus.Unknown);
    }

    private void EndRun(RestartStatus status)
    {
        isStartRefuted |= runs == 1 && status == RestartStatus.Unsatisfiable;
        // The empty clause ends the search, which without a solution is the claim that there is none.
        if (isLastRun && (context.Incumbent.Solution is not null || isStartRefuted)) kernel.AddClause();
        else Begin(status);
    }

    private void Begin(RestartStatus status)
    {
        hasFound = false;
        nodesLeft = RestartSchedule.Length(context.Model.Search.Restarts ?? new(RestartKind.Never), ++runs);
        values = functions.Draw(status);
        isLastRun = functions.Try(values, out long work);
        kernel.Store.Work += work + (20 * (1 + values.Length));
        Assume(Stage.Searching);
    }

    private void Assume(Stage next)
    {
        stage = next;
        assumptions.Clear();
        var fixedValues = stage == Stage.Searching ? values : [.. values, .. candidate];
        foreach (var atom in fixedValues.SelectMany(entry => RestartValues.AtomsOf(encoding, entry)))
            assumptions.Add(atom);
        if (stage != Stage.WithoutMarkers) return;
        foreach (var marker in functions.Markers(encoding)) assumptions.Add(!marker);
    }

    /// <summary>The integers that are shown, searched on or optimised.</summary>
    private IEnumerable<Affine> VisibleOperands()
    {
        var model = context.Model;
        var visible = model.Shown.Concat(new SearchPlan(model.Search.Phases).Variables());
        return visible.Append(model.Objective?.Cost.Variable ?? 0).Except(model.Floats).Select(Affine.Of);
    }
}
