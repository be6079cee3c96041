namespace Isomer.Structures.CostNetworks;

/// <summary>Chooses the variables to take out of a network before any search.</summary>
internal static class Reductions
{
    /// <summary>
    /// Eliminates each variable that occurs in one ternary function and no other, as does the flag of a constraint that
    /// may be violated. What is left is the binary function that the modeller meant.
    /// </summary>
    public static void EliminateSlacks(NetworkEditor editor)
    {
        // The smallest goes first, as several variables of one function may qualify.
        foreach (int variable in editor.Variables.OrderBy(variable => editor.Sizes[variable]))
        {
            var shared = editor.FunctionsOn(variable).Where(function => function.Scope.Length > 1);
            if (shared.Take(2).ToArray() is [{ Scope.Length: 3 }]) editor.Eliminate(variable);
        }
    }

    /// <summary>Merges the variables that determine each other, and returns the functions that say so.</summary>
    public static List<CostFunction> MergeTwins(NetworkEditor editor)
    {
        List<CostFunction> links = [];
        foreach (int variable in editor.Variables)
        {
            while (FindTwin(editor, variable) is var (link, image))
            {
                links.Add(link);
                editor.Substitute(link.Scope[1], variable, image, link);
            }
        }
        return links;
    }

    /// <summary>
    /// Eliminates variables with at most two neighbours until none is left, which never adds to the functions.
    /// </summary>
    public static void EliminateLowDegrees(NetworkEditor editor, Tuning tuning, CancellationToken cancellation)
    {
        Queue<int> pending = new(editor.Variables);
        while (pending.TryDequeue(out int variable) && !cancellation.IsCancellationRequested)
        {
            // A variable with two neighbours has at most four functions.
            if (!editor.Has(variable) || editor.FunctionsOn(variable).Count > 4) continue;
            int[] neighbours = editor.NeighboursOf(variable);
            long steps = CostFunction.CellCount([variable, .. neighbours], editor.Sizes);
            if (neighbours.Length > 2 || steps > tuning.RootEliminationSteps) continue;
            editor.Eliminate(variable);
            foreach (int neighbour in neighbours) pending.Enqueue(neighbour);
        }
    }

    /// <summary>The variables of each connected component, in ascending order.</summary>
    public static IEnumerable<int[]> Components(NetworkEditor editor)
    {
        bool[] seen = new bool[editor.Sizes.Length];
        foreach (int first in editor.Variables.Where(variable => !seen[variable]))
        {
            List<int> component = [first];
            seen[first] = true;
            for (int i = 0; i < component.Count; i++)
            {
                foreach (int neighbour in editor.NeighboursOf(component[i]).Where(neighbour => !seen[neighbour]))
                {
                    seen[neighbour] = true;
                    component.Add(neighbour);
                }
            }
            yield return [.. component.Order()];
        }
    }

    /// <summary>
    /// A function to a later variable that allows no value twice, with the partner of each of this one's values.
    /// </summary>
    private static (CostFunction Link, int[] Image)? FindTwin(NetworkEditor editor, int variable)
    {
        foreach (var function in editor.FunctionsOn(variable))
        {
            if (function.Scope is not [var first, var second] || first != variable) continue;
            int[]? image = Matching(function.Costs, editor.Sizes[first], editor.Sizes[second]);
            if (image is not null) return (function, image);
        }
        return null;
    }

    private static int[]? Matching(long[] costs, int rows, int columns)
    {
        // A row without a partner keeps 0, with which it is forbidden.
        int[] image = new int[rows];
        bool[] taken = new bool[columns];
        for (int row = 0; row < rows; row++)
        {
            var cells = costs.AsSpan(row * columns, columns);
            int partner = cells.IndexOfAnyExcept(CostNetwork.Forbidden);
            if (partner < 0) continue;
            if (taken[partner] || partner != cells.LastIndexOfAnyExcept(CostNetwork.Forbidden)) return null;
            image[row] = partner;
            taken[partner] = true;
        }
        return image;
    }
}
