using System.Text;
using Antlr4.Runtime;

namespace Isomer.FlatZinc;

/// <summary>A token that the scanner fills again and again. It has its value, but no text.</summary>
internal sealed class Token : IToken
{
    public int Type { get; set; }

    public int Line { get; set; }

    public long Integer { get; set; }

    public double Float { get; set; }

    public Symbol? Symbol { get; set; }

    /// <summary>What stands between the quotes of a string.</summary>
    public StringBuilder Quoted { get; } = new();

    string IToken.Text => "";

    int IToken.Column => -1;

    int IToken.Channel => TokenConstants.DefaultChannel;

    int IToken.TokenIndex => -1;

    int IToken.StartIndex => -1;

    int IToken.StopIndex => -1;

    ITokenSource? IToken.TokenSource => null;

    ICharStream? IToken.InputStream => null;

    /// <summary>The string without its escapes, and on one line.</summary>
    public string Unescaped() => string.Join('\\', Quoted.ToString().Split(@"\\")
        .Select(part => part.Replace("\\n", " ", StringComparison.Ordinal)
        .Replace("\\", "", StringComparison.Ordinal)));
}
