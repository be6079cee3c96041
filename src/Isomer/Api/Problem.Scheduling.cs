using System.Runtime.CompilerServices;
using Isomer.Modeling;

namespace Isomer;

// This part adds the constraints on tasks and rectangles. The priorities keep a call with [] unambiguous.
public sealed partial class Problem
{
    /// <summary>
    /// Requires that the running tasks never use more than the capacity, and that no duration or usage is negative.
    /// </summary>
    [OverloadResolutionPriority(1)]
    public void Cumulative(IEnumerable<(IntExpr Start, IntExpr Duration, IntExpr Usage)> tasks, IntExpr capacity)
    {
        var jobs = tasks.Select(task => new Job(Operand(task.Start), Operand(task.Duration), Operand(task.Usage)));
        Post(new Cumulative([.. jobs], Operand(capacity)));
    }

    /// <summary>
    /// Requires that the running tasks that are present never use more than the capacity, and that no duration or usage
    /// of any task is negative.
    /// </summary>
    public void Cumulative(
        IEnumerable<(IntExpr Start, IntExpr Duration, IntExpr Usage, BoolExpr IsPresent)> tasks, IntExpr capacity)
    {
        List<(IntExpr, IntExpr, IntExpr)> demands = [];
        foreach (var (start, duration, usage, isPresent) in tasks)
        {
            if (usage.Owner is not null || usage.Operand.Offset < 0) Require(usage >= 0);
            demands.Add((start, duration, usage * isPresent));
        }
        Cumulative(demands, capacity);
    }

    /// <summary>Requires that no two tasks run at once. A task of duration 0 may lie anywhere.</summary>
    [OverloadResolutionPriority(1)]
    public void Disjunctive(IEnumerable<(IntExpr Start, IntExpr Duration)> tasks) =>
        Cumulative(tasks.Select(task => (task.Start, task.Duration, (IntExpr)1)), 1);

    /// <summary>
    /// Requires that no two tasks that are present run at once. A task of duration 0 may lie anywhere.
    /// </summary>
    public void Disjunctive(IEnumerable<(IntExpr Start, IntExpr Duration, BoolExpr IsPresent)> tasks) =>
        Cumulative(tasks.Select(task => (task.Start, task.Duration, (IntExpr)task.IsPresent)), 1);

    /// <summary>Requires that no two rectangles overlap.</summary>
    [OverloadResolutionPriority(1)]
    public void NoOverlap(IReadOnlyList<(IntExpr X, IntExpr Y, IntExpr Width, IntExpr Height)> rectangles) =>
        NoOverlap([.. rectangles.Select(one => (one.X, one.Y, one.Width, one.Height, (BoolExpr)true))]);

    /// <summary>Requires that no two rectangles that are present overlap.</summary>
    public void NoOverlap(
        IReadOnlyList<(IntExpr X, IntExpr Y, IntExpr Width, IntExpr Height, BoolExpr IsPresent)> rectangles)
    {
        BoolExpr[] isAbsent = [.. rectangles.Select(rectangle => !rectangle.IsPresent)];
        foreach (var (i, a) in rectangles.Index())
        {
            foreach (var (j, b) in rectangles.Take(i).Index())
            {
                var areSideBySide = a.X + a.Width <= b.X | b.X + b.Width <= a.X;
                var areStacked = a.Y + a.Height <= b.Y | b.Y + b.Height <= a.Y;
                Require(Expr.Any(areSideBySide, areStacked, isAbsent[i], isAbsent[j]));
            }
        }
    }
}
