using System.Collections;
using System.Globalization;

namespace Isomer.Tests.Solving;

/// <summary>Writes the variables and constraints of a FlatZinc model.</summary>
internal sealed class FlatZincText
{
    private readonly Dictionary<string, string> domains = [];
    private readonly HashSet<string> shown = [];
    private readonly List<string> constraints = [];
    private readonly Dictionary<string, string> truthValues = [];

    /// <summary>A name, a number, or a list of them as an array.</summary>
    public static string Format(object argument) => argument is IEnumerable items and not string
        ? $"[{string.Join(',', items.Cast<object>().Select(Format))}]"
        : Convert.ToString(argument, CultureInfo.InvariantCulture)!;

    public string Variable(string domain)
    {
        string name = $"v{domains.Count + 1}";
        domains[name] = domain;
        return name;
    }

    public void Show(params string[] variables) => shown.UnionWith(variables);

    public void Post(string builtin, params object[] arguments) =>
        constraints.Add($"constraint {builtin}({string.Join(',', arguments.Select(Format))});");

    /// <summary>The Boolean that a reified builtin gives, which is the same each time, as after flattening.</summary>
    public string Reify(string builtin, params object[] arguments)
    {
        string call = builtin + Format(arguments);
        if (truthValues.TryGetValue(call, out string? known)) return known;
        string truth = Variable("bool");
        truthValues[call] = truth;
        Post(builtin, [.. arguments, truth]);
        return truth;
    }

    public string AsInteger(string boolean)
    {
        string integer = Variable("0..1");
        Post("bool2int", boolean, integer);
        return integer;
    }

    public string Sum(IReadOnlyList<(int Weight, string Variable)> terms, string domain = "-100000..100000")
    {
        string total = Variable(domain);
        var weights = terms.Select(term => term.Weight).Append(-1);
        Post("int_lin_eq", weights, terms.Select(term => term.Variable).Append(total), 0);
        return total;
    }

    /// <summary>Declares an integer without bounds, and leaves its domain for the search to find.</summary>
    public void HideBounds(string variable)
    {
        string domain = domains[variable];
        if (domain == "int") return;
        domains[variable] = "int";
        string[] cases = [Variable("bool"), Variable("bool")];
        Post("bool_not", cases[0], cases[1]);
        foreach (string guard in cases) Post("set_in_imp", variable, domain, guard);
    }

    /// <summary>All but the solve item.</summary>
    public override string ToString()
    {
        var declarations = domains.Select(entry =>
            $"var {entry.Value}: {entry.Key}{(shown.Contains(entry.Key) ? " :: output_var" : "")};");
        return string.Join('\n', declarations.Concat(constraints));
    }
}
