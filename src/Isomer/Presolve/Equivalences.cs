using Isomer.Constraints;
using Isomer.Modeling;

namespace Isomer.Presolve;

/// <summary>
/// Equivalent literals: finds conditions that imply each other through binary clauses, as the strongly connected
/// components of their graph.
/// </summary>
internal static class Equivalences
{
    public static void State(Workspace workspace)
    {
        Dictionary<Condition, int> nodeOf = [];
        List<Condition> conditions = [];
        List<(int From, int To)> implications = [];
        foreach (var constraint in workspace.Constraints)
        {
            if (constraint is not Clause { IsUnconditional: true, Conditions: [var a, var b] }) continue;
            if (constraint.IsMarkedAsymmetric) continue;
            implications.Add((Node(a) ^ 1, Node(b)));
            implications.Add((Node(b) ^ 1, Node(a)));
        }

        // Kosaraju's two passes. The graph is its own reverse with every node negated, so one set of lists serves both.
        var successors = implications.ToLookup(edge => edge.From, edge => edge.To);
        bool[] seen = new bool[conditions.Count];
        List<int> finished = [.. Enumerable.Range(0, seen.Length).SelectMany(node => Explore(node, successors, seen))];
        Array.Clear(seen);
        foreach (int node in Enumerable.Reverse(finished))
        {
            // Each component has a mirror image; the one whose least node is positive stands for both.
            var component = Explore(node ^ 1, successors, seen);
            if (component.Count <= 1 || component.Min() % 2 == 1) continue;
            // Two comparisons would only be restated as the clauses that they came from.
            int anchor = component.MinBy(member => IsBoolean(member) ? 1 : 0);
            foreach (int member in component.Where(member => member != anchor && IsBoolean(member)))
                workspace.Add(LogicRules.Equivalence(conditions[member], conditions[anchor]));
        }

        bool IsBoolean(int node) => workspace.Variables.Domain(conditions[node].Variable).IsBoolean;

        int Node(Condition condition)
        {
            if (nodeOf.TryGetValue(condition, out int node)) return node;
            nodeOf[condition] = conditions.Count;
            nodeOf[!condition] = conditions.Count + 1;
            conditions.AddRange(condition, !condition);
            return conditions.Count - 2;
        }
    }

    /// <summary>The unseen nodes that a node reaches, each after those that it leads to.</summary>
    private static List<int> Explore(int root, ILookup<int, int> successors, bool[] seen)
    {
        List<int> finished = [];
        if (seen[root]) return finished;
        seen[root] = true;
        Stack<(int Node, IEnumerator<int> Unexplored)> path = new([(root, successors[root].GetEnumerator())]);
        while (path.TryPeek(out var top))
        {
            if (!top.Unexplored.MoveNext())
            {
                finished.Add(path.Pop().Node);
            }
            else if (!seen[top.Unexplored.Current])
            {
                seen[top.Unexplored.Current] = true;
                path.Push((top.Unexplored.Current, successors[top.Unexplored.Current].GetEnumerator()));
            }
        }
        return finished;
    }
}
