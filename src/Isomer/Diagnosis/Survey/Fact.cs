namespace Isomer.Diagnosis;

/// <summary>
/// A finding. Its value is a number, a truth, a text, a list of texts, a list of further facts, or null for "none".
/// </summary>
internal sealed record Fact(string Name, object? Value)
{
    private const int MostSentences = 12;

    /// <summary>The value if it is a list of sentences, not of names. A long one is cut short.</summary>
    public string[]? Sentences()
    {
        if (Value is not string[] texts || !Array.Exists(texts, text => text.Contains(' '))) return null;
        int rest = texts.Length - MostSentences;
        return rest <= 1 ? texts : [.. texts[..MostSentences], $"and {rest} more, which analyse --json lists"];
    }
}
