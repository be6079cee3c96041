using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>Enforces that at most one literal of each group is true.</summary>
internal sealed class AtMostOne(Lit[][] groups) : Propagator
{
    private readonly (int Group, int Index)[] members =
        [.. groups.SelectMany((group, g) => group.Select((_, i) => (g, i)))];
    private Vec<int> pending = new();

    public override Priority Priority => Priority.Fast;

    public override void Subscribe(Subscriptions on)
    {
        for (int member = 0; member < members.Length; member++)
        {
            on.True(groups[members[member].Group][members[member].Index], member);
            pending.Add(member);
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
