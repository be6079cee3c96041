using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>Enforces that some operand reaches the result. That none exceeds it is posted as inequalities.</summary>
internal sealed class MaximumSupport(View[] operands, View result) : Propagator
{
    private const int ResultPayload = -1;

    // A scan ends once two operands reach the ceiling, so it starts at the one that led last.
    private int lastLeader;

    public override Priority Priority => operands.Length <= 3 ? Priority.Fast : Priority.Normal;

    public override void Subscribe(Subscriptions on)
    {
        on.Min(result);
        foreach (var operand in operands) on.Max(operand);
    }

    public override bool Propagate(Store store)
    {
        long ceiling = store.Max(result);
        long highest = long.MinValue;
        long runnerUp = long.MinValue;
        int leader = 0;
        for (int step = 0; step < operands.Length && runnerUp < ceiling; step++)
        {
            int i = lastLeader + step < operands.Length ? lastLeader + step : lastLeader + step - operands.Length;
            long max = store.Max(operands[i]);
            runnerUp = Math.Max(runnerUp, Math.Min(max, highest));
            if (max > highest)
            {
                highest = max;
                leader = i;
            }
            store.Work++;
        }
        lastLeader = leader;
        long floor = store.Min(result);
        if (!store.SetMax(result, highest, Lazily(ResultPayload))) return false;
        return runnerUp >= floor || store.SetMin(operands[leader], floor, Lazily(leader));
    }

    /// <summary>While all other operands stay below the result, it is at most the leading one.</summary>
    public override Step? AsStep(int payload, Snapshot then, Reason conditions)
    {
        int leader = payload;
        for (int i = 0; i < operands.Length && leader == ResultPayload; i++)
            if (then.Max(operands[i]) >= then.Min(result)) leader = i;
        if (leader == ResultPayload) return null;
        conditions.Add(result.AtLeast(then.Min(result)));
        for (int i = 0; i < operands.Length; i++)
        {
            if (i == leader) continue;
            if (then.Max(operands[i]) >= then.Min(result)) return null;
            conditions.Add(operands[i].AtMost(then.Min(result) - 1));
        }
        if (payload == ResultPayload) return Steps.Between(-operands[leader], -result);
        return Steps.Between(result, operands[leader]);
    }

    public override void Explain(int payload, Atom needed, Snapshot then, Reason reason)
    {
        if (payload == ResultPayload)
        {
            long ceiling = -(-result).BoundFor(needed);
            foreach (var operand in operands) reason.Add(operand.AtMost(ceiling));
            return;
        }
        long floor = operands[payload].BoundFor(needed);
        for (int i = 0; i < operands.Length; i++)
            if (i != payload) floor = Math.Max(floor, then.Max(operands[i]) + 1);
        reason.Add(result.AtLeast(floor));
        for (int i = 0; i < operands.Length; i++)
            if (i != payload) reason.Add(operands[i].AtMost(floor - 1));
    }
}
