using Isomer.Engine;

namespace Isomer.Search;

/// <summary>
/// An atom in a form that each kernel of a model understands. They have posted the same variables, but each makes its
/// own literals [x = v] as it needs them.
/// </summary>
internal readonly record struct SharedAtom(IntVar Var, long Value, SharedAtom.Test Kind)
{
    public enum Test
    {
        AtLeast,
        Equal,
        NotEqual,
    }

    public static SharedAtom Of(Store store, Atom atom)
    {
        if (!store.IsEquality(atom.Var, out var owner, out long value)) return new(atom.Var, atom.Bound, Test.AtLeast);
        return new(owner, value, atom.Var.IsNegated ? Test.NotEqual : Test.Equal);
    }

    /// <summary>The atom in a store that is at its root's fixpoint.</summary>
    public Atom In(Store store) => Kind switch
    {
        Test.Equal => store.AtomOf(store.Equality(Var, Value)),
        Test.NotEqual => store.AtomOf(!store.Equality(Var, Value)),
        _ => new Atom(Var, Value),
    };
}
