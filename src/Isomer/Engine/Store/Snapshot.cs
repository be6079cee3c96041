namespace Isomer.Engine;

/// <summary>The bounds as they were just before a position of the trail. It cannot change them.</summary>
internal readonly struct Snapshot(Store store, int position)
{
    public long Min(IntVar x) => store.MinBefore(x, position);

    public long Max(IntVar x) => -Min(-x);

    public long Min(View x) => (Min(x.Var) * x.Scale) + x.Offset;

    public long Max(View x) => (Max(x.Var) * x.Scale) + x.Offset;

    public bool Holds(Atom atom) => store.Holds(atom) && store.PositionOf(atom) < position;

    public bool IsTrue(Lit literal) => store.IsTrue(literal) && store.PositionOf(store.AtomOf(literal)) < position;

    /// <summary>The position of the change that gave a variable its lower bound, or -1.</summary>
    public int LastChange(IntVar x) => store.PositionOf(new Atom(x, Min(x)));

    public ReadOnlySpan<long> Note(int payload) => store.NoteAt(payload);
}
