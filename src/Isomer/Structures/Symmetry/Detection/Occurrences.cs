using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>How often each value can occur among the variables of an all_different or a global_cardinality.</summary>
internal sealed class Occurrences
{
    private const int MostPairs = 1_000_000;

    private readonly IntSet[] domains;
    private readonly HashSet<int> scope;
    private readonly Dictionary<long, (int Least, int Most)> limits = [];
    private readonly IntSet repeatable = IntSet.Empty;

    private Occurrences(Model model, Affine[] operands, Cardinality? cardinality)
    {
        domains = model.Domains;
        scope = [.. operands.Select(operand => operand.Variable)];
        if (cardinality is null) return;
        foreach (long value in scope.SelectMany(variable => domains[variable].Values))
            limits[value] = (0, limits.GetValueOrDefault(value).Most + 1);
        foreach (var (covered, count) in cardinality.Values.Zip(cardinality.Counts))
        {
            var condition = operands[0].EqualTo(covered);
            if (condition.Variable == 0 || !limits.TryGetValue(condition.Value, out var known)) continue;
            // A lower limit could be met by the operands that are left out here.
            long least = scope.Count == cardinality.Operands.Length ? model.Min(count).Saturated : 0;
            long most = model.Max(count).Saturated;
            known.Least = (int)Math.Clamp(least, known.Least, scope.Count);
            known.Most = (int)Math.Clamp(most, 0, known.Most);
            limits[condition.Value] = known;
        }
        Mu += limits.Values.Sum(limit => Math.Max(0, limit.Most - 1));
        repeatable = IntSet.Of(limits.Where(entry => entry.Value.Most > 1).Select(entry => entry.Key));
    }

    /// <summary>One more than the most repeats that a solution can have.</summary>
    public int Mu { get; } = 1;

    /// <summary>How many variables can take a value that repeats.</summary>
    public int Nu => scope.Count(CanRepeat);

    /// <summary>Of the constraints on a variable, the one with most variables that may have least repeats.</summary>
    public static Occurrences? Around(int variable, Model model)
    {
        (Affine[] Operands, Cardinality? Cardinality) best = ([], null);
        foreach (var constraint in model.Constraints)
        {
            var cardinality = constraint as Cardinality;
            var all = cardinality?.Operands ?? (constraint as AllDifferent)?.Operands;
            if (all is null || all.Length < best.Operands.Length) continue;
            if (Array.Find(all, operand => operand.Variable == variable) is not { Variable: > 0 } own) continue;
            // Equal variables make equal operands only under the same view.
            var alike = Array.FindAll(all, other => !other.IsConstant && other with { Variable = variable } == own);
            double pairs = alike.Sum(operand => (double)model.Domains[operand.Variable].Count);
            if (cardinality is not null && pairs > MostPairs) continue;
            if (alike.Length > best.Operands.Length || (alike.Length == best.Operands.Length && cardinality is null))
                best = (alike, cardinality);
        }
        return best.Operands.Length > 1 ? new Occurrences(model, best.Operands, best.Cardinality) : null;
    }

    public bool Covers(int variable) => scope.Contains(variable);

    public bool CanRepeat(int variable) => !domains[variable].Intersect(repeatable).IsEmpty;

    /// <summary>
    /// False if the variables of each class cannot be equal: they share no value that may repeat so often, or the
    /// constraint has no flow with them merged. True promises nothing, as the flow of a merged node may split.
    /// </summary>
    public bool MayBeEqual(IEnumerable<int[]> classes, Effort effort)
    {
        Dictionary<int, IntSet> narrowed = [];
        foreach (int[] members in classes)
        {
            var common = members.Aggregate(repeatable, (values, variable) => values.Intersect(domains[variable]));
            common = IntSet.Of(common.Values.Where(value => limits[value].Most >= members.Length));
            effort.Spent += 30 * members.Length;
            if (common.IsEmpty) return false;
            foreach (int variable in members) narrowed[variable] = common;
        }
        IntSet[] choices = [.. scope.Select(variable => narrowed.GetValueOrDefault(variable) ?? domains[variable])];
        // Where one flow places every variable and another meets every lower limit, a single flow does both.
        int needed = limits.Values.Sum(limit => limit.Least);
        return LargestFlow(choices, value => limits[value].Most, effort) == choices.Length
            && (needed == 0 || LargestFlow(choices, value => limits[value].Least, effort) >= needed);
    }

    /// <summary>
    /// How many variables can have one of their choices at once, by augmenting paths; too many if the effort runs out.
    /// </summary>
    private static int LargestFlow(IntSet[] choices, Func<long, int> capacity, Effort effort)
    {
        Dictionary<long, List<int>> takers = [];
        HashSet<long> visited = [];
        return Enumerable.Range(0, choices.Length).Count(variable =>
        {
            visited.Clear();
            return effort.IsUsedUp || Augment(variable);
        });

        bool Augment(int variable)
        {
            effort.Spent += 10 + (2 * choices[variable].Count);
            foreach (long value in choices[variable].Values)
            {
                if (!takers.TryGetValue(value, out var present))
                {
                    present = [];
                    takers[value] = present;
                }
                if (present.Count >= capacity(value)) continue;
                present.Add(variable);
                return true;
            }
            foreach (long value in choices[variable].Values)
            {
                if (!visited.Add(value)) continue;
                int displaced = takers[value].FindIndex(Augment);
                if (displaced < 0) continue;
                takers[value][displaced] = variable;
                return true;
            }
            return false;
        }
    }
}
