using System.Text.RegularExpressions;

namespace Isomer.Tests.MiniZinc;

/// <summary>Takes apart a flattened model of independent problems, so that each can be solved alone.</summary>
internal sealed partial class FlatZincParts
{
    private readonly string[] items;
    private readonly string[][] namesIn;
    private readonly Dictionary<string, int> declarationOf = [];
    private readonly ILookup<string, int> usesOf;

    /// <summary>MiniZinc writes one item a line.</summary>
    public FlatZincParts(string flatZinc)
    {
        items = [.. flatZinc.Split('\n').Where(line => Item().IsMatch(line))];
        for (int item = 0; item < items.Length; item++)
        {
            if (items[item].StartsWith("constraint", StringComparison.Ordinal)) continue;
            declarationOf[Declared().Match(items[item]).Groups[1].Value] = item;
        }
        namesIn = [.. items.Select(item => Name().Matches(item).Select(name => name.Value)
            .Where(declarationOf.ContainsKey).ToArray())];
        usesOf = namesIn.SelectMany((names, item) => names.Select(name => (Name: name, Item: item)))
            .ToLookup(use => use.Name, use => use.Item);
    }

    /// <summary>All that is connected to a variable, as a satisfaction problem.</summary>
    public string Around(string variable)
    {
        Assert.IsTrue(declarationOf.ContainsKey(variable), $"{variable} is missing: MiniZinc has refuted the model");
        SortedSet<int> part = [];
        HashSet<string> seen = [variable];
        var open = new Stack<string>(seen);
        while (open.TryPop(out string? name))
        {
            foreach (int item in IsConstant(declarationOf[name]) ? [declarationOf[name]] : usesOf[name])
            {
                if (!part.Add(item)) continue;
                foreach (string other in namesIn[item].Where(seen.Add)) open.Push(other);
            }
        }
        return string.Join('\n', part.Select(item => items[item])) + "\nsolve satisfy;";
    }

    // Independent problems share their arrays of constants, even those that are declared as arrays of variables.
    private bool IsConstant(int item) =>
        items[item].StartsWith("array", StringComparison.Ordinal) && namesIn[item].Length == 1;

    [GeneratedRegex("^(var|array|constraint) ")]
    private static partial Regex Item();

    [GeneratedRegex(@": *(\w+)")]
    private static partial Regex Declared();

    [GeneratedRegex(@"[A-Za-z_]\w*")]
    private static partial Regex Name();
}
