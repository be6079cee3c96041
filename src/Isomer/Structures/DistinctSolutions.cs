using Isomer.Search;

namespace Isomer.Structures;

/// <summary>
/// Passes on the solutions of a search that lists each assignment once, but only one for each look of the shown
/// variables.
/// </summary>
internal sealed class DistinctSolutions(SearchContext context, int[] searchedVariables)
{
    private readonly HashSet<string>? seen =
        context.IsEnumerating && searchedVariables.Except(context.Model.Shown).Any() ? [] : null;

    public void Offer(long[] solution)
    {
        bool isNew = seen?.Add(string.Join(' ', context.Model.Shown.Select(variable => solution[variable]))) ?? true;
        if (isNew) context.Incumbent.Offer(solution);
    }
}
