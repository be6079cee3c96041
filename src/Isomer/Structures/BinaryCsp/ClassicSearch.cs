using Isomer.Collections;

namespace Isomer.Structures.BinaryCsp;

/// <summary>
/// Backtracking, forward checking, real full look-ahead and MAC. The first three try each value of a variable in turn
/// and differ in how they filter. MAC also filters after refuting a value, and then chooses a variable afresh.
/// </summary>
internal sealed class ClassicSearch(BinaryNetwork network, Algorithm algorithm, Branching branching)
{
    private readonly bool[] isAssigned = new bool[network.VariableCount];
    private Vec<(int Variable, int Value, int Mark)> decisions = new();
    private bool isStarted, isConsistent;

    // The variable whose next value is due, unless the algorithm is MAC.
    private int retried = -1;

    public NetworkDomains Domains { get; } = new(network);

    /// <summary>Values tried on variables.</summary>
    public long Nodes { get; private set; }

    public long Work => (Nodes * (2 + (network.VariableCount / 8))) + Domains.Revisions;

    public bool IsExhausted => isStarted && !isConsistent && decisions.Count == 0;

    private bool TakesInputOrder =>
        branching == Branching.InputOrder || (branching == Branching.Auto && algorithm != Algorithm.Mac);

    private bool KeepsArcConsistency => algorithm is Algorithm.LookAhead or Algorithm.Mac;

    /// <summary>
    /// Goes on to the next solution, as the number of each variable's value; null if the work or the tree ends first.
    /// </summary>
    public int[]? Run(long budget)
    {
        if (!isStarted) Restart(-1, []);
        for (long end = Work + budget; Work < end && !IsExhausted;)
        {
            if (!isConsistent)
            {
                Refute();
                continue;
            }
            int variable = retried >= 0 ? retried : Choose();
            if (variable < 0)
            {
                isConsistent = false;
                return [.. Enumerable.Range(0, network.VariableCount).Select(each => Domains[each].FirstFrom(0))];
            }
            Decide(variable);
        }
        return null;
    }

    /// <summary>Returns to the root and removes values of a variable there.</summary>
    public void Restart(int variable, IEnumerable<int> values)
    {
        if (decisions.Count > 0) Domains.Undo(decisions[0].Mark);
        decisions.Clear();
        Array.Clear(isAssigned);
        foreach (int value in values) Domains.Remove(variable, value);
        isStarted = true;
        retried = -1;
        isConsistent = Enumerable.Range(0, network.VariableCount)
            .All(each => KeepsArcConsistency ? Domains.Propagate(each) : Domains.SizeOf(each) > 0);
    }

    private void Decide(int variable)
    {
        int value = Domains[variable].FirstFrom(0);
        decisions.Add((variable, value, Domains.Mark));
        Domains.Assign(variable, value);
        Nodes++;
        retried = -1;
        isConsistent = algorithm switch
        {
            Algorithm.Backtracking => Domains.CheckBackward(variable, isAssigned),
            Algorithm.ForwardChecking => Domains.CheckForward(variable, isAssigned),
            _ => Domains.Propagate(variable),
        };
        isAssigned[variable] = true;
    }

    private void Refute()
    {
        var (variable, value, mark) = decisions.Pop();
        Domains.Undo(mark);
        Domains.Remove(variable, value);
        isAssigned[variable] = false;
        isConsistent = algorithm == Algorithm.Mac ? Domains.Propagate(variable) : Domains.SizeOf(variable) > 0;
        retried = algorithm != Algorithm.Mac && isConsistent ? variable : -1;
    }

    private int Choose()
    {
        int best = -1;
        double bestRank = double.MaxValue;
        for (int variable = 0; variable < isAssigned.Length; variable++)
        {
            int size = Domains.SizeOf(variable);
            int degree = network.Arcs[variable].Length;
            if (isAssigned[variable] || (algorithm == Algorithm.Mac && size == 1)) continue;
            if (TakesInputOrder) return variable;
            double rank = branching switch
            {
                Branching.DomDeg => size / (degree + 1e-3),
                Branching.Dsatur => size - (degree / (isAssigned.Length + 1.0)),
                _ => size / (WeightedDegree(variable) + 1e-3),
            };
            if (rank < bestRank)
            {
                best = variable;
                bestRank = rank;
            }
        }
        return best;
    }

    private long WeightedDegree(int variable)
    {
        long sum = 0;
        foreach (var arc in network.Arcs[variable])
            if (Domains.SizeOf(arc.Target) > 1) sum += Domains.Weights[arc.Constraint];
        return sum;
    }
}
