using Isomer.Collections;

namespace Isomer.Structures.BinaryCsp;

/// <summary>
/// One direction of a constraint: for each value of the variable that owns it, the values of the other that it allows.
/// </summary>
/// <param name="Target">The other variable.</param>
/// <param name="Supports">A row for each of the owner's values.</param>
/// <param name="Constraint">A number shared with the opposite arc.</param>
internal sealed record Arc(int Target, BitMatrix Supports, int Constraint);

/// <summary>
/// Variables with small domains and constraints on pairs of them, as bit matrices. Values are numbered from 0.
/// </summary>
/// <param name="Domains">A row for each variable.</param>
/// <param name="Arcs">For each variable, an arc to each neighbour, in their order.</param>
internal sealed record BinaryNetwork(BitMatrix Domains, Arc[][] Arcs)
{
    public int VariableCount => Arcs.Length;

    public int ConstraintCount => Arcs.Sum(arcs => arcs.Length) / 2;
}
