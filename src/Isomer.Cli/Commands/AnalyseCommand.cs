using System.CommandLine;
using System.Text.Json;
using Isomer.Diagnosis;
using Isomer.FlatZinc;

namespace Isomer.Cli;

/// <summary>The command that prints a <see cref="Survey"/> of a model, as an outline or as JSON.</summary>
internal static class AnalyseCommand
{
    public static Command Create()
    {
        var argument = ModelFile.CreateArgument();
        var asJson = new Option<bool>("--json")
        {
            Description = "Write JSON in the place of text.",
            Arity = ArgumentArity.Zero,
        };
        var command =
            new Command("analyse", "Report a model's sizes and structures, without solving it.") { argument, asJson };
        command.Aliases.Add("analyze");
        command.SetAction(parsed =>
        {
            var facts = Analyse(ModelFile.From(parsed.GetValue(argument)));
            using var output = StandardStreams.OpenOutput();
            if (parsed.GetValue(asJson)) output.Write(JsonText.Of(json => WriteJson(json, facts)));
            else WriteOutline(output, facts, indent: "");
        });
        return command;
    }

    private static Fact[] Analyse(ModelFile file)
    {
        try
        {
            var sources = new SourceMap();
            return Survey.Of(file.Read(sources), sources);
        }
        catch (ModelException error)
        {
            throw file.Locate(error);
        }
    }

    private static void WriteOutline(TextWriter output, Fact[] facts, string indent)
    {
        foreach (var (name, value) in facts)
        {
            bool areSentences = value is string[] texts && Array.Exists(texts, text => text.Contains(' '));
            output.WriteLine($"{indent}{name}:" + value switch
            {
                null or string[] { Length: 0 } => " none",
                bool truth => truth ? " yes" : " no",
                Fact[] => "",
                string[] words => areSentences
                    ? string.Concat(words.Select(text => $"\n{indent}  - {text}"))
                    : $" {SourceMap.List(words)}",
                _ => $" {value}",
            });
            if (value is Fact[] inner) WriteOutline(output, inner, indent + "  ");
        }
    }

    private static void WriteJson(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case null: json.WriteNullValue(); break;
            case bool truth: json.WriteBooleanValue(truth); break;
            case string text: json.WriteStringValue(text); break;
            case string[] texts: json.WriteList(null, texts); break;
            case Fact[] facts:
                json.WriteStartObject();
                foreach (var fact in facts)
                {
                    json.WritePropertyName(fact.Name.Replace(' ', '_').Replace('-', '_'));
                    WriteJson(json, fact.Value);
                }
                json.WriteEndObject();
                break;
            default: json.WriteRawValue(value.ToString()!); break;
        }
    }
}
