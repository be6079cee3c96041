using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Search;

/// <summary>
/// Lists each solution once by chronological backtracking over the shown variables (Gebser, Kaufmann and Schaub 2009).
/// A guiding path stands for all that has been listed, so memory does not grow with the solutions.
/// </summary>
/// <remarks>
/// The first solutions are excluded by clauses instead, which leaves a hard search for a few solutions all its freedom.
/// </remarks>
/// <param name="kernel">The kernel.</param>
/// <param name="path">Its guiding path.</param>
/// <param name="blocker">Knows the shown variables, and excludes a solution by a clause.</param>
/// <param name="isOrderedByHidden">Whether a fixed search decides variables that are not shown.</param>
internal sealed class Enumeration(Kernel kernel, GuidingPath path, SolutionBlocker blocker, bool isOrderedByHidden)
{
    private readonly Store store = kernel.Store;
    private readonly LearningChoice learning = new(kernel.Tuning);
    private Vec<Atom> values = new();
    private long solutions;

    /// <summary>Whether each solution gets a clause, as the strategy must make the first decisions.</summary>
    public bool NeverKeepsAPath { get; init; }

    /// <summary>Whether conflicts are analysed, and expensive reasoning with them.</summary>
    public bool IsLearning => learning.IsOn(store.Work);

    /// <summary>Moves on from the solution in the store.</summary>
    public void OnSolution()
    {
        solutions++;
        var tuning = kernel.Tuning;
        bool keepsOrder = NeverKeepsAPath || (isOrderedByHidden && solutions < tuning.SolutionsInHiddenOrder);
        if (blocker.IsExact && !keepsOrder) learning.OnSolution(store.Work);
        if (!blocker.IsExact || keepsOrder || solutions < tuning.SolutionsPerEpoch) blocker.Block();
        else LeaveByPath();
    }

    /// <summary>Moves on from a solution in a cube, which must not be excluded by a clause.</summary>
    public void OnSolutionInCube()
    {
        learning.OnSolution(store.Work);
        LeaveByPath();
    }

    /// <summary>Moves on from a conflict without analysing it; false if it has to be learnt from.</summary>
    public bool TryBacktrack()
    {
        if (IsLearning || store.Level == 0) return false;
        if (blocker.LastLevelOnShown(path.Level) < store.Level) return false;
        kernel.Statistics.Conflicts++;
        path.AdoptDecisions(store.Level);
        path.TakeNextBranch();
        return true;
    }

    private void LeaveByPath()
    {
        int covered = blocker.LastLevelOnShown(path.Level);
        path.AdoptDecisions(covered);
        values.Clear();
        if (covered < store.Level) blocker.AddValuesFixedAfter(covered, ref values);
        foreach (var atom in values.Span) path.Append(atom);
        path.TakeNextBranch();
    }
}
