namespace Isomer.Search;

/// <summary>A symmetry of all constraints but a few, or but the objective. It keeps no state.</summary>
internal interface IOrbitMove
{
    /// <summary>The variables that it reads and writes.</summary>
    int[] Variables { get; }

    /// <summary>Writes the image of an assignment over a copy of it.</summary>
    void Apply(long[] values, long[] copy);
}

/// <summary>
/// Carries moves from an analysis to the local searches of all threads, which may be running already.
/// </summary>
internal sealed class LateMoves
{
    private volatile IOrbitMove[] moves = [];

    public IOrbitMove[] All => moves;

    public void Send(IOrbitMove[] found) => moves = found;
}
