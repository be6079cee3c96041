using System.Text.Json;
using Isomer.Modeling;

namespace Isomer.Cluster;

/// <summary>What is asked of a model. All tasks of a folder must agree on it.</summary>
/// <param name="SolutionLimit">How many solutions of a satisfaction problem; zero means all.</param>
/// <param name="ListsOptimal">Whether all optimal solutions are wanted.</param>
/// <param name="Gap">How near to the optimum is near enough.</param>
/// <param name="Target">A value of the objective that is good enough.</param>
internal sealed record Question(
    long SolutionLimit = 1, bool ListsOptimal = false, Gap Gap = default, double? Target = null);

/// <summary>What a folder is about.</summary>
/// <param name="Model">The checksum of the model's file.</param>
/// <param name="Layout">The checksum of how its variables were numbered, which is how records name them.</param>
/// <param name="Question">What is asked.</param>
/// <param name="Flags">Flags for the tasks, which choose methods and so change no answer.</param>
internal sealed record Manifest(string Model, string Layout, Question Question, string[] Flags)
{
    public const string FileName = "manifest.json";

    /// <summary>The version of the folder's format.</summary>
    public const int Format = 1;

    /// <summary>It starts the checksum of each record, so that one from another folder counts for nothing.</summary>
    public Checksum Identity => Checksum.Empty.With((this with { Flags = [] }).ToJson(indented: false));

    public static Manifest Of(byte[] text, Model model, Question question, string[] flags)
    {
        var layout = Checksum.Empty;
        foreach (var domain in model.Domains) layout = layout.With(domain.Min.Saturated).With(domain.Max.Saturated);
        foreach (int variable in model.Shown) layout = layout.With(variable);
        List<int> scope = [];
        foreach (var constraint in model.Constraints)
        {
            constraint.CollectVariables(scope);
            foreach (int variable in scope) layout = layout.With(variable);
        }
        return new(Checksum.Empty.With(text).ToString(), layout.ToString(), question, flags);
    }

    /// <exception cref="FolderException">It is damaged, or of another format.</exception>
    public static Manifest Parse(byte[] content)
    {
        try
        {
            using var document = JsonDocument.Parse(content);
            var json = document.RootElement;
            int format = json.GetProperty("format").GetInt32();
            if (format != Format)
                throw new FolderException($"it has format {format}, and this Isomer reads format {Format}");
            var question = new Question(
                json.GetProperty("solutionLimit").GetInt64(),
                json.GetProperty("listsOptimal").GetBoolean(),
                new Gap(json.GetProperty("absoluteGap").GetDouble(), json.GetProperty("relativeGap").GetDouble()),
                json.TryGetProperty("target", out var target) ? target.GetDouble() : null);
            string[] flags = [.. json.GetProperty("flags").EnumerateArray().Select(flag => flag.ToString())];
            var manifest = new Manifest(Text("model"), Text("layout"), question, flags);
            return Text("identity") == manifest.Identity.ToString() ? manifest : throw new FormatException();

            string Text(string name) => json.GetProperty(name).ToString();
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new FolderException($"its {FileName} is damaged");
        }
    }

    public byte[] Serialise() => [.. ToJson(indented: true, Identity), (byte)'\n'];

    private byte[] ToJson(bool indented, Checksum? identity = null)
    {
        using var buffer = new MemoryStream();
        using (var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Indented = indented, NewLine = "\n" }))
        {
            json.WriteStartObject();
            json.WriteNumber("format", Format);
            json.WriteString("model", Model);
            json.WriteString("layout", Layout);
            json.WriteNumber("solutionLimit", Question.SolutionLimit);
            json.WriteBoolean("listsOptimal", Question.ListsOptimal);
            json.WriteNumber("absoluteGap", Question.Gap.Absolute);
            json.WriteNumber("relativeGap", Question.Gap.Relative);
            if (Question.Target is { } target) json.WriteNumber("target", target);
            if (identity is not null) json.WriteString("identity", identity.ToString());
            json.WriteStartArray("flags");
            foreach (string flag in Flags) json.WriteStringValue(flag);
            json.WriteEndArray();
            json.WriteEndObject();
        }
        return buffer.ToArray();
    }
}
