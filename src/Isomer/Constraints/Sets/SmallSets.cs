using Isomer.Collections;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>A set variable that is better held as the list of its elements.</summary>
/// <param name="Set">The set.</param>
/// <param name="Length">The most elements that it can have.</param>
internal readonly record struct SmallSet(SetOperand Set, int Length);

/// <summary>
/// Finds the set variables with few elements in a wide universe. Sets that share a constraint must be held in the same
/// way, so it judges each connected group of them as a whole.
/// </summary>
internal sealed class SmallSets
{
    private const int LongestList = 1000, MostRounds = 20;

    private readonly Model model;
    private readonly Constraint[] constraints;
    private readonly SetOperand[] sets;
    private readonly Dictionary<int, int> numberOf;
    private readonly long[] lengths;

    private SmallSets(Model model, Constraint[] constraints)
    {
        this.model = model;
        this.constraints = constraints;
        sets = [.. constraints.SelectMany(VariablesOf).DistinctBy(set => set.FirstMember)];
        numberOf = sets.Index().ToDictionary(entry => entry.Item.FirstMember, entry => entry.Index);
        lengths = Array.ConvertAll(sets, set => set.Universe.Count);
    }

    public static SmallSet[] Find(Model model, Tuning tuning)
    {
        var constraints = Array.FindAll(model.Constraints, constraint => OperandsOf(constraint).Length > 0);
        return constraints.Length == 0 ? [] : new SmallSets(model, constraints).Choose(tuning);
    }

    /// <summary>The sets of a constraint, of which most kinds have none.</summary>
    public static SetOperand[] OperandsOf(Constraint constraint) => constraint switch
    {
        SetComparison comparison => [comparison.Left, comparison.Right],
        SetMembership membership => [membership.Set],
        SetOperation operation => [operation.Left, operation.Right, operation.Result],
        SetCardinality cardinality => [cardinality.Set],
        SetElement element => [.. element.Entries, element.Result],
        _ => [],
    };

    public static bool IsVariable(SetOperand set) => !set.IsConstant && !set.Universe.IsEmpty;

    /// <summary>Whether a phase puts in the least element of the first set, as a search on lists can.</summary>
    public static bool IsAscending(SetPhase phase) =>
        phase.Choice == ValueChoice.Min && (phase.Selection == VariableSelection.InputOrder || phase.Sets.Length == 1);

    private static IEnumerable<SetOperand> VariablesOf(Constraint constraint) =>
        OperandsOf(constraint).Where(IsVariable);

    private SmallSet[] Choose(Tuning tuning)
    {
        for (int round = 0; round < MostRounds; round++)
        {
            long before = lengths.Sum();
            Array.ForEach(constraints, LimitLengths);
            if (lengths.Sum() == before) break;
        }
        var groups = new DisjointSets(sets.Length);
        foreach (var constraint in constraints)
        {
            int[] joined = [.. VariablesOf(constraint).Select(NumberOf)];
            foreach (int set in joined) groups.Join(joined[0], set);
        }
        double[] savings = new double[sets.Length];
        for (int set = 0; set < sets.Length; set++)
        {
            bool isTooLong = lengths[set] > LongestList;
            savings[groups.Find(set)] += isTooLong ? double.NegativeInfinity : sets[set].Universe.Count;
        }
        foreach (var constraint in constraints)
        {
            if (VariablesOf(constraint).FirstOrDefault() is { } set)
                savings[groups.Find(NumberOf(set))] += SavingOn(constraint, tuning.MembersPerComparison);
        }
        if (savings.All(saving => saving <= 0)) return [];
        foreach (int set in SetsNeededAsMembers()) savings[groups.Find(set)] = 0;
        var chosen = Enumerable.Range(0, sets.Length).Where(set => savings[groups.Find(set)] > 0);
        return [.. chosen.Select(set => new SmallSet(sets[set], (int)lengths[set]))];
    }

    private int NumberOf(SetOperand set) => numberOf[set.FirstMember];

