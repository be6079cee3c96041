using Isomer.Modeling;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Finds the cost function network in a presolved model, by tabulating the objective's terms and the constraints beside
/// them.
/// </summary>
internal sealed class Recovery
{
    // A ternary table is later stored three times over.
    private const long MostCells = 1 << 23, MostCellsOfBinary = 1 << 20, MostCellsOfTernary = 1 << 18;
    private const long MostEffort = 1 << 26;
    private const int MostOperandsSplit = 128;

    private readonly Tuning tuning;
    private readonly ModelIndex index;
    private readonly Model model;
    private readonly UnfoldedCost cost;
    private readonly DefinitionGraph graph;
    private readonly Supports supports;
    private readonly OrderedDictionary<(int, int, int), Tabulation> tabulations = [];
    private readonly bool[] bearsCost;
    private readonly List<Term> rest = [];

    // The cells of the model's tables, where those that share theirs count once.
    private readonly long tableCells;

    // The cells that the network may have, in proportion to the model.
    private readonly long room;
    private bool isOutOfRoom;
    private Int128 offset;
    private long cells, effort;

    private Recovery(ModelIndex index, DefinitionGraph graph, Supports supports, Tuning tuning)
    {
        this.tuning = tuning;
        this.index = index;
        this.graph = graph;
        this.supports = supports;
        model = index.Model;
        cost = index.UnfoldedCost;
        offset = cost.Constant;
        bearsCost = new bool[model.Domains.Length];
        var arrays = model.Constraints.OfType<Table>().Select(table => table.Cells).Distinct();
        tableCells = arrays.Sum(array => array.LongLength);
        room = tuning.CellsOfAnyNetwork + (tuning.NetworkCellsPerConstraint * model.Constraints.Length)
            + (2 * tableCells);
        AddTerms();
    }

    /// <summary>Null if too little of the objective fits tables, or if those would dwarf the model.</summary>
    /// <param name="index">The model's index.</param>
    /// <param name="tuning">The tuning values.</param>
    /// <param name="isWorth">
    /// Hears of the effort for the terms before it is spent, and may call it off. If it is given, a part of a model is
    /// recovered only where its costs are coupled.
    /// </param>
    /// <param name="cancellation">Ends it with an exception.</param>
    public static RecoveredNetwork? Run(
        ModelIndex index, Tuning tuning, Func<long, bool>? isWorth = null, CancellationToken cancellation = default)
    {
        var model = index.Model;
        if (model.Objective is not { Cost: { IsConstant: false } goal }) return null;
        if (model.Objective.RealCost.IsOrdinal || !model.Domains[goal.Variable].IsBounded) return null;
        var cost = index.UnfoldedCost;
        var graph = new DefinitionGraph(index, new SmallScopes(index));
        var supports = new Supports(model, graph);
        var recovery = new Recovery(index, graph, supports, tuning);
        int left = recovery.rest.Count;
        int taken = cost.Terms.Length - left;
        if (recovery.isOutOfRoom || taken == 0 || left > (long)tuning.TermsLeftPerTermTaken * taken) return null;
        if (Int128.Abs(recovery.offset) > Limits.Value / 2) return null;
        bool mayBeWhole = left == 0 && !model.HasFloats && recovery.EverythingFits();
        bool wantsPart = isWorth is null || recovery.CoupledShare() >= tuning.LeastCoupledShare;
        if (!(mayBeWhole || wantsPart) || isWorth?.Invoke(recovery.effort) == false) return null;

        var total = new Affine(goal.Variable, Math.Sign(goal.Scale), 0);
        if (mayBeWhole)
        {
            if (recovery.AddHardParts(all: true)) return recovery.Build(total, isWhole: true, cancellation);
            if (!wantsPart) return null;
            recovery = new Recovery(index, graph, supports, tuning);
        }
        recovery.AddHardParts(all: false);
        return recovery.Build(total, isWhole: false, cancellation);
    }

    private void AddTerms()
    {
        Int128 total = 0;
        foreach (var term in cost.Terms)
        {
            var domain = model.Domains[term.Variable];
            if (!domain.IsBounded)
            {
                rest.Add(term);
                continue;
            }
            var range = Int128.Abs(term.Coefficient) * domain.Span;
            long best = term.Coefficient > 0 ? domain.Min.Value : domain.Max.Value;
            int[]? support = total + range <= CostNetwork.LargestTotal ? supports.Of(term.Variable) : null;
            if (support is null || !TryPlace(support, MostEffort, tabulation => tabulation.TryAdd(term, best)))
            {
                rest.Add(term);
                continue;
            }
            total += range;
            offset += Math.BigMul(term.Coefficient, best);
            foreach (int variable in support) bearsCost[variable] = true;
        }
    }

    /// <summary>
    /// The part of the objective's range that lies in tables of several variables which overlap another. Of the other
    /// terms a network says little that the sum and their own constraints do not.
    /// </summary>
    private double CoupledShare()
    {
        int[] tablesOn = new int[model.Domains.Length];
        Tabulation[] shared = [.. tabulations.Values.Where(tabulation => tabulation.Support.Length > 1)];
        foreach (int variable in shared.SelectMany(tabulation => tabulation.Support)) tablesOn[variable]++;
        var coupled = shared.Where(tabulation => Array.Exists(tabulation.Support, variable => tablesOn[variable] > 1));
        return coupled.SelectMany(tabulation => tabulation.Terms).Sum(RangeOf) / Math.Max(1, cost.Terms.Sum(RangeOf));

        double RangeOf(Term term) =>
            model.Domains[term.Variable] is { IsBounded: true } domain ? ObjectiveUnfolding.RangeOf(term, domain) : 0;
    }

