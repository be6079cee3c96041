using Isomer.Collections;
using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Adaptive large neighbourhood search (Shaw 1998): assumes most of the best solution and leaves the rest free. Each kind of
/// neighbourhood grows when it is exhausted and shrinks when it is not, and kinds that have paid are drawn more often.
/// </summary>
internal sealed class Neighbourhoods
{
    private const double FirstFreeShare = 0.15, BaseWeight = 0.1, WeightMemory = 0.95;

    private readonly Store store;
    private readonly SolutionPhase guide;
    private readonly SplitMix random;
    private readonly IntVar[] variables;
    private readonly Difference[] orders;
    private readonly Lazy<ConstraintGraph> graph;
    private readonly Arm[] arms;
    private readonly (long Key, IntVar Var)[] ranking;
    private readonly bool[] isFree;
    private Arm? current;

    public Neighbourhoods(Store store, Model model, Encoding encoding, SolutionPhase guide, SplitMix random)
    {
        (this.store, this.guide, this.random) = (store, guide, random);
        var annotation = model.Search.Phases.OfType<RelaxAndReconstruct>().FirstOrDefault();
        int[] decisions = DecisionVariables(model, annotation);
        variables = Array.ConvertAll(decisions, variable => encoding.View(variable).Var);
        HashSet<IntVar> isDecision = [.. variables.Select(x => x.Positive)];
        orders = [.. encoding.Orders.Where(order => isDecision.Contains(order.From.Positive) && isDecision.Contains(order.To.Positive))];
        graph = new(() => new ConstraintGraph(model, decisions));
        (ranking, isFree) = (new (long, IntVar)[variables.Length], new bool[store.IdCount]);
        arms = annotation is not null
            ? [new Arm(Kind.Random, keepsOrders: false) { FreeShare = 1 - (annotation.KeptPercent / 100.0), IsPrescribed = true }]
            : [.. Enum.GetValues<Kind>().SelectMany(kind => (Arm[])(orders.Length >= variables.Length / 2 && orders.Length > 0
                ? [new(kind, false), new(kind, true)]
                : [new(kind, false)]))];
    }

    private enum Kind
    {
        Random,

        /// <summary>Neighbours in the model's arrays.</summary>
        Segment,

        /// <summary>Variables of similar value: a window of time, or a few bins.</summary>
        Window,

        /// <summary>Variables that constraints connect.</summary>
        Region,
    }

    /// <summary>Draws a neighbourhood and adds what it keeps to the assumptions.</summary>
    public void Draw(Assumptions assumptions)
    {
        current = PickArm();
        int free = Math.Min(variables.Length, (int)Math.Ceiling(current.FreeShare * variables.Length));
        Rank(current.Kind, free);
        Array.Clear(isFree);
        foreach (var (_, x) in ranking.AsSpan(0, free)) isFree[x.Positive.Id] = true;
        store.Work += 4 * variables.Length;

        // Keeping the order of jobs, and not their times, lets a schedule close up.
        foreach (var order in current.KeepsOrders ? orders : [])
        {
            var holds = store.AtomOf(order.Guard);
            if (!isFree[order.From.Positive.Id] && !isFree[order.To.Positive.Id] && guide.TryGetValue(holds.Var, out long value)
                && value >= holds.Bound)
                Keep(assumptions, holds);
        }
        foreach (var (_, x) in current.KeepsOrders ? [] : ranking.AsSpan(free))
        {
            if (!guide.TryGetValue(x, out long value) || !store.Contains(x, value)) continue;
            if (store.TryFindEquality(x, value, out var equality)) Keep(assumptions, store.AtomOf(equality));
            Keep(assumptions, new Atom(x, value));
            Keep(assumptions, new Atom(-x, -value));
        }
    }

    public void Report(bool improved, bool wasExhausted)
    {
        var arm = current!;
        arm.Gain = (WeightMemory * arm.Gain) + (improved ? 1 - WeightMemory : 0);
        if (improved || arm.IsPrescribed) return;
        double factor = 1 + Math.Max(0.05, 1 / Math.Sqrt(2 + arm.Changes++));
        double odds = arm.FreeShare / (1 - arm.FreeShare) * (wasExhausted ? factor : 1 / factor);
        arm.FreeShare = Math.Clamp(odds / (1 + odds), 1e-3, 0.95);
    }

    /// <summary>What the modeller searches on or else shows, or else all there is; never the objective or a float.</summary>
    private static int[] DecisionVariables(Model model, RelaxAndReconstruct? annotation)
    {
        int[] Usable(IEnumerable<int> variables) => [.. variables.Except([0, model.Objective?.Cost.Variable ?? 0, .. model.Floats])];
        if (annotation is not null) return Usable(annotation.Operands.Select(operand => operand.Variable));
        return new[] { model.Search.Variables(), model.Shown.AsEnumerable() }.Select(Usable).FirstOrDefault(found => found.Length > 2)
            ?? Usable(Enumerable.Range(0, model.Domains.Length));
    }

    private void Keep(Assumptions assumptions, Atom atom)
    {
        if (!store.Holds(!atom)) assumptions.Add(atom);
    }

    private Arm PickArm()
    {
        double total = 0;
        foreach (var arm in arms) total += arm.Weight;
        double draw = total * random.Below(1 << 20) / (1 << 20);
        foreach (var arm in arms)
            if ((draw -= arm.Weight) < 0) return arm;
        return arms[^1];
    }

    /// <summary>Orders the variables so that those to be freed come first.</summary>
    private void Rank(Kind kind, int free)
    {
        if (variables.Length == 0) return;
        int centre = random.Below(variables.Length);
        guide.TryGetValue(variables[centre], out long middle);
        for (int i = 0; i < variables.Length; i++) ranking[i] = (random.Below(1 << 20), variables[i]);
        if (kind == Kind.Region) graph.Value.MarkRegion(centre, free, random, ranking, store);
        for (int i = 0; i < variables.Length && kind is Kind.Segment or Kind.Window; i++)
        {
            double distance = kind == Kind.Segment ? (i - centre + variables.Length) % variables.Length
                : guide.TryGetValue(variables[i], out long value) ? Math.Abs((double)value - middle) : 0;
            ranking[i].Key += (long)Math.Min(distance, 1L << 40) << 20;
        }
        ranking.AsSpan().SortByKey();
    }

    private sealed class Arm(Kind kind, bool keepsOrders)
    {
        public Kind Kind => kind;

        public bool KeepsOrders => keepsOrders;

        /// <summary>Whether the modeller has set its size.</summary>
        public bool IsPrescribed { get; init; }

        public double FreeShare { get; set; } = FirstFreeShare;

        public int Changes { get; set; }

        /// <summary>A moving average of how often it improved.</summary>
        public double Gain { get; set; }

        public double Weight => BaseWeight + (4 * Gain);
    }
}
