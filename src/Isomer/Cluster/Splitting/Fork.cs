using Isomer.Modeling;

namespace Isomer.Cluster;

/// <summary>Two disjoint ways to go on from a cube, one of which holds a best solution of it.</summary>
internal readonly record struct Fork(Condition[] Left, Condition[] Right);

/// <summary>Forks that leave out solutions of which a symmetric one is kept.</summary>
internal interface ISymmetricForks
{
    /// <summary>Whether a variable may be halved without spoiling the symmetry.</summary>
    bool Admits(int variable);

    /// <summary>A fork that goes before all others at the end of a path, if there is one.</summary>
    Fork? Leading(Condition[] path);

    /// <summary>The fork that takes the place of halving a variable, if there is one.</summary>
    Fork? On(int variable, Condition[] path);
}
