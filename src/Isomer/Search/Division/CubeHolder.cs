using Isomer.Engine;

namespace Isomer.Search;

/// <summary>
/// One kernel's part in a divided search: it takes a cube as its guiding path, and gives up a subtree of it when
/// another kernel waits.
/// </summary>
/// <param name="kernel">The kernel.</param>
/// <param name="path">Its guiding path.</param>
/// <param name="pool">The cubes of all kernels.</param>
/// <param name="maySplitOn">Whether an atom may divide the tree.</param>
internal sealed class CubeHolder(Kernel kernel, GuidingPath path, CubePool pool, Predicate<Atom> maySplitOn)
{
    private readonly Store store = kernel.Store;
    private bool hasRequested;
    private long conflictsAtSplit;

    public bool HasCube { get; private set; }

    /// <summary>Until the pool has started, each kernel searches the whole tree.</summary>
    public bool NeedsCube => !HasCube && pool.HasStarted;

    public bool IsWaiting => hasRequested && !pool.HasSpareCube;

    /// <summary>Closes the cube whose path is finished, and tells whether it was the last of all.</summary>
    public bool Close()
    {
        if (!HasCube) return false;
        HasCube = false;
        pool.Close();
        return pool.IsExhausted;
    }

    /// <summary>Starts on a cube, at the root's fixpoint, if it has none and one is there.</summary>
    public void TakeIfNeeded()
    {
        if (!NeedsCube) return;
        if (!hasRequested) pool.Request();
        var cube = pool.HasSpareCube ? pool.Take() : null;
        hasRequested = cube is null;
        if (cube is null) return;
        path.Begin(cube.Select(atom => atom.In(store)));
        HasCube = true;
        conflictsAtSplit = kernel.Statistics.Conflicts;
    }

    /// <summary>Gives up a subtree if another kernel waits for one. The store must be at the end of the path.</summary>
    public bool TryFeed()
    {
        if (!HasCube || !pool.IsHungry) return false;
        if ((path.GiveUpSubtree() ?? Split()) is not { } cube) return false;
        pool.Add(Array.ConvertAll(cube, atom => SharedAtom.Of(store, atom)));
        conflictsAtSplit = kernel.Statistics.Conflicts;
        return true;
    }

    /// <summary>Splits on the most active literal, once conflicts have shown that the cube is hard.</summary>
    private Atom[]? Split()
    {
        bool isHard = kernel.Statistics.Conflicts - conflictsAtSplit >= kernel.Tuning.ConflictsBeforeSplit;
        if (!isHard || store.Level != path.Level || !kernel.Activity.TryPick(out var literal)) return null;
        var atom = store.AtomOf(literal);
        if (!maySplitOn(atom)) return null;
        path.Append(atom);
        return path.GiveUpSubtree();
    }
}
