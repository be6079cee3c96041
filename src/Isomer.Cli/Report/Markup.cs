using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Isomer.Cli;

/// <summary>
/// Collects HTML. It takes only interpolated strings, whose literal parts are markup and whose values are always text,
/// so that no name from a model can become markup.
/// </summary>
internal sealed class Markup
{
    private readonly StringBuilder html = new();

    /// <summary>Adds a piece and a line end.</summary>
    public void Add(Piece piece) => html.Append(piece.Text).Append('\n');

    /// <summary>For the program's own style sheet, which escaping would break.</summary>
    public void AddStyle() => html.Append("<style>\n").Append(ReportStyle.Sheet).Append("\n</style>\n");

    public override string ToString() => html.ToString();

    [InterpolatedStringHandler]
    public readonly struct Piece(int literalLength, int formattedCount)
    {
        public StringBuilder Text { get; } = new(literalLength + formattedCount);

        public void AppendLiteral(string literal) => Text.Append(literal);

        public void AppendFormatted<T>(T value, string? format = null)
        {
            string? text = value is IFormattable number
                ? number.ToString(format, CultureInfo.InvariantCulture)
                : value?.ToString();
            Text.Append(WebUtility.HtmlEncode(text));
        }
    }
}
