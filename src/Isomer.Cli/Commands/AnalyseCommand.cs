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
            var problem = file.Read(sources);
            file.PrintWarnings(problem);
            return Survey.Of(problem, sources);
        }
        catch (ModelException error)
        {
            throw file.Locate(error);
        }
    }

    private static void WriteOutline(TextWriter output, Fact[] facts, string indent)
    {
        foreach (var fact in facts)
        {
            string[]? sentences = fact.Sentences();
            string value = fact.Value switch
            {
                null or string[] { Length: 0 } => " none",
                bool truth => truth ? " yes" : " no",
                string[] names when sentences is null => $" {SourceMap.List(names)}",
                Fact[] or string[] => "",
                var other => $" {other}",
            };
            output.WriteLine($"{indent}{fact.Name}:{value}");
            foreach (string sentence in sentences ?? []) output.WriteLine($"{indent}  - {sentence}");
            if (fact.Value is Fact[] inner) WriteOutline(output, inner, indent + "  ");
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
