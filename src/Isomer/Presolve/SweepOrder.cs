using Isomer.Constraints;
using Isomer.Modeling;

namespace Isomer.Presolve;

/// <summary>An order of the constraints in which bounds travel far in few sweeps.</summary>
internal static class SweepOrder
{
    /// <summary>
    /// The constraints in depth-first preorder over their shared variables. Where they form a tree, such as a chain,
    /// one sweep against this order and one with it reach the fixpoint, as in directional arc consistency.
    /// </summary>
    public static List<int> DepthFirst(Workspace workspace)
    {
        var constraints = workspace.Constraints;
        var variables = workspace.Variables;
        List<int> scope = [];

        // A linked list of the occurrences of each variable, which is emptied when the walk reaches the variable.
        int[] firstOccurrence = new int[variables.Count];
        Array.Fill(firstOccurrence, -1);
        List<(int Constraint, int Next)> occurrences = [];
        for (int index = 0; index < constraints.Count; index++)
        {
            if (constraints[index] is not { } constraint) continue;
            foreach (int variable in ScopeOf(constraint))
            {
                occurrences.Add((index, firstOccurrence[variable]));
                firstOccurrence[variable] = occurrences.Count - 1;
            }
        }

        List<int> order = [];
        bool[] isVisited = new bool[constraints.Count];
        Stack<int> open = [];
        for (int root = constraints.Count - 1; root >= 0; root--)
            if (constraints[root] is not null) open.Push(root);
        while (open.TryPop(out int index))
        {
            if (isVisited[index]) continue;
            isVisited[index] = true;
            order.Add(index);
            foreach (int variable in ScopeOf(constraints[index]!))
            {
                for (int entry = firstOccurrence[variable]; entry >= 0; entry = occurrences[entry].Next)
                    open.Push(occurrences[entry].Constraint);
                firstOccurrence[variable] = -1;
            }
        }
        return order;

        List<int> ScopeOf(Constraint constraint)
        {
            constraint.CollectVariables(scope);
            for (int i = 0; i < scope.Count; i++) scope[i] = variables.Resolve(Affine.Of(scope[i])).Variable;
            scope.RemoveAll(variable => variable == 0);
            return scope;
        }
    }
}
