using Isomer.Engine;

namespace Isomer.Search;

/// <summary>What a <see cref="TreeSearch"/> decides, and when it restarts.</summary>
internal interface IStrategy
{
    /// <summary>The method at work, unless it is the complete search.</summary>
    string? Method { get; }

    /// <summary>A factor on the kernel's share of the work.</summary>
    double Share => 1;

    /// <summary>Asked only after a conflict, so that every run learns something.</summary>
    bool IsRestartDue { get; }

    /// <summary>Whether the last choice was an assumption that cannot hold, so that the run has to end.</summary>
    bool IsAtDeadEnd { get; }

    /// <summary>Whether the relaxation is worth solving before the next choice.</summary>
    bool WantsLp => true;

    /// <summary>Does a step of what it has to do before it decides anything; false if there is none.</summary>
    bool TryWorkAtRoot() => false;

    /// <summary>False once all variables but the continuous ones are fixed.</summary>
    bool TryChoose(out Atom decision);

    void OnConflict(ReadOnlySpan<IntVar> involved);

    void OnEnumeratedSolution();

    /// <summary>Hears, at the root, of a better solution, its own or another worker's.</summary>
    void OnImprovement(long cost, bool isOwn);

    /// <summary>Hears, at the root, of a restart.</summary>
    void StartRun();
}
