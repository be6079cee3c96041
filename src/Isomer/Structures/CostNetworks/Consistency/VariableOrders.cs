namespace Isomer.Structures.CostNetworks;

/// <summary>Orders the variables of a network for the directional consistencies.</summary>
internal static class VariableOrders
{
    public static int[] Of(int[][] neighbours, SoftOrder kind, Tuning tuning)
    {
        int[] all = [.. Enumerable.Range(0, neighbours.Length)];
        if (kind == SoftOrder.Input) return all;
        int[] distances = Array.ConvertAll(all, _ => -1);
        List<int> order = [];
        long steps = 0;
        foreach (int start in ByDegree(all).Where(variable => distances[variable] < 0))
        {
            var component = Visit(neighbours, start, distances);
            if (kind == SoftOrder.Centre) component = Revisit(component, CentreOf(component));
            order.AddRange(component);
        }
        return [.. order];

        IEnumerable<int> ByDegree(IEnumerable<int> variables) => variables.OrderBy(x => -neighbours[x].Length);

        // It tries the variables of highest degree first, and settles for the best that its budget allows.
        int CentreOf(List<int> component)
        {
            int centre = component[0];
            int radius = int.MaxValue;
            long stepsOfOne = component.Sum(variable => 1L + neighbours[variable].Length);
            foreach (int candidate in ByDegree(component))
            {
                steps += stepsOfOne;
                if (steps > tuning.CentreSteps) break;
                int farthest = Revisit(component, candidate)[^1];
                if (distances[farthest] >= radius) continue;
                centre = candidate;
                radius = distances[farthest];
            }
            return centre;
        }

        List<int> Revisit(List<int> component, int root)
        {
            foreach (int variable in component) distances[variable] = -1;
            return Visit(neighbours, root, distances);
        }
    }

    /// <summary>How far each variable is from the one of its component that comes first.</summary>
    public static int[] Distances(int[][] neighbours, int[] order)
    {
        int[] distances = Array.ConvertAll(order, _ => -1);
        foreach (int root in order.Where(variable => distances[variable] < 0)) Visit(neighbours, root, distances);
        return distances;
    }

    private static List<int> Visit(int[][] neighbours, int root, int[] distances)
    {
        List<int> reached = [root];
        distances[root] = 0;
        for (int i = 0; i < reached.Count; i++)
        {
            foreach (int next in neighbours[reached[i]])
            {
                if (distances[next] >= 0) continue;
                distances[next] = distances[reached[i]] + 1;
                reached.Add(next);
            }
        }
        return reached;
    }
}
