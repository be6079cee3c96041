namespace Isomer.FlatZinc;

/// <summary>A constraint item of the FlatZinc.</summary>
/// <param name="Predicate">What it calls.</param>
/// <param name="Line">Where it stands.</param>
/// <param name="Variables">The variables among its arguments; of a set, the first member.</param>
/// <param name="Constraints">The model's constraints that it became.</param>
internal sealed record Statement(string Predicate, int Line, int[] Variables, Range Constraints)
{
    /// <summary>The name that the modeller gave it.</summary>
    public string? Name { get; init; }

    /// <summary>What MiniZinc's --keep-paths wrote.</summary>
    public string? Path { get; init; }

    /// <summary>The variable that MiniZinc wrote it to give a meaning, or zero.</summary>
    public int Defined { get; init; }

    public Origin? ParseOrigin() => Path is null ? null : Origin.Parse(Path);

    /// <summary>Its name and origin on one line, or null if it has neither.</summary>
    public string? Label()
    {
        string? label = (Name, ParseOrigin()) switch
        {
            (null, var origin) => origin?.ToString(),
            (var name, null) => $"\"{name}\"",
            var (name, origin) => $"\"{name}\" at {origin}",
        };
        // A line break would leave a comment of the protocol, and other controls would act on a terminal.
        return label is null ? null : string.Concat(label.ReplaceLineEndings(" ").Select(Printable));

        static char Printable(char letter) => char.IsControl(letter) && letter != '\t' ? ' ' : letter;
    }
}
