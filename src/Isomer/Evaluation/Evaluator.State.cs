using System.Diagnostics;
using Isomer.Collections;
using Isomer.Modeling;

namespace Isomer.Evaluation;

// This part has what outlasts a move: the violated penalties, their weights, and one remembered assignment.
internal sealed partial class Evaluator
{
    private readonly List<int> violated = [];

    // One more than its place in that list, or 0.
    private readonly int[] placeAmongViolated;

    private readonly long[] remembered;
    private readonly bool[] differsFromRemembered;
    private readonly List<int> differing = [];

    /// <summary>The weight of each penalty. They may be changed between moves.</summary>
    public double[] Weights { get; }

    /// <summary>The numbers of the penalties that were violated at the last commit.</summary>
    public IReadOnlyList<int> Violated => violated;

    public bool IsFeasible => violated.Count == 0;

    public static long Nearest(IntSet values, long value)
    {
        if (value <= values.Min) return values.Min.Value;
        if (value >= values.Max) return values.Max.Value;
        if (values.IsRange) return value;
        long above = values.FirstFrom(value);
        if (above == value) return value;
        long below = values.LastUpTo(value);
        return above - value < value - below ? above : below;
    }

    /// <summary>The weighted sum of the violations, between moves.</summary>
    public double TotalPenalty()
    {
        double total = 0;
        foreach (int penalty in violated) total += Weights[penalty] * nodes[Penalties[penalty]].Value;
        steps += violated.Count;
        return total;
    }

    public void Commit()
    {
        for (int i = 0; i < changes; i++)
        {
            int gate = trail[i].Gate;
            ref var node = ref At(nodes, gate);
            if (node.Kind == GateKind.Penalty) List(node.First, node.Value > 0);
            if (node.Kind != GateKind.Input || differsFromRemembered[gate]) continue;
            differsFromRemembered[gate] = true;
            differing.Add(gate);
        }
        steps += changes / 2;
        move++;
        changes = 0;
        measureChanges = 0;
        PenaltyChange = 0;
    }

    /// <summary>Propagates a change of any size and commits it. After false, the evaluator is of no more use.</summary>
    public bool Settle()
    {
        if (!Propagate(evaluationsPerReset)) return false;
        Commit();
        for (int penalty = 0; penalty < Penalties.Length; penalty++) List(penalty, ValueOf(Penalties[penalty]) > 0);
        return true;
    }

    /// <summary>Remembers the committed inputs, in time proportional to what has changed since the last call.</summary>
    public void Remember()
    {
        foreach (int input in differing)
        {
            remembered[input] = nodes[input].Value;
            differsFromRemembered[input] = false;
        }
        differing.Clear();
    }

    /// <summary>Sets the inputs to what was remembered, without propagating.</summary>
    public void Recall()
    {
        foreach (int input in differing) Set(input, remembered[input]);
    }

    /// <summary>
    /// The values of the model's variables under the remembered inputs, or null if they do not settle.
    /// </summary>
    public long[]? ReadRemembered()
    {
        Debug.Assert(changes == 0);
        Recall();
        long[]? values = Propagate(evaluationsPerReset) ? ReadVariables() : null;
        Undo();
        return values;
    }

    public long[] ReadVariables()
    {
        foreach (int gate in idle)
        {
            nodes[gate].Sum = SumAfresh(gate);
            nodes[gate].Value = Compute(ref nodes[gate]);
        }
        steps += StepsPerEvaluation * (idle.Length + Variables.Length);
        return Array.ConvertAll(Variables, ValueOf);
    }

    /// <summary>The gate of a random penalty that the move so far has raised, or 0.</summary>
    public int DrawWorsened(SplitMix random)
    {
        int drawn = 0, seen = 0;
        for (int i = 0; i < changes; i++)
        {
            ref var change = ref trail[i];
            ref var node = ref At(nodes, change.Gate);
            if (node.Kind == GateKind.Penalty && node.Value > change.Value && random.Below(++seen) == 0)
                drawn = change.Gate;
        }
        steps += changes / 2;
        return drawn;
    }

    /// <summary>A random gate that reads one, or 0. Of the tests for a value, only that which holds counts.</summary>
    public int DrawReader(int gate, SplitMix random)
    {
        ref var node = ref nodes[gate];
        int equality = node.HasEqualities ? equalities[node.EqualityOffset + node.Value] : 0;
        int readers = node.EdgeCount + node.EagerEdgeCount;
        if (equality != 0 && (readers == 0 || random.NextBool())) return equality;
        return readers == 0 ? node.FirstWatcher : edges[node.FirstEdge + random.Below(readers)].Target;
    }

    private void List(int penalty, bool isViolated)
    {
        int place = placeAmongViolated[penalty];
        if (isViolated == place > 0) return;
        if (isViolated)
        {
            violated.Add(penalty);
            placeAmongViolated[penalty] = violated.Count;
            return;
        }
        violated[place - 1] = violated[^1];
        placeAmongViolated[violated[^1]] = place;
        placeAmongViolated[penalty] = 0;
        violated.RemoveAt(violated.Count - 1);
    }
}
