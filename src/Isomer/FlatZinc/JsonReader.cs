using System.Runtime.InteropServices;
using System.Text.Json;
using Isomer.Modeling;

namespace Isomer.FlatZinc;

/// <summary>
/// Reads JSON FlatZinc, whose sections may come in any order, and hands its items to the builder that text goes to.
/// </summary>
internal sealed class JsonReader(ReadOnlyMemory<byte> text, ProblemBuilder problem)
{
    private readonly JsonValues values = new();
    private readonly HashSet<string> outputs = [];
    private (int Offset, int Line) counted = (0, 1);

    public void Read()
    {
        using var document = Parse();
        var root = document.RootElement;
        foreach (var name in Section(root, "output", JsonValueKind.Array)?.EnumerateArray() ?? [])
            outputs.Add(JsonValues.Identifier(JsonValues.Text(At(name), "an item of 'output'")));
        foreach (var variable in Section(root, "variables", JsonValueKind.Object)?.EnumerateObject() ?? [])
            DeclareVariable(variable.Name, Item(variable.Value, "a variable"));
        foreach (var array in Section(root, "arrays", JsonValueKind.Object)?.EnumerateObject() ?? [])
            DeclareArray(array.Name, Item(array.Value, "an array"));
        if (outputs.FirstOrDefault() is { } undefined)
            throw new ModelException($"undefined name '{undefined}'", LineOf(root.GetProperty("output")));
        foreach (var constraint in Section(root, "constraints", JsonValueKind.Array)?.EnumerateArray() ?? [])
            Constrain(Item(constraint, "a constraint"));
        Solve(Section(root, "solve", JsonValueKind.Object)
            ?? throw new ModelException("the file has no 'solve' section", 1));
    }

    private JsonDocument Parse()
    {
        try
        {
            return JsonDocument.Parse(
                text, new JsonDocumentOptions { MaxDepth = Limits.Nesting, AllowTrailingCommas = true });
        }
        catch (JsonException error)
        {
            string cause = error.Message.Contains("depth of", StringComparison.Ordinal)
                ? $"expressions are nested more than {Limits.Nesting} deep"
                : $"this is not valid JSON, at column {error.BytePositionInLine + 1}";
            throw new ModelException(cause, (int)(error.LineNumber ?? 0) + 1);
        }
    }

    /// <summary>Makes an element's line the one that errors name.</summary>
    private JsonElement At(JsonElement element)
    {
        problem.Line = LineOf(element);
        return element;
    }

    private int LineOf(JsonElement element)
    {
        text.Span.Overlaps(JsonMarshal.GetRawUtf8Value(element), out int offset);
        if (offset < counted.Offset) counted = (0, 1);
        counted = (offset, counted.Line + text.Span[counted.Offset..offset].Count((byte)'\n'));
        return counted.Line;
    }

    private JsonElement? Section(JsonElement root, string key, JsonValueKind kind) =>
        root.TryGetProperty(key, out var section) ? JsonValues.Require(At(section), kind, $"'{key}'") : null;

    private JsonElement Item(JsonElement item, string what) => JsonValues.Require(At(item), JsonValueKind.Object, what);

    private Value[] Annotations(JsonElement item) =>
        item.TryGetProperty("ann", out var list) ? values.List(list, "'ann'") : [];

    private void Declare(string name, DeclaredType type, Value? assigned, JsonElement item)
    {
        var symbol = values.Symbol(name);
        var annotations = Annotations(item);
        if (outputs.Remove(name)) annotations = [.. annotations, Value.Call("output_var", [])];
        problem.Declare(symbol, type, assigned, annotations);
    }

    private void DeclareVariable(string name, JsonElement variable)
    {
        JsonValues.Identifier(name);
        DeclaredType type = JsonValues.Text(JsonValues.Member(variable, "type"), "'type'") switch
        {
            "int" => new() { IsVariable = true },
            "bool" => new() { IsVariable = true, Base = BaseType.Bool },
            "float" => new() { IsVariable = true, Base = BaseType.Float },
            "set of int" => new() { IsVariable = true, IsSet = true },
            var other => throw new ModelException($"'{name}' has the unknown type {JsonValues.Quote(other)}"),
        };
        if (variable.TryGetProperty("domain", out var domain) && type.Base != BaseType.Bool)
            type.Domain = JsonValues.Ranges(domain, areFloats: type.Base == BaseType.Float);
        Declare(name, type, variable.TryGetProperty("rhs", out var assigned) ? values.Read(assigned) : null, variable);
    }

    /// <summary>An array has no declared type, and takes that of its items.</summary>
    private void DeclareArray(string name, JsonElement array)
    {
        var items = values.List(JsonValues.Member(array, "a"), "'a'");
        var kind = Array.Exists(items, item => item.Kind == ValueKind.Float)
            ? ValueKind.Float
            : items.FirstOrDefault().Kind;
        var type = new DeclaredType
        {
            Base = kind is ValueKind.Float or ValueKind.FloatSet ? BaseType.Float : kind == ValueKind.Bool
                ? BaseType.Bool
                : BaseType.Int,
            IsSet = kind is ValueKind.Set or ValueKind.FloatSet,
            IsVariable = kind != ValueKind.FloatSet,
            Dimensions = 1,
            IndexSet = IntSet.Range(1, items.Length),
        };
        Declare(name, type, Value.Array(items), array);
    }

    private void Constrain(JsonElement constraint)
    {
        string predicate = JsonValues.Identifier(JsonValues.Text(JsonValues.Member(constraint, "id"), "'id'"));
        var arguments = values.List(JsonValues.Member(constraint, "args"), "'args'");
        var annotations = Annotations(constraint);
        if (constraint.TryGetProperty("defines", out var defined))
        {
            Value[] variable = defined.ValueKind == JsonValueKind.String ? [values.Read(defined)] : [];
            annotations = [.. annotations, Value.Call("defines_var", variable)];
        }
        problem.Constrain(predicate, arguments, annotations);
    }

    private void Solve(JsonElement solve)
    {
        var goal = JsonValues.Text(JsonValues.Member(solve, "method"), "'method'") switch
        {
            "satisfy" => Goal.Satisfy,
            "minimize" => Goal.Minimise,
            "maximize" => Goal.Maximise,
            var other => throw new ModelException(
                $"the method must be satisfy, minimize or maximize, not {JsonValues.Quote(other)}"),
        };
        problem.Solve(goal, goal == Goal.Satisfy ? default : values.Read(JsonValues.Member(solve, "objective")),
            Annotations(solve));
    }
}
