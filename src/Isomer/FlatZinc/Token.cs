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

    string IToken.Text => "";

    int IToken.Column => -1;

    int IToken.Channel => TokenConstants.DefaultChannel;

    int IToken.TokenIndex => -1;

    int IToken.StartIndex => -1;

    int IToken.StopIndex => -1;

    ITokenSource? IToken.TokenSource => null;

    ICharStream? IToken.InputStream => null;
}
