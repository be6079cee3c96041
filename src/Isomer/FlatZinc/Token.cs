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

    /// <summary>The string with each escape replaced by the character that it stands for.</summary>
    public string Unescaped()
    {
        string quoted = Quoted.ToString();
        if (!quoted.Contains('\\')) return quoted;
        var text = new StringBuilder(quoted.Length);
        bool isEscaped = false;
        foreach (char letter in quoted)
        {
            if (isEscaped) text.Append(letter switch { 'n' => '\n', 'r' => '\r', 't' => '\t', _ => letter });
            else if (letter != '\\') text.Append(letter);
            isEscaped = !isEscaped && letter == '\\';
        }
        return text.ToString();
    }
}
