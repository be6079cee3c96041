using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>What a worker has cost and gained. Another thread may read it while the search runs.</summary>
internal sealed class WorkerAccount(string name)
{
    public string Name => name;

    public long Work { get; set; }

    /// <summary>The time of its turns, and of building it. It is for reports, and steers nothing.</summary>
    public TimeSpan Time { get; set; }

    public int Solutions { get; set; }

    /// <summary>How often it has raised the bound.</summary>
    public int Bounds { get; set; }

    /// <summary>The highest bound that it has proved, whether or not that was news.</summary>
    public long BestBound { get; set; } = -IntMath.Saturated;
}
