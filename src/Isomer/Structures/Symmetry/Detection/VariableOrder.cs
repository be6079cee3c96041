using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

internal readonly record struct RankedVariable(int Variable, bool PrefersLarge);

/// <summary>
/// The one order that all lex constraints of a run follow: that of the search, as far as it is known in advance.
/// </summary>
internal static class VariableOrder
{
    /// <summary>
    /// Each variable once: some leading ones, those of the annotations, the shown ones, and the rest. Left to itself,
    /// an integer prefers small values, and a Boolean to be true, which as a rule is the rarer case and says more.
    /// </summary>
    public static RankedVariable[] Of(Model model, int[] leading)
    {
        var first = leading.Select(variable => new RankedVariable(variable, PrefersLarge: false));
        var annotated = model.Search.Phases.SelectMany(Ranked);
        var rest = model.Shown.Concat(Enumerable.Range(0, model.Domains.Length))
            .Select(variable => new RankedVariable(variable, model.Domains[variable].IsBoolean));
        return [.. first.Concat(annotated).Concat(rest).DistinctBy(entry => entry.Variable)];
    }

    /// <summary>
    /// The leading variables of the order, on which a fixed search reaches the lexicographically first solution first.
    /// </summary>
    public static IEnumerable<int> StaticPrefix(Model model) => model.Search.Phases
        .TakeWhile(phase => phase is IntegerPhase
        {
            Selection: VariableSelection.InputOrder,
            Choice: ValueChoice.Min or ValueChoice.Max or ValueChoice.Split or ValueChoice.ReverseSplit,
        })
        .SelectMany(Ranked).Select(entry => entry.Variable).Distinct();

    /// <summary>
    /// Rearranges the variables that can repeat a value behind the others of their constraint, where they matter least.
    /// </summary>
    public static void PutRepeatableLast(RankedVariable[] order, Occurrences occurrences)
    {
        int[] places = [.. Enumerable.Range(0, order.Length).Where(place => occurrences.Covers(order[place].Variable))];
        var covered = places.Select(place => order[place]);
        RankedVariable[] sorted = [.. covered.OrderBy(entry => occurrences.CanRepeat(entry.Variable))];
        foreach (var (place, entry) in places.Zip(sorted)) order[place] = entry;
    }

    private static IEnumerable<RankedVariable> Ranked(SearchPhase phase) => phase switch
    {
        IntegerPhase integers => integers.Operands.Select(operand => Rank(operand, IsDescending(integers.Choice))),
        SetPhase sets => sets.Sets.SelectMany(set => set).Select(entry => Rank(entry.Member, descending: true)),
        _ => [],
    };

    private static bool IsDescending(ValueChoice choice) =>
        choice is ValueChoice.Max or ValueChoice.ReverseSplit or ValueChoice.ExcludeMin;

    private static RankedVariable Rank(Affine operand, bool descending) =>
        new(operand.Variable, PrefersLarge: descending == (operand.Scale > 0));
}