    private bool EverythingFits()
    {
        HashSet<int> sums = [.. cost.Sums.Select(sum => sum.Variable)];
        return graph.Order.All(defined => supports.Of(defined.Variable) is not null || sums.Contains(defined.Variable))
            && Array.TrueForAll(model.Domains, domain => domain.IsBounded)
            && Enumerable.Range(0, model.Constraints.Length).All(Fits);

        bool Fits(int constraint) =>
            graph.IsDefining(constraint)
            || supports.Of(index.ScopeOf(constraint)) is not null
            || IsSplittable(model.Constraints[constraint]);
    }

    private bool IsSplittable(Constraint constraint) =>
        constraint is AllDifferent { Operands: { Length: <= MostOperandsSplit } operands }
        && Array.TrueForAll(operands, operand => supports.Of(operand.Variable) is [_]);

    /// <summary>It is in proportion to the model and its costs: wide arithmetic is better left to the kernel.</summary>
    private long EffortLimitForHardParts(bool all)
    {
        long limit = effort + tuning.RecoveryEffort
            + (tuning.RecoveryEffortPerConstraint * model.Constraints.Length)
            + (tuning.RecoveryEffortPerTableCell * tableCells);
        return all ? tuning.WholeRecoveryFactor * limit : limit;
    }

    /// <summary>
    /// Adds all hard constraints, or those among the variables that bear costs; true if none was left out.
    /// </summary>
    private bool AddHardParts(bool all)
    {
        long limit = EffortLimitForHardParts(all);
        bool isComplete = true;
        for (int i = 0; i < model.Constraints.Length; i++)
        {
            var constraint = model.Constraints[i];
            if (graph.IsDefining(i) || constraint is IOnFloats) continue;
            if (IsSplittable(constraint)) AddPairs(((AllDifferent)constraint).Operands);
            else Add(constraint, [.. index.ScopeOf(i)]);
        }
        // The domain of a defined variable is a constraint too.
        foreach (int variable in graph.Order.Select(definition => definition.Variable))
            if (supports.Of(variable) is { } support) Place(support, tabulation => tabulation.TryInclude(variable));
        return isComplete;

        void AddPairs(Affine[] operands)
        {
            for (int place = 0; place < operands.Length && effort < limit; place++)
            {
                var x = operands[place];
                foreach (var y in operands[..place])
                    Add(Linear.Difference(x, y, Relation.NotEqual), [x.Variable, y.Variable]);
            }
            isComplete &= effort < limit;
        }

        void Add(Constraint constraint, int[] scope) =>
            Place(supports.Of(scope), tabulation => tabulation.TryAdd(constraint, scope));

        void Place(int[]? support, Func<Tabulation, bool> add)
        {
            bool isWanted = support is not null && (all || Array.TrueForAll(support, x => bearsCost[x]));
            if (!isWanted || !TryPlace(support!, limit, add)) isComplete = false;
        }
    }

    private bool TryPlace(int[] support, long effortLimit, Func<Tabulation, bool> add)
    {
        if (support.Length == 0 || effort >= effortLimit) return false;
        var key = (support[0], support[support.Length / 2], support[^1]);
        if (tabulations.TryGetValue(key, out var tabulation))
        {
            long before = tabulation.Effort;
            bool added = add(tabulation);
            effort += tabulation.Effort - before;
            return added;
        }
        tabulation = new Tabulation(model, graph, support);
        long size = tabulation.CellCount;
        long stored = support.Length == 3 ? 3 * size : size;
        long largest = support.Length == 3 ? MostCellsOfTernary : MostCellsOfBinary;
        if (size > largest || cells + stored > MostCells || effort + size > effortLimit) return false;
        isOutOfRoom |= cells + stored > room;
        if (cells + stored > room) return false;
        if (!add(tabulation)) return false;
        tabulations[key] = tabulation;
        cells += stored;
        effort += tabulation.Effort;
        return true;
    }

    private RecoveredNetwork? Build(Affine total, bool isWhole, CancellationToken cancellation)
    {
        int[] variables = [.. tabulations.Values.SelectMany(tabulation => tabulation.Support).Distinct().Order()];
        long[][] values = Array.ConvertAll(variables, x => model.Domains[x].Values.ToArray());
        long[] scratch = new long[model.Domains.Length];
        List<CostFunction> functions = [];
        foreach (var tabulation in tabulations.Values)
        {
            cancellation.ThrowIfCancellationRequested();
            int[] scope = Array.ConvertAll(tabulation.Support, variable => Array.BinarySearch(variables, variable));
            long[] costs = tabulation.Fill(Array.ConvertAll(scope, x => values[x]), scratch);
            if (costs.AsSpan().ContainsAnyExcept(0)) functions.Add(new CostFunction(scope, costs));
        }
        // Unary costs alone say next to nothing that their sum does not.
        if (!isWhole && functions.TrueForAll(function => function.Scope.Length == 1)) return null;
        var network = new CostNetwork(Array.ConvertAll(values, domain => domain.Length), [.. functions]);
        Definition[]? definitions = isWhole ? graph.Order : null;
        return new RecoveredNetwork(network, variables, values, total, (long)offset, [.. rest], definitions);
    }
}
