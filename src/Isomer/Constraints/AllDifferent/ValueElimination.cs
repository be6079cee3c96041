using Isomer.Collections;
using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>Takes the value of a fixed operand from all others, making their literals for it on demand.</summary>
internal sealed class ValueElimination(View[] operands) : Propagator
{
    private Vec<int> pending = new();

    public override Priority Priority => Priority.Fast;

    public override void Subscribe(Subscriptions on)
    {
        for (int i = 0; i < operands.Length; i++)
        {
            on.Fixed(operands[i], i);
            pending.Add(i);
        }
    }

    public override void Notify(int tag) => pending.Add(tag);

    public override void DropNotifications() => pending.Clear();

    public override bool Propagate(Store store)
    {
        foreach (int known in pending.Span)
        {
            if (!store.IsFixed(operands[known])) continue;
            long value = store.Min(operands[known]);
            var (first, second) = store.ValueAtoms(operands[known]);
            store.Work += operands.Length;
            for (int i = 0; i < operands.Length; i++)
            {
                if (i == known || !store.Contains(operands[i], value)) continue;
                if (!LateLiterals.Remove(store, operands[i], value, first, second)) return false;
            }
        }
        pending.Clear();
        return true;
    }
}
