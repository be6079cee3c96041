using System.Text.Json;
using Isomer.Diagnosis;
using Isomer.FlatZinc;
using Isomer.Modeling;

namespace Isomer.Cli;

/// <summary>The file that --explain-json writes.</summary>
internal static class ExplanationJson
{
    private const int FormatVersion = 1;

    /// <param name="status">Whether the model is "satisfiable" or "unsatisfiable", or that is "unknown".</param>
    /// <param name="explanation">Null unless it is unsatisfiable.</param>
    public static string Of(string status, Explanation? explanation) => JsonText.Of(json =>
    {
        json.WriteStartObject();
        json.WriteNumber("version", FormatVersion);
        json.WriteString("status", status);
        if (explanation is not null)
        {
            json.WriteBoolean("cause_may_be_hidden", explanation.MayHideCause);
            json.WriteList("missing_flags", explanation.MissingFlags);
        }
        json.WritePropertyName("conflict");
        if (explanation is null) json.WriteNullValue();
        else Write(json, explanation.Conflict);
        json.WritePropertyName("correction");
        if (explanation?.Correction is { } correction) Write(json, correction, explanation.Outputs);
        else json.WriteNullValue();
        json.WriteEndObject();
    });

    private static void Write(Utf8JsonWriter json, Conflict conflict)
    {
        json.WriteStartObject();
        json.WriteBoolean("minimal", conflict.IsMinimal);
        Write(json, conflict.Culprits);
        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, Correction correction, OutputItem[] outputs)
    {
        json.WriteStartObject();
        json.WriteBoolean("smallest", correction.IsSmallest);
        json.WriteNumber("least_size", correction.LeastSize);
        Write(json, correction.Culprits);
        json.WriteStartObject("solution");
        foreach (var item in outputs)
        {
            json.WritePropertyName(item.Name);
            WriteNested(json, item.IndexSets, item.Values, correction.Solution);
        }
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, Culprit[] culprits)
    {
        json.WriteStartArray("constraints");
        foreach (var culprit in culprits)
        {
            var source = culprit.Source!;
            var origin = source.ParseOrigin();
            json.WriteStartObject();
            json.WriteString("description", culprit.Description);
            json.WriteString("name", source.Name);
            json.WriteString("file", origin?.File);
            if (origin is null) json.WriteNull("line");
            else json.WriteNumber("line", origin.Line);
            json.WriteList("loops", origin?.Loops ?? []);
            json.WriteNumber("flatzinc_line", source.Line);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    /// <summary>As in MiniZinc's JSON, an array has a level of nesting for each dimension.</summary>
    private static void WriteNested(
        Utf8JsonWriter json, ReadOnlySpan<IntSet> indexSets, ReadOnlySpan<Value> values, long[] solution)
    {
        if (indexSets.IsEmpty)
        {
            Write(json, values[0], solution);
            return;
        }
        json.WriteStartArray();
        int slice = values.IsEmpty ? 1 : values.Length / (int)indexSets[0].Count;
        for (int first = 0; first < values.Length; first += slice)
            WriteNested(json, indexSets[1..], values.Slice(first, slice), solution);
        json.WriteEndArray();
    }

    private static void Write(Utf8JsonWriter json, Value value, long[] solution)
    {
        switch (value.Kind)
        {
            case ValueKind.Bool: json.WriteBooleanValue(value.Operand.ValueIn(solution) == 1); break;
            case ValueKind.Float: WriteFloat(value.Operand.ValueIn(solution)); break;
            case ValueKind.Set: WriteSet(json, value.SetOperand.ValueIn(solution), json.WriteNumberValue); break;
            case ValueKind.FloatSet: WriteSet(json, value.FloatOrdinals, WriteFloat); break;
            default: json.WriteNumberValue(value.Operand.ValueIn(solution)); break;
        }

        void WriteFloat(long ordinal) =>
            json.WriteNumberValue(Math.Clamp(Ordinals.PlainValueOf(ordinal), double.MinValue, double.MaxValue));
    }

    private static void WriteSet(Utf8JsonWriter json, IntSet set, Action<long> writeEnd)
    {
        json.WriteStartObject();
        json.WriteStartArray("set");
        foreach (var range in set.Intervals)
        {
            json.WriteStartArray();
            writeEnd(range.Min.Saturated);
            writeEnd(range.Max.Saturated);
            json.WriteEndArray();
        }
        json.WriteEndArray();
        json.WriteEndObject();
    }
}
