using System.Text;

namespace Isomer.Tests.Search;

public enum RouteForm
{
    Successors,
    Asymmetric,
    Positions,

    /// <summary>Positions and their inverse, joined by equivalences.</summary>
    Channelled,

    /// <summary>Predecessors, two depots, and load[i] = load[previous[i]] + 1.</summary>
    PulledLoads,

    /// <summary>Successors, and time[next[i]] ≥ time[i] + travel.</summary>
    PushedTimes,

    /// <summary>Predecessors, and time[i] ≥ time[previous[i]] + travel.</summary>
    PulledTimes,

    /// <summary>Successors, and an implication for the times of each arc.</summary>
    ArcTimes,

    /// <summary>Successors and predecessors, joined by elements.</summary>
    BothWays,
}

/// <summary>
/// A routing problem in FlatZinc with a planted optimum: the arcs of one hidden tour cost 1, and all others more.
/// </summary>
internal sealed class RouteModel
{
    private readonly StringBuilder declarations = new(), constraints = new();
    private readonly int[] hidden;
    private readonly int[,] distances;
    private readonly int n;
    private int auxiliaries;

    public RouteModel(RouteForm form, int nodes, Random random)
    {
        n = nodes;
        hidden = [.. Nodes];
        random.Shuffle(hidden);
        distances = new int[n + 1, n + 1];
        for (int a = 0; a < n; a++)
        {
            for (int b = 0; b < a; b++)
            {
                int steps = Math.Min(a - b, n - a + b);
                int distance = steps == 1 ? 1 : steps + random.Next(4);
                distances[hidden[b], hidden[a]] = distance;
                distances[hidden[a], hidden[b]] = distance + (form == RouteForm.Asymmetric && a - b < n - 1 ? 3 : 0);
            }
        }
        string[] x = [.. Nodes.Select(_ => New(1, n))];
        string[] arcs = form is RouteForm.Positions or RouteForm.Channelled ? Positions(x, form) : Circuit(x, form);
        string cost = New(0, 100 * n * n);
        Add($"int_lin_eq([{string.Concat(arcs.Select(_ => "1,"))}-1], [{string.Join(',', arcs)},{cost}], 0)");
        Text = $"{declarations}{constraints}solve minimize {cost};";
    }

    public string Text { get; }

    public long Optimum => n;

    private IEnumerable<int> Nodes => Enumerable.Range(1, n);

    private static string List<T>(IEnumerable<T> items) => $"[{string.Join(',', items)}]";

    private string New(int min, int max) => Declare($"{min}..{max}");

    private string Declare(string type)
    {
        string name = $"v{auxiliaries++}";
        declarations.Append("var ").Append(type).Append(": ").Append(name).Append(";\n");
        return name;
    }

    private void Add(string call) => constraints.Append("constraint ").Append(call).Append(";\n");

    private string Element<T>(string index, IEnumerable<T> entries, int max)
    {
        string result = New(0, max);
        Add($"array_{(typeof(T) == typeof(int) ? "" : "var_")}int_element({index}, {List(entries)}, {result})");
        return result;
    }

    private string Reified(string name, string arguments)
    {
        string truth = Declare("bool");
        Add($"{name}_reif({arguments}, {truth})");
        return truth;
    }

    private string[] Positions(string[] order, RouteForm form)
    {
        string[] inverse = form == RouteForm.Channelled ? [.. Nodes.Select(_ => New(1, n))] : [];
        Add($"fzn_all_different_int({List(inverse.Length > 0 ? inverse : order)})");
        foreach (var (i, j) in inverse.SelectMany(_ => Nodes).Select((j, k) => ((k / n) + 1, j)))
            Add($"bool_eq({Reified("int_eq", $"{order[i - 1]}, {j}")}, {Reified("int_eq", $"{inverse[j - 1]}, {i}")})");
        int[] matrix = [.. Nodes.SelectMany(_ => Nodes, (a, b) => distances[a, b])];
        return [.. order.Select((node, place) => Step(node, order[(place + 1) % n]))];

        string Step(string from, string to)
        {
            string index = New(1, n * n);
            Add($"int_lin_eq([{n},1,-1], [{from},{to},{index}], {n})");
            return Element(index, matrix, 2 * n);
        }
    }

    private string[] Circuit(string[] next, RouteForm form)
    {
        Add($"isomer_circuit({List(next)}, 1)");
        string[] arcs = [.. Nodes.Select(a => Element(next[a - 1], Nodes.Select(b => distances[a, b]), 2 * n))];
        if (form == RouteForm.PulledLoads) AddLoads(next);
        if (form is RouteForm.PushedTimes or RouteForm.PulledTimes or RouteForm.ArcTimes) AddTimes(next, arcs, form);
        if (form == RouteForm.BothWays)
            foreach (int node in Nodes) Add($"array_var_int_element({New(1, n)}, {List(next)}, {node})");
        return arcs;
    }

    private void AddLoads(string[] previous)
    {
        bool IsDepot(int node) => node == hidden[0] || node == hidden[n / 2];
        string[] loads = [.. Nodes.Select(node => IsDepot(node) ? "0" : New(0, (n / 2) + 1))];
        foreach (int node in Nodes.Where(node => !IsDepot(node)))
            Add($"int_lin_eq([1,-1], [{loads[node - 1]},{Element(previous[node - 1], loads, n)}], 1)");
    }

    /// <summary>The windows lie around the times of the hidden tour, and make it wait.</summary>
    private void AddTimes(string[] next, string[] arcs, RouteForm form)
    {
        int depot = hidden[0];
        string[] times = new string[n];
        foreach (var (place, node) in hidden.Index())
            times[node - 1] = place == 0 ? "0" : New(2 * place, (2 * place) + (2 * n));
        foreach (int node in Nodes)
        {
            string own = times[node - 1], arc = arcs[node - 1], target = next[node - 1];
            if (form == RouteForm.PulledTimes && node != depot)
                Add($"int_lin_le([1,1,-1], [{Element(target, times, 9 * n)},{arc},{own}], 0)");
            if (form == RouteForm.PushedTimes)
            {
                string isLate = Reified("int_lin_le", $"[1,1,-1], [{own},{arc},{Element(target, times, 9 * n)}], 0");
                Add($"bool_clause([{isLate},{Reified("int_eq", $"{target}, {depot}")}], [])");
            }
            foreach (int other in Nodes.Where(other => form == RouteForm.ArcTimes && other != node && other != depot))
            {
                string isLate = Reified("int_lin_le", $"[1,-1], [{own},{times[other - 1]}], {-distances[node, other]}");
                Add($"bool_clause([{isLate}], [{Reified("int_eq", $"{target}, {other}")}])");
            }
        }
    }
}
