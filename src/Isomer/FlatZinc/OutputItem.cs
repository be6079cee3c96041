using System.Globalization;
using System.Text;
using Isomer.Modeling;

namespace Isomer.FlatZinc;

/// <summary>A variable or an array that each solution shows.</summary>
/// <param name="Name">Its name.</param>
/// <param name="IndexSets">One for each dimension of an array; none for a variable.</param>
/// <param name="Values">The values, row after row.</param>
internal sealed record OutputItem(string Name, IntSet[] IndexSets, Value[] Values)
{
    public static OutputItem From(Symbol symbol, Value annotation = default)
    {
        var value = symbol.Value;
        if (!value.IsArray) return new(symbol.Name, [], [value]);
        if (annotation.Arguments is not [{ Kind: ValueKind.List, Length: > 0 } list])
            return new(symbol.Name, [IntSet.Range(1, value.Length)], value.Items);

        var indexSets = Array.ConvertAll(list.Items, AsRange);
        return indexSets.Aggregate(1L, (cells, set) => IntMath.SaturatingProduct(cells, set.Count)) == value.Length
            ? new(symbol.Name, indexSets, value.Items)
            : throw new ModelException(
                $"the index sets in the output annotation of '{symbol.Name}' do not fit its {value.Length} items");
    }

    /// <summary>The index in each dimension of the value at a position.</summary>
    public long[] IndicesAt(int position)
    {
        long[] indices = new long[IndexSets.Length];
        for (int dimension = indices.Length - 1; dimension >= 0; dimension--)
        {
            (position, int offset) = Math.DivRem(position, (int)IndexSets[dimension].Count);
            indices[dimension] = IndexSets[dimension].Min.Value + offset;
        }
        return indices;
    }

    public string NameAt(int position) =>
        IndexSets.Length == 0 ? Name : $"{Name}[{string.Join(',', IndicesAt(position))}]";

    public void AppendTo(StringBuilder text, long[] solution)
    {
        text.Append(Name).Append(" = ");
        if (IndexSets.Length > 0) text.Append("array").Append(IndexSets.Length).Append("d(");
        foreach (var set in IndexSets) text.Append(CultureInfo.InvariantCulture, $"{set.Min}..{set.Max}, ");
        if (IndexSets.Length > 0) text.Append('[');
        for (int i = 0; i < Values.Length; i++)
        {
            if (i > 0) text.Append(", ");
            var value = Values[i];
            _ = value.Kind switch
            {
                ValueKind.Bool => text.Append(value.Operand.ValueIn(solution) == 1 ? "true" : "false"),
                ValueKind.Set => text.Append(value.SetOperand.ValueIn(solution)),
                ValueKind.Float => text.Append(Literals.Ordinal(value.Operand.ValueIn(solution))),
                ValueKind.FloatSet =>
                    text.AppendJoin(" union ", value.FloatOrdinals.Intervals.ToArray().Select(Format)
                        .DefaultIfEmpty("{}")),
                _ => AppendInteger(text, value.Operand.ValueIn(solution)),
            };
        }
        text.Append(IndexSets.Length > 0 ? "]);\n" : ";\n");
    }

    /// <summary>Only a minus sign depends on the culture, and numbers without one have a faster way.</summary>
    private static StringBuilder AppendInteger(StringBuilder text, long value) =>
        value >= 0 ? text.Append(value) : text.Append(CultureInfo.InvariantCulture, $"{value}");

    private static IntSet AsRange(Value item)
    {
        var set = item is { Kind: ValueKind.Set, SetOperand.IsConstant: true } ? item.SetOperand.Universe : null;
        return set is { IsEmpty: true } or { IsRange: true, IsBounded: true }
            ? set
            : throw item.Mismatch("an index set", "a range");
    }

    private static string Format(Interval range) =>
        $"{Literals.Ordinal(range.Min.Value)}..{Literals.Ordinal(range.Max.Value)}";
}
