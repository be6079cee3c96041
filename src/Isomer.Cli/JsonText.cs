using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Isomer.Cli;

internal static class JsonText
{
    /// <summary>What an action writes, indented and with a last line end.</summary>
    public static string Of(Action<Utf8JsonWriter> write)
    {
        using var buffer = new MemoryStream();
        var options = new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var json = new Utf8JsonWriter(buffer, options)) write(json);
        return Encoding.UTF8.GetString(buffer.ToArray()) + "\n";
    }

    public static void WriteList(this Utf8JsonWriter json, string? name, IEnumerable<string> items)
    {
        if (name is not null) json.WritePropertyName(name);
        json.WriteStartArray();
        foreach (string item in items) json.WriteStringValue(item);
        json.WriteEndArray();
    }
}
