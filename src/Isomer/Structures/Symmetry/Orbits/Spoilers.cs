using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// Guesses which few constraints spoil a symmetry: symmetry repeats a constraint, so they are the ones without their
/// like.
/// </summary>
internal static class Spoilers
{
    public static int[] Marked(Model model) =>
        [.. Enumerable.Range(0, model.Constraints.Length).Where(index => model.Constraints[index].IsMarkedAsymmetric)];

    /// <summary>
    /// Sets of constraints that are worth leaving out, judged by their form, and then by their variables' roles too.
    /// </summary>
    public static IEnumerable<int[]> Guess(Model model, Tuning tuning)
    {
        long[] roles = RolesOfVariables(model);
        List<int> scope = [];
        int[][] byForm = Rare(model, Forms.Of, tuning);
        int[][] byRole = Rare(model, FormAndRolesOf, tuning);
        int[] allByForm = [.. byForm.SelectMany(set => set)];
        int[] allByRole = [.. byRole.SelectMany(set => set)];
        int[][] guesses = [allByForm, .. byForm, allByRole, .. byRole];
        int most = Math.Max(1, model.Constraints.Length / tuning.ConstraintsPerSpoiler);
        return guesses
            .Where(set => set.Length > 0 && set.Length <= most && set.Length < model.Constraints.Length)
            .DistinctBy(set => string.Join(',', set.Order()))
            .Take(tuning.MostSpoilerGuesses);

        long FormAndRolesOf(Constraint constraint)
        {
            constraint.CollectVariables(scope);
            return Forms.Of(constraint) + scope.Sum(variable => Forms.Mix(roles[variable]));
        }
    }

    /// <summary>For each variable, a hash of the kinds of constraint that it occurs in.</summary>
    public static long[] RolesOfVariables(Model model)
    {
        long[] roles = new long[model.Domains.Length];
        List<int> scope = [];
        foreach (var constraint in model.Constraints)
        {
            constraint.CollectVariables(scope);
            long kind = Forms.Mix(Forms.KindOf(constraint));
            foreach (int variable in scope) roles[variable] += kind;
        }
        return roles;
    }

    /// <summary>
    /// The smallest classes of constraints; none if so many are rare that the model is simply irregular.
    /// </summary>
    private static int[][] Rare(Model model, Func<Constraint, long> classOf, Tuning tuning)
    {
        int cost = model.Objective?.Cost.Variable ?? 0;
        int[][] rare = [.. Enumerable.Range(0, model.Constraints.Length)
            .GroupBy(index => classOf(model.Constraints[index]))
            .Where(set => set.Count() <= tuning.MostAlikeSpoilers)
            .Where(set => set.All(index => MaySpoil(model.Constraints[index], cost)))
            .Select(set => set.ToArray())
            .OrderBy(set => set.Length)];
        return rare.Length <= tuning.MostSuspectClasses ? rare : [];
    }

    /// <summary>
    /// One that treats all its variables alike is rather a source of symmetry, and the objective is left out anyway.
    /// </summary>
    private static bool MaySpoil(Constraint constraint, int cost) => constraint switch
    {
        AllDifferent or Cardinality or Cumulative or Maximum => false,
        Linear linear => Array.TrueForAll(linear.Terms, term => term.Variable != cost),
        _ => true,
    };
}
