using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>
/// Makes the literal of a value only when that value has to go. A bound passes every literal on its way, so a wide
/// variable with all of them would be slow to move.
/// </summary>
internal static class LateLiterals
{
    private const int MostAtomsOnStack = 256;

    /// <summary>Removes a remaining value for a reason made of true atoms; false on a conflict.</summary>
    public static bool Remove(Store store, View x, long value, params ReadOnlySpan<Atom> reason)
    {
        if (value > store.Min(x) && value < store.Max(x)) store.Equality(x, value);
        store.TryExclude(x, value, out var exclusion, out var premise);
        int count = reason.Length + 1;
        Span<Atom> atoms = count <= MostAtomsOnStack ? stackalloc Atom[count] : new Atom[count];
        reason.CopyTo(atoms);
        atoms[^1] = premise;
        return store.Infer(exclusion, atoms);
    }
}
