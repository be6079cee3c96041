using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// A model in which each small set of a wide universe is the list of its elements, in place of a Boolean for each
/// member of the universe. Its solutions are those of the original, one for one.
/// </summary>
internal sealed class ListedSets : Substitution
{
    private const int Listed = -1;

    // The new number of each variable of the original.
    private readonly int[] numbers;
    private readonly OrderedDictionary<int, (SetOperand Set, Affine[] List)> lists = [];
    private readonly long absent;

    private ListedSets(Model original, SmallSet[] sets, long absent)
    {
        this.absent = absent;
        numbers = new int[original.Domains.Length];
        foreach (var (set, _) in sets) numbers.AsSpan(set.FirstMember, (int)set.Universe.Count).Fill(Listed);
        var builder = new ModelBuilder();
        for (int variable = 1; variable < numbers.Length; variable++)
        {
            if (numbers[variable] == Listed) continue;
            numbers[variable] = builder.NewVariable(original.Domains[variable]).Variable;
        }

        var constraints = new ListConstraints(builder, absent);
        foreach (var small in sets) lists.Add(small.Set.FirstMember, (small.Set, constraints.NewList(small)));
        foreach (var constraint in original.Constraints)
        {
            if (SmallSets.OperandsOf(constraint).Any(IsListed)) constraints.State(constraint, this);
            else builder.Add(constraint.Map(this));
        }
        var functions = Array.ConvertAll(original.Search.Functions, function => function.Map(Map));
        SearchPhase[] phases = [.. original.Search.Phases.SelectMany(phase => Restate(phase, constraints))];
        foreach (int variable in original.Shown)
        {
            if (numbers[variable] != Listed) builder.Show(Map(Affine.Of(variable)));
            else if (lists.TryGetValue(variable, out var entry)) Array.ForEach(entry.List, builder.Show);
        }

        var built = builder.Build();
        Model = original with
        {
            Domains = built.Domains,
            Constraints = built.Constraints,
            Shown = built.Shown,
            Search = original.Search with { Phases = phases, Functions = functions },
            Objective = original.Objective is { } objective ? Map(objective) : null,
            TieBreaks = Array.ConvertAll(original.TieBreaks, Map),
            Floats = Array.ConvertAll(original.Floats, variable => numbers[variable]),
        };
    }

    public Model Model { get; }

    /// <summary>Null if no set is worth listing.</summary>
    public static ListedSets? Of(Model model, Tuning tuning)
    {
        var sets = SmallSets.Find(model, tuning);
        if (sets.Length == 0) return null;
        var universes = model.Constraints.SelectMany(SmallSets.OperandsOf).Select(set => set.Universe);
        var least = universes.Where(values => !values.IsEmpty).Select(values => values.Min).Aggregate(Bound.Min);
        return least.Shift(-1).Fits ? new ListedSets(model, sets, least.Value - 1) : null;
    }

    public override Affine Map(Affine operand) => operand with { Variable = numbers[operand.Variable] };

    /// <summary>The solution of the original that one of this model stands for.</summary>
    public long[] Restore(long[] solution)
    {
        long[] values = Array.ConvertAll(numbers, number => number == Listed ? 0 : solution[number]);
        foreach (var (set, list) in lists.Values)
        {
            foreach (long element in list.Select(place => place.ValueIn(solution)))
                if (element != absent) values[SetMembers.Of(set, element).Variable] = 1;
        }
        return values;
    }

    /// <summary>The values of the shown variables in a solution of the original.</summary>
    public long[] ProjectShown(long[] original)
    {
        long[] values = new long[Model.Domains.Length];
        for (int variable = 0; variable < numbers.Length; variable++)
            if (numbers[variable] != Listed) values[numbers[variable]] = original[variable];
        foreach (var (set, list) in lists.Values)
        {
            long[] elements = [.. set.ValueIn(original).Values];
            for (int i = 0; i < list.Length; i++) values[list[i].Variable] = i < elements.Length ? elements[i] : absent;
        }
        return values;
    }

    private bool IsListed(SetOperand set) => SmallSets.IsVariable(set) && lists.ContainsKey(set.FirstMember);

    private Objective Map(Objective objective) => objective with { Cost = Map(objective.Cost) };

    /// <summary>To put in the least element is to fill the first open place, with its least value.</summary>
    private IEnumerable<SearchPhase> Restate(SearchPhase phase, ListConstraints constraints)
    {
        if (phase is not SetPhase sets || !SmallSets.IsAscending(sets)) return [phase.Map(Map)];
        return sets.Sets.SelectMany(members =>
            members.Length > 0 && lists.TryGetValue(members[0].Member.Variable, out var entry)
                ? entry.List.SelectMany(Fill)
                : [(sets with { Sets = [members] }).Map(Map)]);

        SearchPhase[] Fill(Affine place) =>
        [
            new IntegerPhase([constraints.NewPresence(place)], VariableSelection.InputOrder, ValueChoice.Max),
            new IntegerPhase([place], VariableSelection.InputOrder, ValueChoice.Min),
        ];
    }
}
