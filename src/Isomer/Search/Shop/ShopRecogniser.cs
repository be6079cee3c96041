using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Reads a presolved model as a <see cref="Shop"/>, if it has nothing but differences, maxima and unary resources.
/// Those may be cumulatives, or disjunctions of two differences for the pairs of their operations.
/// </summary>
internal sealed class ShopRecogniser
{
    // The tabu search keeps a number for each pair on a machine.
    private const long MostPairs = 10_000_000;

    private readonly Model model;
    private readonly List<Precedence> precedences = [];
    private readonly List<Operation[]> machines = [];
    private readonly List<Linear> switches = [];
    private readonly Dictionary<Condition, Precedence> implied = [];
    private readonly List<(Condition, Condition)> alternatives = [];

    private ShopRecogniser(Model model) => this.model = model;

    public static Shop? Recognise(Model model)
    {
        if (model.Objective is not { Cost: { IsConstant: false, Scale: > 0 } } || model.Floats.Length > 0) return null;
        var recogniser = new ShopRecogniser(model);
        bool fits = Array.TrueForAll(model.Constraints, recogniser.TryRead) && recogniser.TryGroupDisjunctions();
        return fits && recogniser.machines.Count > 0 ? recogniser.Build() : null;
    }

    private static bool IsSmall(Int128 value) => Int128.Abs(value) < Shop.LongestPath;

    private static bool IsTime(Affine x) => x is { IsConstant: false, Scale: 1 } && IsSmall(x.Offset);

    private static Precedence? AsPrecedence(Linear linear)
    {
        if (linear is not { Relation: Relation.AtMost, Terms: [var x, var y] }) return null;
        if (!IsSmall(linear.Constant)) return null;
        if (Math.Abs(x.Coefficient) != 1 || x.Coefficient != -y.Coefficient) return null;
        long lag = -(long)linear.Constant;
        return x.Coefficient > 0 ? new(x.Variable, y.Variable, lag) : new(y.Variable, x.Variable, lag);
    }

    private bool TryRead(Constraint constraint)
    {
        switch (constraint)
        {
            case Linear linear when AsPrecedence(linear) is { } precedence:
                if (!linear.IsUnconditional) return TryReadSwitch(linear, precedence);
                precedences.Add(precedence);
                return true;
            case Clause { IsUnconditional: true, Conditions: [var one, var other] }:
                alternatives.Add((one, other));
                return true;
            case Maximum { Result: var result } maximum when IsTime(result):
                foreach (var operand in maximum.Operands.Where(operand => !operand.IsConstant))
                {
                    if (!IsTime(operand)) return false;
                    precedences.Add(new(operand.Variable, result.Variable, operand.Offset - result.Offset));
                }
                return true;
            case Cumulative resource when resource.Jobs.All(job => HoldsAlone(job, resource)):
                machines.Add(Array.ConvertAll(resource.Jobs, job => new Operation(job.Start, job.Duration.Offset)));
                return true;
            default:
                return false;
        }
    }

    private static bool HoldsAlone(Job job, Cumulative resource) =>
        IsTime(job.Start) && job.Duration.IsConstant && job.Usage.IsConstant && resource.Capacity.IsConstant
        && job.Usage.Offset > resource.Capacity.Offset / 2;

    private bool TryReadSwitch(Linear linear, Precedence precedence)
    {
        if (!model.Domains[linear.Guard.Variable].IsBoolean) return false;
        switches.Add(linear);
        if (implied.ContainsKey(!linear.Guard)) alternatives.Add((linear.Guard, !linear.Guard));
        if (!implied.TryAdd(linear.Guard, precedence)) return false;
        if (!linear.IsEquivalence) return true;
        return implied.TryAdd(!linear.Guard, new(precedence.After, precedence.Before, 1 - precedence.Lag));
    }

    /// <summary>Makes a machine of each set of variables that disjunctions connect, if they do so densely.</summary>
    private bool TryGroupDisjunctions()
    {
        if (alternatives.Count == 0) return switches.Count == 0;
        var pairsOf = new List<(Precedence Out, Precedence In)>?[model.Domains.Length];
        foreach (var (one, other) in alternatives)
        {
            if (!implied.TryGetValue(one, out var forth) || !implied.TryGetValue(other, out var back)) return false;
            if (forth.Before != back.After || forth.After != back.Before) return false;
            (pairsOf[forth.Before] ??= []).Add((forth, back));
            (pairsOf[back.Before] ??= []).Add((back, forth));
        }

        // A pair on one cumulative says nothing new.
        foreach (var operation in machines.SelectMany(machine => machine)) pairsOf[operation.Start.Variable] = null;
        var offsets = new Offsets(pairsOf);
        for (int variable = 1; variable < pairsOf.Length; variable++)
        {
            if (pairsOf[variable] is null || offsets.HasReached(variable)) continue;
            if (offsets.MachineOf(variable) is not { } machine) return false;
            machines.Add(machine);
        }
        return true;
    }

