using Antlr4.Runtime;

namespace Isomer.FlatZinc;

/// <summary>
/// Stops the parser at its first error, with a message that says what was found and what could have stood there.
/// </summary>
internal sealed class SyntaxErrors(TokenStream tokens) : IAntlrErrorStrategy
{
    private const int MostAlternativesShown = 4;

    public IToken RecoverInline(Parser recognizer) => throw Describe(recognizer);

    public void ReportError(Parser recognizer, RecognitionException e) => throw Describe(recognizer);

    public void Recover(Parser recognizer, RecognitionException e) => throw Describe(recognizer);

    public bool InErrorRecoveryMode(Parser recognizer) => false;

    public void Reset(Parser recognizer)
    {
    }

    public void Sync(Parser recognizer)
    {
    }

    public void ReportMatch(Parser recognizer)
    {
    }

    private static string NameOf(int type) => type switch
    {
        TokenConstants.EOF => "the end of the file",
        FlatZincParser.NAME => "a name",
        FlatZincParser.INTEGER_LITERAL => "an integer",
        FlatZincParser.FLOAT_LITERAL => "a float",
        FlatZincParser.STRING_LITERAL => "a string",
        _ => FlatZincParser.DefaultVocabulary.GetLiteralName(type),
    };

    private ModelException Describe(Parser parser)
    {
        var found = tokens.Next;
        int[] expected = parser.GetExpectedTokens().ToArray();
        bool betweenItems = expected.Contains(FlatZincParser.SOLVE);
        string wanted = betweenItems ? "a declaration, a constraint or the solve item"
            : expected.Contains(FlatZincParser.TRUE) ? "a value"
            : expected.Length > MostAlternativesShown && expected.Contains(FlatZincParser.BOOL) ? "a type"
            : string.Join(" or ", expected.Take(MostAlternativesShown).Select(NameOf));
        if (found.Type != TokenConstants.EOF)
        {
            string text = found.Type == FlatZincParser.NAME ? $"'{found.Symbol!.Name}'" : NameOf(found.Type);
            return new ModelException($"syntax error: expected {wanted}, but found {text}", found.Line);
        }
        if (tokens.Index == 0) return new ModelException("the file holds no model", 1);
        string cause = betweenItems
            ? "the file ends without a solve item"
            : $"the file ends where {wanted} should follow";
        return new ModelException(cause, tokens.Previous.Line);
    }
}
