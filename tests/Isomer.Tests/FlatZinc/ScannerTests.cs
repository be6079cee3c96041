using Antlr4.Runtime;
using Isomer.FlatZinc;
using Isomer.Tests.Support;

namespace Isomer.Tests.FlatZinc;

[TestClass]
public sealed class ScannerTests
{
    private static readonly string[] Pieces =
    [
        "array", "var", "of", "true", "x", "_y1", "e", "E", "0 ", "12 ", "-3 ", "+4 ", "0x1F ", "0o17 ",
        "0x", "1..3 ", " 1.5 ", "1e-07 ", " 2.5E3 ", "7e",
        ":", "::", ";", ",", "..", "=", "(", ")", "[", "]", "{", "}", " ", "\n", "\r\n", "\t", "% note\n", "/* a\n* b */", "\"s\\\"\\\\\"",
    ];

    [TestMethod]
    public void AgreesWithTheLexerOfTheGrammar() => Seeds.ForEach(10, random =>
    {
        // Long enough that tokens straddle the end of the buffer.
        string text = string.Concat(Seeds.Many(30_000, () => random.Pick(Pieces)));
        var lexer = new FlatZincLexer(new AntlrInputStream(text));
        var (scanner, token) = (new Scanner(new StringReader(text)), new Token());
        do
        {
            var expected = lexer.NextToken();
            scanner.Read(token);
            Assert.AreEqual((expected.Type, expected.Line), (token.Type, token.Line), expected.Text);
        }
        while (token.Type != TokenConstants.EOF);
    });
}
