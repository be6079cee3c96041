using Isomer.Collections;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>Which variables share a constraint, for growing regions among the decision variables.</summary>
internal sealed class ConstraintGraph
{
    private readonly int[] decisions, decisionIndex;
    private readonly int[][] scopes, constraintsOf;
    private readonly int[] variableSeenIn, constraintSeenIn;
    private Vec<int> frontier = new();
    private int round;

    public ConstraintGraph(Model model, int[] decisions)
    {
        this.decisions = decisions;
        decisionIndex = [.. model.Domains.Select(_ => -1)];
        foreach (var (index, variable) in decisions.Index()) decisionIndex[variable] = index;
        List<int> scope = [];
        // A constraint on most of the model, such as the objective's, makes nothing a neighbour of anything.
        scopes = [.. model.Constraints.Select(constraint =>
        {
            constraint.CollectVariables(scope);
            return scope.FindAll(variable => variable != 0).ToArray();
        }).Where(variables => variables.Length <= Math.Max(4, decisions.Length / 2))];
        var occurrences = Array.ConvertAll(model.Domains, _ => 0);
        foreach (int variable in scopes.SelectMany(variables => variables)) occurrences[variable]++;
        constraintsOf = Array.ConvertAll(occurrences, count => new int[count]);
        foreach (var (constraint, variables) in scopes.Index())
            foreach (int variable in variables) constraintsOf[variable][--occurrences[variable]] = constraint;
        (variableSeenIn, constraintSeenIn) = (new int[model.Domains.Length], new int[scopes.Length]);
    }

    /// <summary>Gives a negative key to up to so many decision variables, met on a random walk outward from one of them.</summary>
    public void MarkRegion(int centre, int size, SplitMix random, (long Key, IntVar Var)[] ranking, Store store)
    {
        round++;
        frontier.Clear();
        Reach(decisions[centre]);
        while (size > 0 && frontier.Count > 0)
        {
            int place = random.Below(frontier.Count), constraint = frontier[place];
            frontier[place] = frontier.Last;
            frontier.Pop();
            store.Work += 2 + scopes[constraint].Length;
            foreach (int variable in scopes[constraint])
                if (variableSeenIn[variable] != round && size > 0) Reach(variable);
        }

        void Reach(int variable)
        {
            variableSeenIn[variable] = round;
            if (decisionIndex[variable] >= 0) ranking[decisionIndex[variable]].Key = -size--;
            foreach (int constraint in constraintsOf[variable])
            {
                if (constraintSeenIn[constraint] != round) frontier.Add(constraint);
                constraintSeenIn[constraint] = round;
            }
        }
    }
}
