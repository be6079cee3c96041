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

    /// <summary>Where it comes from in the MiniZinc model.</summary>
    public string? Origin { get; init; }

    /// <summary>Whether MiniZinc wrote it to give a variable of its own a meaning.</summary>
    public bool IsDefinition { get; init; }
}

/// <summary>
/// The modeller's names for the variables and constraints of a model. Solving needs none, so they are kept on request.
/// </summary>
internal sealed class SourceMap
{
    private const int MostVariablesNamed = 6;

    private readonly Dictionary<int, string> names = [];
    private readonly Dictionary<string, int> declared = [];

    public List<Statement> Statements { get; } = [];

    /// <summary>How many variables of each type were declared.</summary>
    public IReadOnlyDictionary<string, int> Declared => declared;

    /// <summary>Whether a name is one that MiniZinc made up.</summary>
    public static bool IsIntroduced(string name) => name.StartsWith("X_INTRODUCED_", StringComparison.Ordinal);

    public static int VariableOf(Value value) =>
        value.Kind != ValueKind.Set ? value.Operand.Variable : value.OpenSet is null ? value.SetOperand.FirstMember : 0;

    /// <summary>Names in a list, cut short if there are many.</summary>
    public static string List(IReadOnlyList<string> names) => names.Count <= MostVariablesNamed + 1
        ? string.Join(", ", names)
        : $"{string.Join(", ", names.Take(MostVariablesNamed))} and {names.Count - MostVariablesNamed} more";

    /// <summary>" on x, y and 2 introduced variables", or nothing if there are no names.</summary>
    public static string On(string[] names)
    {
        string[] own = Array.FindAll(names, name => !IsIntroduced(name));
        int others = names.Length - own.Length;
        string introduced = others == 0
            ? ""
            : $"{(own.Length > 0 ? " and " : "")}{others} introduced variable{(others > 1 ? "s" : "")}";
        return names.Length == 0 ? "" : $" on {List(own)}{introduced}";
    }

    public string? NameOf(int variable) => names.GetValueOrDefault(variable);

    public void Count(DeclaredType type)
    {
        string name = type.IsSet ? "set" : type.Base.ToString().ToLowerInvariant();
        declared[name] = declared.GetValueOrDefault(name) + 1;
    }

    /// <summary>Names the variables of a declaration, unless they have a better name already.</summary>
    public void Declare(OutputItem item)
    {
        foreach (var (position, value) in item.Values.Index())
        {
            if (VariableOf(value) is var variable and not 0
                && (NameOf(variable) is not { } old || (IsIntroduced(old) && !IsIntroduced(item.Name))))
                names[variable] = item.NameAt(position);
        }
    }

    public void Add(Arguments call, Range constraints)
    {
        var scalars = Enumerable.Range(0, call.Count)
            .SelectMany(index => call[index].IsArray ? call[index].Items : [call[index]]);
        Statements.Add(new Statement(call.Name, call.Line, [.. scalars.Select(VariableOf).Except([0])], constraints)
        {
            Name = Text("mzn_constraint_name") ?? Text("mzn_expression_name") ?? Text("expression_name"),
            Origin = Text("mzn_path") is { } path ? DescribePath(path) : null,
            IsDefinition = Array.Exists(call.Annotations, annotation => annotation.AnnotationName == "defines_var"),
        });

        string? Text(string name) =>
            Array.Find(call.Annotations, annotation => annotation.AnnotationName == name).Arguments.FirstOrDefault()
                .Text?.ReplaceLineEndings(" ");
    }

    /// <summary>A statement by its name and origin, or failing those by what it says.</summary>
    public string Describe(Statement statement) => (statement.Name, statement.Origin) switch
    {
        (null, null) =>
            $"FlatZinc line {statement.Line}: {statement.Predicate}{On([.. statement.Variables.Select(NameOf).OfType<string>()])}",
        (var name, null) => $"\"{name}\"",
        (null, var origin) => origin,
        var (name, origin) => $"\"{name}\" at {origin}",
    };

    /// <summary>
    /// A path lists calls from the outermost on, each as file|line|column|line|column|kind, where a loop's kind is its
    /// assignment. Those in another file than the first are taken for the library's.
    /// </summary>
    private static string? DescribePath(string path)
    {
        string[][] all = [.. path.Split(';').Select(frame => frame.Split('|')).Where(fields => fields.Length >= 6)];
        string[][] own = [.. all.TakeWhile(frame => frame[0] == all[0][0] || frame[0].Length == 0)];
        if (own.Length == 0) return null;
        string file = own[0][0][(own[0][0].LastIndexOfAny(['/', '\\']) + 1)..];
        string[] lines = [.. own.Where(frame => frame[0].Length > 0).Select(frame => frame[1]).DefaultIfEmpty("0")];
        string[] loops = [.. own.Where(frame => frame.Length == 6 && frame[5].Contains('=')).Select(frame => frame[5])];
        return $"{file}:{lines[^1]}" + (lines[0] == lines[^1] ? "" : $" from line {lines[0]}")
            + (loops.Length == 0 ? "" : $" with {string.Join(", ", loops)}");
    }
}
