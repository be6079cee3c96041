using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>Variables that a try either keeps or frees. All others follow from them, or are searched anew.</summary>
internal sealed class DecisionSet
{
    private const int FewestDecisions = 3;

    private readonly bool[] isMember;

    public DecisionSet(Model model, params IEnumerable<int>[] arrays)
    {
        isMember = new bool[model.Domains.Length];
        int cost = model.Objective?.Cost.Variable ?? 0;
        HashSet<int> excluded = [0, cost, .. model.Floats];
        Arrays = [.. arrays.Select(array => array.Where(excluded.Add).ToArray()).Where(array => array.Length > 0)];
        Variables = [.. Arrays.SelectMany(array => array)];
        foreach (int variable in Variables) isMember[variable] = true;
    }

    /// <summary>The variables as the modeller has grouped them, as far as that is known.</summary>
    public int[][] Arrays { get; }

    public int[] Variables { get; }

    public int Count => Variables.Length;

    /// <summary>Whether there are enough of them to keep some and free others.</summary>
    public bool IsUsable => Count >= FewestDecisions;

    /// <summary>What the modeller searches on or else shows, or else all there is, but for defined variables.</summary>
    public static DecisionSet OfModeller(ModelIndex index)
    {
        var model = index.Model;
        var searched = model.Search.Phases.Select(phase => new SearchPlan([phase]).Variables());
        var found = Undefined(index, [.. searched]);
        if (!found.IsUsable) found = Undefined(index, model.Shown);
        return found.IsUsable ? found : OfAll(index);
    }

    /// <summary>All variables that no constraint defines.</summary>
    public static DecisionSet OfAll(ModelIndex index) =>
        Undefined(index, Enumerable.Range(0, index.Model.Domains.Length));

    public bool Contains(int variable) => isMember[variable];

    /// <summary>
    /// A few terms of the objective among many decisions are as a rule capacities or spans, which only bound the
    /// others. Keeping them would keep the cost.
    /// </summary>
    private static DecisionSet Undefined(ModelIndex index, params IEnumerable<int>[] arrays)
    {
        var definitions = index.Definitions;
        var undefined = arrays.Select(array => array.Where(x => !definitions.IsDefined(x)));
        var all = new DecisionSet(index.Model, [.. undefined]);
        HashSet<int> terms = [.. index.UnfoldedCost.Terms.Select(term => term.Variable).Where(all.Contains)];
        if (terms.Count == 0 || 2 * terms.Count >= all.Count) return all;
        return new DecisionSet(index.Model, [.. all.Arrays.Select(array => array.Where(x => !terms.Contains(x)))]);
    }
}
