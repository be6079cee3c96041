using System.Numerics;
using Isomer.Search;

namespace Isomer.Structures.Symmetry;

/// <summary>Lists one solution of each orbit. Lex constraints remove most of the others, and an exact test the remainder.</summary>
internal sealed class CanonicalListing : IWorker
{
    private readonly PointSpace space;
    private readonly Incumbent incumbent;
    private readonly LeaderTest test;
    private readonly TreeSearch lister;
    private readonly long[] marks;

    /// <summary>The group must be complete, and keep the shown variables among themselves.</summary>
    public CanonicalListing(SymmetryGroup group, LexPlan plan, SearchSetup setup)
    {
        (space, incumbent) = (group.Space, setup.Incumbent);
        var effort = new Effort(Effort.Unlimited, setup.Cancellation);
        marks = new long[space.CountPoints(setup.Model.Shown)];
        var action = group.Generators.Select(generator => generator.Restrict(marks.Length));
        test = new LeaderTest(
            new StabiliserChain(marks.Length, action, effort, group.Automorphisms.OrderBelow(marks.Length)), setup.Cancellation);
        var own = new SearchSetup(setup.Model, new Incumbent(null, Sift))
        {
            IsEnumerating = true,
            IgnoresAnnotations = setup.IgnoresAnnotations,
            Seed = setup.Seed,
            Cancellation = setup.Cancellation,
        };
        own.KernelExtensions.Add(plan.Post);
        lister = new TreeSearch(own);
    }

    /// <summary>
    /// How many solutions the listed ones stand for, as a <see cref="BigInteger"/>; boxed, so that any thread can read it.
    /// </summary>
    public object Represented { get; private set; } = BigInteger.Zero;

    public double Share => 1;

    public long Work => lister.Work;

    public SearchOutcome Run(long budget) => lister.Run(budget);

    private bool Sift(long[] solution)
    {
        space.Mark(solution, marks);
        if (test.OrbitSize(marks) is not { } size) return true;
        Represented = (BigInteger)Represented + size;
        incumbent.Offer(solution);
        return incumbent.WantsMore;
    }
}
