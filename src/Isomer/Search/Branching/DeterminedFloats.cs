using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Recognises a nonlinear model whose integers determine all its floats, which then need no relaxation.
/// </summary>
internal static class DeterminedFloats
{
    public static bool AreAll(ModelIndex index)
    {
        var constraints = index.Model.Constraints;
        if (!Array.Exists(constraints, constraint => constraint is FloatFunction)) return false;
        HashSet<int> open = [.. index.Model.Floats];
        int[] openCounts = new int[constraints.Length];
        foreach (int variable in open)
            foreach (int constraint in index.OccurrencesOf(variable)) openCounts[constraint]++;

        Queue<int> due = new(Enumerable.Range(0, constraints.Length).Where(constraint => openCounts[constraint] == 1));
        while (due.TryDequeue(out int next))
        {
            int last = index.ScopeOf(next).ToArray().FirstOrDefault(open.Contains);
            if (last == 0 || !Determines(constraints[next], last)) continue;
            open.Remove(last);
            foreach (int constraint in index.OccurrencesOf(last))
            {
                openCounts[constraint]--;
                if (openCounts[constraint] == 1) due.Enqueue(constraint);
            }
        }
        return open.Count == 0;
    }

    /// <summary>Whether the other variables of a constraint leave one only isolated values, as a rule.</summary>
    private static bool Determines(Constraint constraint, int variable) => constraint switch
    {
        FloatSum sum => sum is { Relation: FloatRelation.Equal, IsUnconditional: true },
        FloatFunction => true,
        Maximum maximum => maximum.Result.Variable == variable,
        Element element => element.Result.Variable == variable,
        _ => false,
    };
}
