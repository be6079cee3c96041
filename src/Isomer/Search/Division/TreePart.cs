using Isomer.Engine;

namespace Isomer.Search;

/// <summary>The part of the search tree that is one kernel's: all of it, or the cubes that it takes.</summary>
/// <param name="path">The kernel's guiding path.</param>
/// <param name="cubes">Null if it takes no part in a division.</param>
/// <param name="listing">Null unless it lists solutions together with other kernels.</param>
internal sealed class TreePart(GuidingPath path, CubeHolder? cubes, SharedListing? listing)
{
    /// <summary>A kernel without a cube may search the whole tree, unless it would repeat solutions.</summary>
    public bool MustWait => listing is not null && cubes is { NeedsCube: true };

    /// <summary>Whether it must wait, and no cube has come since it asked.</summary>
    public bool IsIdle => MustWait && cubes!.IsWaiting;

    public bool ListsTogether => listing is not null;

    /// <summary>Dives and neighbourhoods prove nothing, and so are not held to a cube.</summary>
    public bool LetsHeuristicsRoam => listing is null && cubes is not null;

    /// <summary>The part of a kernel that has just posted the model.</summary>
    /// <param name="kernel">The kernel.</param>
    /// <param name="path">Its guiding path.</param>
    /// <param name="links">Its ties to other kernels, if there are any.</param>
    /// <param name="maySplitOn">Whether an atom may divide the tree.</param>
    public static TreePart Of(Kernel kernel, GuidingPath path, KernelLinks? links, Predicate<Atom> maySplitOn)
    {
        // A cube that is refuted by a narrowed bound is not closed.
        var cubes = links?.Cubes is { } pool && !kernel.Store.IsNarrowed
            ? new CubeHolder(kernel, path, pool, maySplitOn)
            : null;
        return new(path, cubes, links?.Listing);
    }

    /// <summary>Closes the cube if its path is finished, and tells whether nothing is left of the whole tree.</summary>
    public bool TryEnd() => path.IsFinished && (cubes is null || cubes.Close());

    /// <inheritdoc cref="CubeHolder.TakeIfNeeded"/>
    public void TakeCubeIfNeeded() => cubes?.TakeIfNeeded();

    /// <summary>Takes a step down the guiding path, which a split makes longer; false at its end.</summary>
    public bool TryFollow() => path.TryFollow() || (cubes?.TryFeed() == true && path.TryFollow());

    /// <summary>Reports the kernel's solution unless another kernel has or will, and moves on from it.</summary>
    public void ListTogether(long[] solution, Enumeration enumeration, SolutionBlocker blocker)
    {
        if (cubes is { HasCube: true })
        {
            listing!.ListInCube(solution);
            enumeration.OnSolutionInCube();
        }
        else if (listing!.TryListEarly(solution, mayDivide: cubes is not null))
        {
            blocker.Block();
        }
    }
}
