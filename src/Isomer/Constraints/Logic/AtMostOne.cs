using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>Enforces that at most one literal of each group is true.</summary>
internal sealed class AtMostOne(Lit[][] groups) : Propagator
{
    private readonly (int Group, int Index)[] members = new (int, int)[groups.Sum(group => group.Length)];
    private Vec<int> pending = new();

    public override Priority Priority => Priority.Fast;

    public override void Subscribe(Subscriptions on)
    {
        int member = 0;
        for (int group = 0; group < groups.Length; group++)
        {
            for (int index = 0; index < groups[group].Length; index++, member++)
            {
                members[member] = (group, index);
                on.True(groups[group][index], member);
                pending.Add(member);
            }
        }
    }

    public override void Notify(int tag) => pending.Add(tag);

    public override void DropNotifications() => pending.Clear();

    public override bool Propagate(Store store)
    {
        foreach (int member in pending.Span)
        {
            var group = groups[members[member].Group];
            int index = members[member].Index;
            if (!store.IsTrue(group[index])) continue;
            var cause = Cause.ImpliedBy(group[index]);
            store.Work += group.Length;
            for (int i = 0; i < group.Length; i++)
                if (i != index && !store.Set(!group[i], cause)) return false;
        }
        pending.Clear();
        return true;
    }
}
