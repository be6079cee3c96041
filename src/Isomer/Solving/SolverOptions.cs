using Isomer.Binary;
using Isomer.Soft;
using Isomer.Symmetry;

namespace Isomer.Solving;

internal sealed record SolverOptions
{
    /// <summary>How many solutions of a satisfaction problem to find; zero means all.</summary>
    public long SolutionLimit { get; init; } = 1;

    /// <summary>Whether the search annotations are only advice.</summary>
    public bool FreeSearch { get; init; }

    public int Threads { get; init; } = 1;

    public ulong Seed { get; init; }

    public BinaryOptions Binary { get; init; } = new();

    public SymmetryOptions Symmetry { get; init; } = new();

    public SoftOptions Soft { get; init; } = new();
}
