using Isomer.Modeling;
using Isomer.Search;
using Isomer.Structures;
using Isomer.Structures.CostNetworks;
using Isomer.Structures.Symmetry;

namespace Isomer.Solving;

internal sealed record SolverOptions
{
    private const int MostThreads = 64;

    /// <summary>How many solutions of a satisfaction problem to find; zero means all.</summary>
    public long SolutionLimit { get; init; } = 1;

    /// <summary>Whether to go on from an optimum to all the others.</summary>
    public bool ListsOptimal { get; init; }

    /// <summary>How near to the optimum of the first objective is near enough.</summary>
    public Gap Gap { get; init; }

    /// <summary>A value of the first objective that is good enough.</summary>
    public double? Target { get; init; }

    /// <summary>Whether the search annotations are only advice.</summary>
    public bool FreeSearch { get; init; }

    /// <summary>Setting it to zero gives one for each processor.</summary>
    public int Threads { get; init => field = Math.Min(value == 0 ? Environment.ProcessorCount : value, MostThreads); } = 1;

    public ulong Seed { get; init; }

    public BinaryOptions Binary { get; init; } = new();

    public SymmetryOptions Symmetry { get; init; } = new();

    public SoftOptions Soft { get; init; } = new();

    public LpMode Lp { get; init; }

    public Tuning Tuning { get; init; } = Tuning.Default;

    /// <summary>Whether one search was asked for by name in place of the kernel.</summary>
    public bool NamesAnAlgorithm => Binary.Algorithm is not (Algorithm.Auto or Algorithm.Kernel);
}
