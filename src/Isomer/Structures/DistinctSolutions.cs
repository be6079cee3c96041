using Isomer.Search;

namespace Isomer.Structures;

/// <summary>
/// Passes on the solutions of a search that lists each assignment once, but only one for each look of the shown variables.
/// </summary>
internal sealed class DistinctSolutions(SearchSetup setup, int[] searchedVariables)
{
    private readonly HashSet<string>? seen = setup.IsEnumerating && searchedVariables.Except(setup.Model.Shown).Any() ? [] : null;

    public void Offer(long[] solution)
    {
        if (seen is null || seen.Add(string.Join(' ', setup.Model.Shown.Select(variable => solution[variable]))))
            setup.Incumbent.Offer(solution);
    }
}
