using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// A run before it starts. Each analysis reads the presolved model here, and leaves what it found: workers of its own, and
/// additions to the kernel.
/// </summary>
internal sealed class SearchSetup(Model model, Incumbent incumbent)
{
    public Model Model { get; } = model;

    public Incumbent Incumbent => incumbent;

    /// <summary>Whether more than one solution of a satisfaction problem is wanted. Then only one worker may run.</summary>
    public bool IsEnumerating { get; init; }

    /// <summary>Whether the search annotations are only advice, by the user's wish.</summary>
    public bool IgnoresAnnotations { get; init; }

    /// <summary>Whether the first solution must be the one that the annotations lead to.</summary>
    public bool IsSearchFixed => !IgnoresAnnotations && Model.Search.IsPrescriptive;

    /// <summary>Whether the first solution should come from the kernel, which follows a fixed search or a warm start.</summary>
    public bool IsFirstSolutionGuided => IsSearchFixed || (!IgnoresAnnotations && Model.Search.Phases.OfType<WarmStart>().Any());

    public ulong Seed { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Takes a line for the log, if there is one.</summary>
    public Action<string>? Log { get; init; }

    public List<IWorker> Workers { get; } = [];

    /// <summary>The kernel's claim to turns. At 0 it is not even built, and some worker must be complete.</summary>
    public double KernelShare { get; set; } = 1;

    /// <summary>
    /// The model that the kernel loads. An analysis may restate or add constraints and append variables, but the variables
    /// of <see cref="Model"/> keep their numbers.
    /// </summary>
    public Model KernelModel { get; set; } = model;

    /// <summary>Each runs once the kernel has loaded its model, to add propagators or clauses.</summary>
    public List<Action<Kernel, Encoding>> KernelExtensions { get; } = [];

    /// <summary>Whether the kernel already discards solutions by some order, with which any further such inference must agree.</summary>
    public bool KernelDiscardsSolutions { get; set; }

    /// <summary>Each runs once the search has ended by itself, to complete a report.</summary>
    public List<Action> Epilogues { get; } = [];

    /// <summary>Sources of statistics, each a number or a string. Another thread may ask them while the search runs.</summary>
    public List<Func<IEnumerable<(string Name, object? Value)>>> Statistics { get; } = [];
}
