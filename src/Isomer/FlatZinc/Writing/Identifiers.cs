using System.Collections.Frozen;
using Isomer.Modeling;

namespace Isomer.FlatZinc;

/// <summary>
/// Gives out distinct identifiers. A name that is one already stays, and any other becomes a similar one.
/// </summary>
internal sealed class Identifiers
{
    // MiniZinc's keywords, and the annotations without arguments, which a variable of the same name would hide.
    private static readonly FrozenSet<string> Reserved = """
        ann annotation any array bool case constraint default diff div else elseif endif enum false float function if in
        include infinity int intersect let list maximize minimize mod not of op opt output par predicate record satisfy
        set solve string subset superset symdiff test then true tuple type union var variant_record where xor
        complete domain isomer_asymmetric output_var restart_none var_is_introduced
        """
        .Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
        .Concat(Enum.GetValues<VariableSelection>().Select(SolveItemWriter.NameOf))
        .Concat(Enum.GetValues<ValueChoice>().Select(SolveItemWriter.NameOf))
        .ToFrozenSet();

    private readonly HashSet<string> taken = [];
    private readonly Dictionary<string, int> lastSuffixes = [];
    private int introduced;

    /// <summary>An identifier for each name. Of equal names the first stays.</summary>
    public string[] For(string[] names)
    {
        // Those that can stay go first, so that none is displaced by the likeness of another.
        bool[] stays = Array.ConvertAll(names, name => name == Likeness(name) && TryTake(name));
        return [.. names.Select((name, i) => stays[i] ? name : TakeNumbered(Likeness(name)))];
    }

    /// <summary>One of the form that MiniZinc makes up, which explanations know not to show.</summary>
    public string Introduce()
    {
        while (true)
        {
            string identifier = $"X_INTRODUCED_{Literals.Int(introduced++)}_";
            if (TryTake(identifier)) return identifier;
        }
    }

    private static string Likeness(string name)
    {
        string word = string.Concat(name.Select(character => char.IsAsciiLetterOrDigit(character) ? character : '_'));
        return word.TrimStart('_') is [var first, ..] && char.IsAsciiLetter(first) ? word : "v" + word;
    }

    private bool TryTake(string identifier) => !Reserved.Contains(identifier) && taken.Add(identifier);

    private string TakeNumbered(string stem)
    {
        string identifier = stem;
        while (!TryTake(identifier))
        {
            lastSuffixes[stem] = lastSuffixes.GetValueOrDefault(stem, 1) + 1;
            identifier = $"{stem}_{Literals.Int(lastSuffixes[stem])}";
        }
        return identifier;
    }
}