    private long LengthOf(SetOperand set) =>
        IsVariable(set) ? lengths[NumberOf(set)] : Math.Min(set.Universe.Count, int.MaxValue);

    private void Limit(SetOperand set, long length)
    {
        if (IsVariable(set)) lengths[NumberOf(set)] = Math.Clamp(length, 0, LengthOf(set));
    }

    private void LimitLengths(Constraint constraint)
    {
        switch (constraint)
        {
            case SetCardinality(var set, var count):
                Limit(set, model.Max(count).Saturated);
                break;
            case SetComparison(var left, var relation, var right) { IsUnconditional: true }:
                if (relation is SetRelation.Equal or SetRelation.Subset) Limit(left, LengthOf(right));
                if (relation is SetRelation.Equal) Limit(right, LengthOf(left));
                break;
            case SetOperation(var op, var left, var right, var result):
                Limit(result, LengthOf(left) + LengthOf(right));
                if (op is SetOperator.Intersection or SetOperator.Difference) Limit(result, LengthOf(left));
                if (op is SetOperator.Intersection) Limit(result, LengthOf(right));
                if (op is SetOperator.Union) Limit(left, LengthOf(result));
                if (op is SetOperator.Union) Limit(right, LengthOf(result));
                break;
            case SetElement(_, var entries, var result):
                Limit(result, entries.Select(LengthOf).DefaultIfEmpty().Max());
                break;
        }
    }

    /// <summary>By how much a constraint is smaller on lists than on Booleans.</summary>
    private double SavingOn(Constraint constraint, int membersPerComparison)
    {
        bool isOneMember = constraint is SetMembership { Operand.IsConstant: true };
        double members = isOneMember ? 1 : VariablesOf(constraint).Sum(set => set.Universe.Count);
        double elements = VariablesOf(constraint).Sum(LengthOf);
        double comparisons = constraint switch
        {
            SetMembership or SetCardinality => elements,
            SetElement element => (elements + element.Entries.Length) * (1 + (2 * LengthOf(element.Result))),
            _ => elements * elements,
        };
        return members - (membersPerComparison * comparisons);
    }

    /// <summary>The sets whose Booleans something else reads, restricts, or shows in part.</summary>
    private IEnumerable<int> SetsNeededAsMembers()
    {
        bool[] isRead = new bool[model.Domains.Length];
        List<int> scope = [];
        foreach (var constraint in model.Constraints)
        {
            WithoutSets(constraint).CollectVariables(scope);
            foreach (int variable in scope) isRead[variable] = true;
        }
        var phases = Array.FindAll(model.Search.Phases, phase => phase is not SetPhase sets || !IsAscending(sets));
        foreach (int variable in new SearchPlan(phases).Variables()) isRead[variable] = true;
        foreach (var objective in model.TieBreaks.Append(model.Objective)) isRead[objective?.Cost.Variable ?? 0] = true;
        bool[] isShown = new bool[model.Domains.Length];
        foreach (int variable in model.Shown) isShown[variable] = true;
        return Enumerable.Range(0, sets.Length)
            .Where(set => IsNeeded(sets[set].FirstMember, (int)sets[set].Universe.Count));

        bool IsNeeded(int first, int count) =>
            isRead.AsSpan(first, count).Contains(true)
            || isShown.AsSpan(first, count).Contains(!isShown[first])
            || Array.FindIndex(model.Domains, first, count, domain => !domain.IsBoolean) >= 0;
    }

    private static Constraint WithoutSets(Constraint constraint)
    {
        var none = new SetOperand(IntSet.Empty);
        return constraint switch
        {
            SetComparison comparison => comparison with { Left = none, Right = none },
            SetMembership membership => membership with { Set = none },
            SetOperation operation => operation with { Left = none, Right = none, Result = none },
            SetCardinality cardinality => cardinality with { Set = none },
            SetElement element => element with { Entries = [], Result = none },
            _ => constraint,
        };
    }
}
