using System.Runtime.InteropServices;

namespace Isomer.FlatZinc;

/// <summary>
/// The modeller's names for the variables and constraints of a model. Solving needs none, so they are kept on request,
/// and are put into words only when they are asked for.
/// </summary>
internal sealed class SourceMap
{
    private const int MostVariablesNamed = 6;

    private readonly List<Symbol> symbols = [];
    private readonly Dictionary<Symbol, OutputItem> shown = [];
    private readonly Dictionary<string, int> declared = [];
    private Dictionary<int, string>? names;

    /// <summary>Whether to keep only the statements with a name or a path, and not their variables.</summary>
    public bool IsBrief { get; init; }

    public List<Statement> Statements { get; } = [];

    /// <summary>How many variables of each type were declared.</summary>
    public IReadOnlyDictionary<string, int> Declared => declared;

    /// <summary>Whether MiniZinc stated a change of a domain as a constraint, which it does only with -g.</summary>
    public bool HasDomainChanges { get; private set; }

    public bool HasPaths { get; private set; }

    /// <summary>The name of the MiniZinc model, if paths tell it.</summary>
    public string? ModelFile => Statements.Find(statement => statement.Path is not null)?.ParseOrigin()?.File;

    /// <summary>The variables and arrays that have a name of the modeller's, but are not shown.</summary>
    public IEnumerable<OutputItem> Hidden =>
        symbols.Where(symbol => !IsIntroduced(symbol.Name) && !shown.ContainsKey(symbol)).Select(ItemOf);

    /// <summary>Whether a name is one that MiniZinc made up.</summary>
    public static bool IsIntroduced(string name) => name.StartsWith("X_INTRODUCED_", StringComparison.Ordinal);

    public static int VariableOf(Value value) => value switch
    {
        { Kind: not ValueKind.Set } => value.Operand.Variable,
        { OpenSet: null } => value.SetOperand.FirstMember,
        _ => 0,
    };

    /// <summary>Names in a list, cut short if there are many.</summary>
    public static string List(IReadOnlyList<string> names) => names.Count <= MostVariablesNamed + 1
        ? string.Join(", ", names)
        : $"{string.Join(", ", names.Take(MostVariablesNamed))} and {names.Count - MostVariablesNamed} more";

    /// <summary>" on x, y and 2 introduced variables", or nothing if there are no names.</summary>
    public static string On(string[] names)
    {
        if (names.Length == 0) return "";
        string[] own = Array.FindAll(names, name => !IsIntroduced(name));
        int others = names.Length - own.Length;
        if (others == 0) return $" on {List(own)}";
        string introduced = $"{others} introduced variable{(others > 1 ? "s" : "")}";
        return own.Length == 0 ? $" on {introduced}" : $" on {List(own)} and {introduced}";
    }

    /// <summary>To be asked only when the whole model has been read.</summary>
    public string? NameOf(int variable)
    {
        names ??= NameVariables();
        return names.GetValueOrDefault(variable);
    }

    public void Count(DeclaredType type)
    {
        string name = type switch
        {
            { IsSet: true } => "set",
            { Base: BaseType.Bool } => "bool",
            { Base: BaseType.Float } => "float",
            _ => "int",
        };
        CollectionsMarshal.GetValueRefOrAddDefault(declared, name, out _)++;
    }

    /// <summary>Takes a variable or an array of them, with its output item if it is shown.</summary>
    public void Declare(Symbol symbol, OutputItem? output)
    {
        if (IsBrief && IsIntroduced(symbol.Name)) return;
        symbols.Add(symbol);
        if (output is not null) shown.Add(symbol, output);
    }

    public void Add(Arguments call, Range constraints)
    {
        string? name = null;
        string? path = null;
        int defined = 0;
        foreach (var annotation in call.Annotations)
        {
            var argument = annotation.Arguments is [var first, ..] ? first : default;
            switch (annotation.AnnotationName)
            {
                case "mzn_constraint_name": name = argument.Text ?? name; break;
                case "mzn_expression_name" or "expression_name": name ??= argument.Text; break;
                case "mzn_path": path ??= argument.Text; break;
                case "defines_var": defined = VariableOf(argument); break;
                case "domain_change_constraint": HasDomainChanges = true; break;
            }
        }
        HasPaths |= path is not null;
        if (IsBrief && name is null && path is null) return;
        int[] variables = IsBrief ? [] : VariablesOf(call);
        Statements.Add(
            new(call.Name, call.Line, variables, constraints) { Name = name, Path = path, Defined = defined });
    }

    /// <summary>A statement by its name and origin, or failing those by what it says of some variables.</summary>
    public string Describe(Statement statement, IEnumerable<int> variables) => statement.Label()
        ?? $"FlatZinc line {statement.Line}: {statement.Predicate}{On([.. variables.Select(NameOf).OfType<string>()])}";

    private static int[] VariablesOf(Arguments call)
    {
        var arguments = Enumerable.Range(0, call.Count).Select(index => call[index]);
        var scalars = arguments.SelectMany(argument => argument.IsArray ? argument.Items : [argument]);
        return [.. scalars.Select(VariableOf).Except([0])];
    }

    private OutputItem ItemOf(Symbol symbol) => shown.GetValueOrDefault(symbol) ?? OutputItem.From(symbol);

    /// <summary>A variable gets the first of the modeller's names for it, or else the first of MiniZinc's.</summary>
    private Dictionary<int, string> NameVariables()
    {
        Dictionary<int, string> found = [];
        foreach (var item in symbols.OrderBy(symbol => IsIntroduced(symbol.Name)).Select(ItemOf))
        {
            foreach (var (position, value) in item.Values.Index())
            {
                int variable = VariableOf(value);
                if (variable != 0 && !found.ContainsKey(variable)) found[variable] = item.NameAt(position);
            }
        }
        return found;
    }
}