    private Shop? Build()
    {
        if (machines.Sum(machine => (long)machine.Length * machine.Length) > MostPairs) return null;
        var places = new (int Machine, Operation Operation)?[model.Domains.Length];
        foreach (var (number, machine) in machines.Index())
        {
            foreach (var operation in machine)
            {
                if (places[operation.Start.Variable] is not null || !IsSmall(operation.Duration)) return null;
                places[operation.Start.Variable] = (number, operation);
            }
        }

        HashSet<int> guards = [.. switches.Select(difference => difference.Guard.Variable)];
        int[] nodeOf = new int[model.Domains.Length];
        Array.Fill(nodeOf, -1);
        List<ShopNode> nodes = [];
        for (int variable = 1; variable < nodeOf.Length; variable++)
        {
            if (guards.Contains(variable)) continue;
            var (machine, (start, duration)) = places[variable] ?? (-1, new Operation(Affine.Of(variable), 0));
            long release = model.Min(start).Saturated;
            if (!IsSmall(release) || !model.Domains[variable].IsRange) return null;
            nodeOf[variable] = nodes.Count;
            nodes.Add(new ShopNode(start, (int)release, machine, (int)duration));
        }
        int sink = nodeOf[model.Objective!.Cost.Variable];
        int[][] members = [.. machines.Select(machine => Array.ConvertAll(machine, x => nodeOf[x.Start.Variable]))];
        bool areAllNodes = sink >= 0 && members.All(machine => !machine.Contains(-1))
            && precedences.All(arc => nodeOf[arc.Before] >= 0 && nodeOf[arc.After] >= 0);
        return areAllNodes ? Connect([.. nodes], nodeOf, members, sink) : null;
    }

    private Shop? Connect(ShopNode[] nodes, int[] nodeOf, int[][] members, int sink)
    {
        var into = Array.ConvertAll(nodes, _ => new List<ShopArc>());
        var outOf = Array.ConvertAll(nodes, _ => new List<ShopArc>());
        long[] longestStep = Array.ConvertAll(nodes, node => (long)node.Duration);
        foreach (var precedence in precedences)
        {
            int before = nodeOf[precedence.Before];
            int after = nodeOf[precedence.After];
            long lag = precedence.Lag + nodes[after].Start.Offset - nodes[before].Start.Offset;
            if (!IsSmall(lag)) return null;
            longestStep[before] = Math.Max(longestStep[before], Math.Abs(lag));
            into[after].Add(new ShopArc(before, (int)lag));
            outOf[before].Add(new ShopArc(after, (int)lag));
        }
        if (!IsSmall(longestStep.Sum())) return null;
        var shop = new Shop(
            nodes,
            Array.ConvertAll(into, arcs => arcs.ToArray()),
            Array.ConvertAll(outOf, arcs => arcs.ToArray()),
            members,
            sink,
            [.. switches]);
        return shop.OrderBy(node => node).Length == nodes.Length ? shop : null;
    }

    /// <summary>Before + Lag ≤ After.</summary>
    private readonly record struct Precedence(int Before, int After, long Lag);

    private readonly record struct Operation(Affine Start, long Duration);

    /// <summary>
    /// Finds how far the start and the end of each operation lie from its variable, which presolve may have made either
    /// of them. The lag from one operation to another is the offset of its end less that of the other's start.
    /// </summary>
    private sealed class Offsets(List<(Precedence Out, Precedence In)>?[] pairsOf)
    {
        private readonly long?[] starts = new long?[pairsOf.Length], ends = new long?[pairsOf.Length];
        private readonly bool[] isReached = new bool[pairsOf.Length];

        public bool HasReached(int variable) => isReached[variable];

        /// <summary>Null if the lags depend on the pair, or if most pairs may overlap.</summary>
        public Operation[]? MachineOf(int first)
        {
            List<int> members = [first];
            isReached[first] = true;
            long pairs = 0;
            for (int next = 0; next < members.Count; next++)
            {
                if (pairsOf[members[next]] is not { } own) return null;
                pairs += own.Count;
                foreach (var (arc, _) in own)
                {
                    if (!isReached[arc.After]) members.Add(arc.After);
                    isReached[arc.After] = true;
                }
            }
            if (2 * pairs < (long)members.Count * (members.Count - 1)) return null;
            if (!members.TrueForAll(member => starts[member] is not null || TrySpreadFrom(member))) return null;
            Operation[] operations = [.. members.Select(OperationOf)];
            return operations.All(operation => operation.Duration > 0 && IsTime(operation.Start)) ? operations : null;
        }

        private Operation OperationOf(int x) => new(Affine.Of(x) + starts[x]!.Value, (ends[x] - starts[x])!.Value);

        private bool TrySpreadFrom(int first)
        {
            starts[first] = 0;
            Stack<(int Variable, bool IsEnd)> pending = new([(first, false)]);
            while (pending.TryPop(out var known))
            {
                foreach (var (forth, back) in pairsOf[known.Variable]!)
                {
                    long?[] others = known.IsEnd ? starts : ends;
                    long? offset = known.IsEnd ? ends[known.Variable] - forth.Lag : starts[known.Variable] + back.Lag;
                    if (others[forth.After] is null) pending.Push((forth.After, !known.IsEnd));
                    else if (others[forth.After] != offset) return false;
                    others[forth.After] = offset;
                }
            }
            return true;
        }
    }
}
