using System.Globalization;
using System.Text;
using Isomer.Modeling;

namespace Isomer.FlatZinc;

/// <summary>Constants as FlatZinc writes them, in any culture.</summary>
internal static class Literals
{
    public static string Int(long value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Bool(bool value) => value ? "true" : "false";

    /// <summary>The float that has this ordinal.</summary>
    public static string Ordinal(long ordinal) => Ordinals.Format(Ordinals.PlainValueOf(ordinal));

    public static string Range(long min, long max) => $"{Int(min)}..{Int(max)}";

    public static string Set(IntSet set) =>
        set.IsRange ? Range(set.Min.Value, set.Max.Value) : $"{{{string.Join(',', set.Values.Select(Int))}}}";

    /// <summary>A range of floats, or else single ones, which is all that the language has.</summary>
    public static string FloatSet(IntSet ordinals) => ordinals.IsRange
        ? $"{Ordinal(ordinals.Min.Value)}..{Ordinal(ordinals.Max.Value)}"
        : $"{{{string.Join(',', ordinals.Values.Select(Ordinal))}}}";

    public static string List(IEnumerable<string> items) => $"[{string.Join(',', items)}]";

    public static string Ints(IEnumerable<long> values) => List(values.Select(Int));

    public static string Call(string name, params ReadOnlySpan<string> arguments) =>
        $"{name}({string.Join(", ", arguments)})";

    /// <summary>A string on one line. A control character that has no escape becomes a blank.</summary>
    public static string Quote(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (char character in text)
        {
            if (character is '"' or '\\') quoted.Append('\\').Append(character);
            else if (character == '\n') quoted.Append(@"\n");
            else if (character == '\r') quoted.Append(@"\r");
            else if (character == '\t') quoted.Append(@"\t");
            else if (char.IsControl(character) || character is '\u2028' or '\u2029') quoted.Append(' ');
            else quoted.Append(character);
        }
        return quoted.Append('"').ToString();
    }
}
