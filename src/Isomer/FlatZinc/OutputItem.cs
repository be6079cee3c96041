using System.Globalization;
using System.Text;
using Isomer.Modeling;

namespace Isomer.FlatZinc;

/// <summary>A variable or an array that each solution shows, with the text before and after its values.</summary>
internal sealed record OutputItem(string Opening, Value[] Values, string Closing)
{
    public static OutputItem From(Symbol symbol, Value annotation)
    {
        var value = symbol.Value;
        if (!value.IsArray) return new($"{symbol.Name} = ", [value], ";\n");

        var indexSets = annotation.Arguments is [{ Kind: ValueKind.List, Length: > 0 } list]
            ? Array.ConvertAll(list.Items, item => item.Kind == ValueKind.Set
                ? item.SetOperand.Universe
                : throw item.Mismatch("an index set", "a range"))
            : [IntSet.Range(1, value.Length)];
        var ranges = indexSets.Select(set => string.Create(CultureInfo.InvariantCulture, $"{set.Min}..{set.Max}, "));
        return new($"{symbol.Name} = array{indexSets.Length}d({string.Concat(ranges)}[", value.Items, "]);\n");
    }

    public void AppendTo(StringBuilder text, long[] solution)
    {
        text.Append(Opening);
        for (int i = 0; i < Values.Length; i++)
        {
            if (i > 0) text.Append(", ");
            var value = Values[i];
            _ = value.Kind switch
            {
                ValueKind.Bool => text.Append(value.Operand.ValueIn(solution) == 1 ? "true" : "false"),
                ValueKind.Set => text.Append(value.SetOperand.ValueIn(solution)),
                ValueKind.Float => text.Append(value.FloatValue.ToString("0.0################E+0", CultureInfo.InvariantCulture)),
                _ => text.Append(CultureInfo.InvariantCulture, $"{value.Operand.ValueIn(solution)}"),
            };
        }
        text.Append(Closing);
    }
}
