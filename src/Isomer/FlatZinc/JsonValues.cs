using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Encodings.Web;
using System.Text.Json;
using Isomer.Modeling;

namespace Isomer.FlatZinc;

/// <summary>
/// Evaluates the expressions of JSON FlatZinc, in which a string is a name and other constants are wrapped in objects.
/// </summary>
internal sealed class JsonValues
{
    private static readonly SearchValues<char> Letters =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_");

    private readonly Dictionary<string, Symbol> symbols = [];

    public static JsonElement Require(JsonElement element, JsonValueKind kind, string subject) =>
        element.ValueKind == kind
        ? element
        : throw new ModelException($"{subject} must be a JSON {kind.ToString().ToLowerInvariant()}");

    public static JsonElement Member(JsonElement item, string key) =>
        item.TryGetProperty(key, out var member) ? member : throw new ModelException($"this object has no '{key}'");

    public static string Text(JsonElement element, string subject) =>
        Require(element, JsonValueKind.String, subject).GetString()!;

    /// <summary>Names reach the output, where any other text could pass for a line of the protocol.</summary>
    public static string Identifier(string name)
    {
        bool isIdentifier = name.Length > 0 && !char.IsAsciiDigit(name[0]) && !name.AsSpan().ContainsAnyExcept(Letters);
        return isIdentifier ? name : throw new ModelException($"the name {Quote(name)} is not an identifier");
    }

    /// <summary>Any text on one line, for a message.</summary>
    public static string Quote(string text) =>
        $"'{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}'";

    /// <summary>A list of pairs of ends, as integers or as the ordinals of floats.</summary>
    public static IntSet Ranges(JsonElement ranges, bool areFloats)
    {
        List<Interval> parts = [];
        foreach (var range in Require(ranges, JsonValueKind.Array, "a list of ranges").EnumerateArray())
        {
            if (range.ValueKind != JsonValueKind.Array || range.GetArrayLength() != 2)
                throw new ModelException("a range must be a JSON array of its two ends");
            parts.Add(new Interval(End(range[0]), End(range[1])));
        }
        return parts is [var only] ? IntSet.Range(only.Min, only.Max) : IntSet.Of(parts);

        long End(JsonElement element)
        {
            var end = Number(Require(element, JsonValueKind.Number, "the end of a range"));
            return areFloats ? Ordinals.Of(end.FloatValue)
                : end.IsConstantInt ? end.Operand.Offset
                : throw end.Mismatch("the end of a range", "an integer");
        }
    }

    public Symbol Symbol(string name) =>
        CollectionsMarshal.GetValueRefOrAddDefault(symbols, name, out _) ??= new Symbol(Identifier(name));

    public Value[] List(JsonElement list, string subject) =>
        Require(list, JsonValueKind.Array, subject).GetArrayLength() <= Limits.ArrayLength
            ? [.. list.EnumerateArray().Select(Read)]
            : throw new ModelException($"an array has more than {Limits.ArrayLength} items");

    public Value Read(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.Number => Number(element),
        JsonValueKind.True or JsonValueKind.False => Value.Bool(element.GetBoolean()),
        JsonValueKind.String => Symbol(element.GetString()!) is var symbol && symbol.Value.Kind != ValueKind.Name
            ? symbol.Value
            : Value.Name(symbol),
        JsonValueKind.Array => Value.Array(List(element, "an array")),
        JsonValueKind.Object when element.TryGetProperty("set", out var ranges) => Set(ranges),
        JsonValueKind.Object when element.TryGetProperty("string", out var text) =>
            Value.String(Text(text, "'string'")),
        JsonValueKind.Object => Value.Call(
            Identifier(Text(Member(element, "id"), "'id'")),
            element.TryGetProperty("args", out var arguments) ? List(arguments, "'args'") : []),
        _ => throw new ModelException("null is not a value"),
    };

    private static bool IsFloat(JsonElement element) => JsonMarshal.GetRawUtf8Value(element).ContainsAny(".eE"u8);

    private static Value Set(JsonElement ranges) =>
        IsFloat(ranges)
            ? Value.FloatSet(Ranges(ranges, areFloats: true))
            : Value.Set(new SetOperand(Ranges(ranges, areFloats: false)));

    private static Value Number(JsonElement number) => IsFloat(number) ? Value.Float(number.GetDouble())
        : number.TryGetInt64(out long value) && value != long.MinValue ? Value.Int(value)
        : throw Scanner.TooLarge(number.GetRawText());
}
