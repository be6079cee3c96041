using Isomer.Collections;

namespace Isomer.Engine;

/// <summary>True atoms that cannot all hold, while a conflict is analysed: each variable's strongest bound.</summary>
internal sealed class Nogood
{
    private Vec<Member> members = new();
    private Vec<IntVar> listed = new();

    /// <summary>Each variable that is or was a member, once.</summary>
    public ReadOnlySpan<IntVar> Candidates => listed.Span;

    public bool Has(IntVar x) => members[x.Id].Position >= 0;

    public long BoundOf(IntVar x) => members[x.Id].Bound;

    /// <summary>The trail position of the variable's atom, or -1.</summary>
    public int PositionOf(IntVar x) => members[x.Id].Position;

    public Atom AtomOf(IntVar x) => new(x, BoundOf(x));

    public bool Implies(Atom atom) => Has(atom.Var) && BoundOf(atom.Var) >= atom.Bound;

    public void Put(Atom atom, int position)
    {
        ref var member = ref members[atom.Var.Id];
        if (!member.Listed) listed.Add(atom.Var);
        member = new Member { Bound = atom.Bound, Position = position, Listed = true };
    }

    public void Remove(IntVar x) => members[x.Id].Position = -1;

    public void Reset(int idCount)
    {
        var absent = new Member { Position = -1 };
        foreach (var x in listed.Span) members[x.Id] = absent;
        listed.Clear();
        members.GrowTo(idCount, absent);
    }

    private struct Member
    {
        public long Bound;
        public int Position;
        public bool Listed;
    }
}
