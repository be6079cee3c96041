using System.Diagnostics;
using System.Numerics;
using Isomer.Search;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// Lists one solution of each orbit. Lex constraints remove most of the others, and an exact test the remainder.
/// </summary>
internal sealed class CanonicalListing : IWorker
{
    private readonly PointSpace space;
    private readonly Incumbent incumbent;
    private readonly LeaderTest test;
    private readonly TreeSearch lister;
    private readonly long[] marks;
    private readonly long[]? marksOfListed;

    /// <summary>The group must be complete, and keep the shown variables among themselves.</summary>
    public CanonicalListing(SymmetryGroup group, LexPlan plan, SearchContext context)
    {
        Debug.Assert(group.Automorphisms.IsComplete);
        space = group.Space;
        incumbent = context.Incumbent;
        var effort = new Effort(Effort.Unlimited, context.Cancellation);
        marks = new long[space.CountPoints(context.Model.Shown)];
        var action = group.Generators.Select(generator => generator.Restrict(marks.Length));
        var chain = new StabiliserChain(marks.Length, action, effort, group.Automorphisms.OrderBelow(marks.Length));
        test = new LeaderTest(chain, context.Cancellation);
        if (context.AlreadyListed is { } listed)
        {
            marksOfListed = new long[marks.Length];
            space.Mark(listed, marksOfListed);
        }
        var own = context.For(context.Model, new Incumbent(null, Sift)) with
        {
            IsEnumerating = true,
            IgnoresAnnotations = context.IgnoresAnnotations,
        };
        lister = new TreeSearch(own, new KernelPlan(context.Model, plan.Post));
    }

    /// <summary>
    /// How many solutions the listed ones stand for, as a <see cref="BigInteger"/>; boxed, so that any thread can read
    /// it.
    /// </summary>
    public object Represented { get; private set; } = BigInteger.Zero;

    public long Work => lister.Work;

    public SearchOutcome Run(long budget) => lister.Run(budget);

    private bool Sift(long[] solution)
    {
        space.Mark(solution, marks);
        if (test.OrbitSize(marks) is not { } size) return true;
        Represented = (BigInteger)Represented + size;
        if (marksOfListed is null || !test.Leads(marks, marksOfListed)) incumbent.Offer(solution);
        return incumbent.WantsMore;
    }
}
