namespace Isomer.Search;

/// <summary>
/// The parts of one search tree that kernels on several threads divide by work stealing. The cubes are disjoint, and
/// those that are open or closed cover the tree.
/// </summary>
internal sealed class CubePool
{
    private readonly Lock gate = new();
    private readonly Queue<SharedAtom[]> spare = [];
    private volatile bool hasStarted;

    // Kernels that wait for a cube, less the spare cubes.
    private volatile int demand;
    private volatile int spareCount;
    private volatile int openCount;
    private volatile int closedCount;

    public bool HasStarted => hasStarted;

    /// <summary>Whether a kernel waits for which no cube is left.</summary>
    public bool IsHungry => demand > 0;

    public bool HasSpareCube => spareCount > 0;

    public bool IsExhausted => hasStarted && openCount == 0;

    public int ClosedCubes => closedCount;

    /// <summary>Offers the whole tree as the first cube.</summary>
    public void Start()
    {
        Add([]);
        hasStarted = true;
    }

    public void Add(SharedAtom[] cube)
    {
        lock (gate)
        {
            spare.Enqueue(cube);
            spareCount = spare.Count;
            openCount++;
            demand--;
        }
    }

    /// <summary>Tells that a kernel will wait until it has a cube.</summary>
    public void Request()
    {
        lock (gate) demand++;
    }

    /// <summary>Takes a cube for a kernel that has asked, or gives null.</summary>
    public SharedAtom[]? Take()
    {
        lock (gate)
        {
            if (!spare.TryDequeue(out var cube)) return null;
            spareCount = spare.Count;
            return cube;
        }
    }

    /// <summary>Tells that a cube, but for what was given away of it, holds no further solution.</summary>
    public void Close()
    {
        lock (gate)
        {
            openCount--;
            closedCount++;
        }
    }
}
