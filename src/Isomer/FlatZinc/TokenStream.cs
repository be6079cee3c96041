using Antlr4.Runtime;

namespace Isomer.FlatZinc;

/// <summary>All that an LL(1) parser needs of a token stream: the next token and the one before it.</summary>
internal sealed class TokenStream : ITokenStream
{
    private readonly Scanner scanner;

    public TokenStream(Scanner scanner)
    {
        this.scanner = scanner;
        scanner.Read(Next);
    }

    public Token Next { get; private set; } = new();

    public Token Previous { get; private set; } = new();

    public int Index { get; private set; }

    int IIntStream.Size => throw new NotSupportedException();

    string IIntStream.SourceName => "";

    ITokenSource? ITokenStream.TokenSource => null;

    public void Consume()
    {
        (Previous, Next) = (Next, Previous);
        scanner.Read(Next);
        Index++;
    }

    public int LA(int i) => i > 0 ? Next.Type : Previous.Type;

    public IToken LT(int k) => k > 0 ? Next : Previous;

    int IIntStream.Mark() => throw new NotSupportedException();

    void IIntStream.Release(int marker) => throw new NotSupportedException();

    void IIntStream.Seek(int index) => throw new NotSupportedException();

    IToken ITokenStream.Get(int i) => throw new NotSupportedException();

    string ITokenStream.GetText() => throw new NotSupportedException();

    string ITokenStream.GetText(Antlr4.Runtime.Misc.Interval interval) => throw new NotSupportedException();

    string ITokenStream.GetText(RuleContext ctx) => throw new NotSupportedException();

    string ITokenStream.GetText(IToken start, IToken stop) => throw new NotSupportedException();
}
