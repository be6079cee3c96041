using System.Globalization;
using System.Text;
using Isomer.Modeling;

namespace Isomer.FlatZinc;

/// <summary>Writes what MiniZinc expects on a solver's standard output. Each piece is flushed whole.</summary>
internal sealed class ProtocolWriter(TextWriter output)
{
    private const int MostCharactersHeld = 1 << 14;

    private readonly StringBuilder text = new();

    /// <summary>A solution that may wait is held back until more text has gathered, or <see cref="Flush"/>.</summary>
    public void WriteSolution(OutputItem[] items, long[] values, bool mayWait = false)
    {
        foreach (var item in items) item.AppendTo(text, values);
        text.Append("----------\n");
        if (!mayWait || text.Length > MostCharactersHeld) Flush();
    }

    public void Flush()
    {
        if (text.Length == 0) return;
        try
        {
            output.Write(text);
            output.Flush();
        }
        finally
        {
            text.Clear();
        }
    }

    /// <summary>MiniZinc passes comments on to the user.</summary>
    public void WriteComment(IEnumerable<string> lines) => End(string.Join('\n', lines.Select(line => $"% {line}")));

    /// <summary>
    /// The names of assumptions that cannot hold together, which MiniZinc turns back into expressions.
    /// </summary>
    public void WriteCore(IEnumerable<string> names) => End($"%%%mzn-core: [{string.Join(", ", names)}]");

    /// <summary>A search that stopped early with a solution has no status line.</summary>
    public void WriteStatus(bool isExhausted, bool hasSolution)
    {
        if (isExhausted) End(hasSolution ? "==========" : "=====UNSATISFIABLE=====");
        else if (!hasSolution) End("=====UNKNOWN=====");
    }

    public void WriteUnbounded() => End("=====UNBOUNDED=====");

    /// <summary>Statistics without a value are left out.</summary>
    public void WriteStatistics(IEnumerable<(string Name, object? Value)> statistics)
    {
        foreach (var (name, value) in statistics)
        {
            string? shown = value switch
            {
                string words => $"\"{words}\"",
                ObjectiveValue objective => objective.ToString(),
                double number => number.ToString("0.0##", CultureInfo.InvariantCulture),
                _ => (value as IFormattable)?.ToString(null, CultureInfo.InvariantCulture),
            };
            if (shown is not null) text.Append("%%%mzn-stat: ").Append(name).Append('=').Append(shown).Append('\n');
        }
        End("%%%mzn-stat-end");
    }

    private void End(string lastLine)
    {
        text.Append(lastLine).Append('\n');
        Flush();
    }
}
