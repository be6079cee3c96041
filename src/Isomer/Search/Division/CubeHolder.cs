using Isomer.Engine;

namespace Isomer.Search;

/// <summary>
/// One kernel's part in a divided search: it takes a cube as its guiding path, and gives up a subtree of it when
/// another kernel waits.
/// </summary>
/// <param name="kernel">The kernel.</param>
/// <param name="path">Its guiding path.</param>
/// <param name="pool">The cubes of all kernels.</param>
/// <param name="maySplitOn">Whether a decision may divide the tree.</param>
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

    /// <summary>Starts on a cube, at the root's fixpoint; false if there is none yet.</summary>
    public bool TryTake()
    {
        if (!hasRequested) pool.Request();
        var cube = pool.Take();
        hasRequested = cube is null;
        if (cube is null) return false;
        path.Begin(cube.Select(atom => atom.In(store)));
        HasCube = true;
        conflictsAtSplit = kernel.Statistics.Conflicts;
        return true;
    }

    /// <summary>Gives up a subtree if another kernel waits for one. The store must be at the end of the path.</summary>
    public void Feed()
    {
        if (!HasCube || !pool.IsHungry) return;
        if ((path.GiveUpSubtree() ?? Split()) is not { } cube) return;
        pool.Add(Array.ConvertAll(cube, atom => SharedAtom.Of(store, atom)));
        conflictsAtSplit = kernel.Statistics.Conflicts;
    }

    /// <summary>
    /// Splits on the first decision below the path, once conflicts have shown that the cube is hard and what matters
    /// in it.
    /// </summary>
    private Atom[]? Split()
    {
        if (kernel.Statistics.Conflicts - conflictsAtSplit < kernel.Tuning.ConflictsBeforeSplit) return null;
        int level = path.Level + 1;
        if (level > store.Level || !maySplitOn(store.DecisionAt(level))) return null;
        path.AdoptDecisions(level);
        return path.GiveUpSubtree();
    }
}
