using System.Globalization;
using System.Runtime.CompilerServices;
using Antlr4.Runtime;
using static Isomer.FlatZinc.FlatZincParser;

namespace Isomer.FlatZinc;

/// <summary>
/// Cuts text into the tokens of FlatZincLexer.g4, through a sliding buffer and without allocating them.
/// </summary>
internal sealed class Scanner
{
    private const int End = -1, LongestToken = 1_000_000;

    private readonly TextReader input;
    private readonly Dictionary<string, Symbol>.AlternateLookup<ReadOnlySpan<char>> symbols;
    private char[] buffer = new char[1 << 16];
    private int start, filled, line = 1;

    public Scanner(TextReader input)
    {
        this.input = input;
        symbols = new Dictionary<string, Symbol>().GetAlternateLookup<ReadOnlySpan<char>>();
        for (int type = ARRAY; type <= VAR; type++)
        {
            string keyword = DefaultVocabulary.GetLiteralName(type).Trim('\'');
            symbols.Dictionary.Add(keyword, new Symbol(keyword, type));
        }
    }

    public static ModelException TooLarge(ReadOnlySpan<char> digits, int line = 0) =>
        new($"the number {(digits.Length <= 30 ? digits : $"{digits[..27]}...")} is too large for 64 bits", line);

    public void Read(Token token)
    {
        int first = SkipBlanksAndComments();
        token.Line = line;
        (token.Type, int length) = first switch
        {
            End => (TokenConstants.EOF, 0),
            ',' => (COMMA, 1),
            ';' => (SEMICOLON, 1),
            '=' => (EQUALS, 1),
            '(' => (OPEN_PAREN, 1),
            ')' => (CLOSE_PAREN, 1),
            '[' => (OPEN_BRACKET, 1),
            ']' => (CLOSE_BRACKET, 1),
            '{' => (OPEN_BRACE, 1),
            '}' => (CLOSE_BRACE, 1),
            ':' => Peek(1) == ':' ? (DOUBLE_COLON, 2) : (COLON, 1),
            '.' when Peek(1) == '.' => (DOTS, 2),
            '"' => (STRING_LITERAL, ReadString(token)),
            '-' or '+' when IsDigit(Peek(1)) => ReadNumber(token, 1),
            >= '0' and <= '9' => ReadNumber(token, 0),
            _ when IsLetter(first) => ReadWord(token),
            _ => throw Error(first is > ' ' and <= '~'
                ? $"unexpected character '{(char)first}'"
                : $"unexpected character U+{first:X4}"),
        };
        start += length;
    }

    private static bool IsDigit(int c) => c is >= '0' and <= '9';

    private static bool IsLetter(int c) => (c | 0x20) is >= 'a' and <= 'z' || c == '_';

    private static int DigitValue(int c) =>
        IsDigit(c) ? c - '0' : (c | 0x20) is >= 'a' and <= 'f' ? (c | 0x20) - 'a' + 10 : int.MaxValue;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Peek(int offset) => start + offset < filled ? buffer[start + offset] : Refill(offset);

    private int Refill(int offset)
    {
        buffer.AsSpan(start..filled).CopyTo(buffer);
        (filled, start) = (filled - start, 0);
        if (offset > LongestToken) throw Error($"a name, number or string has more than {LongestToken} characters");
        if (offset >= buffer.Length) Array.Resize(ref buffer, 2 * offset);
        while (filled <= offset && input.Read(buffer.AsSpan(filled)) is var count and > 0) filled += count;
        return offset < filled ? buffer[offset] : End;
    }

    private int SkipBlanksAndComments()
    {
        while (true)
        {
            int c = Peek(0);
            if (c is ' ' or '\t' or '\n' or '\r' or '\f' or '\u00A0' or '\uFEFF') SkipCharacter();
            else if (c == '%') SkipLineComment();
            else if (c == '/' && Peek(1) == '*') SkipBlockComment();
            else return c;
        }
    }

    private void SkipCharacter()
    {
        if (Peek(0) == '\n' || (Peek(0) == '\r' && Peek(1) != '\n')) line++;
        start++;
    }

    private void SkipLineComment()
    {
        while (Peek(0) is not (End or '\n' or '\r')) start++;
    }

    private void SkipBlockComment()
    {
        int opened = line;
        for (start += 2; Peek(0) != '*' || Peek(1) != '/'; SkipCharacter())
            if (Peek(0) == End) throw new ModelException("this comment is never closed", opened);
        start += 2;
    }

    private int ReadString(Token token)
    {
        int length = 1;
        for (bool escaped = false; escaped || Peek(length) != '"'; length++)
        {
            if (Peek(length) is End or '\n' or '\r') throw Error("this string is never closed");
            escaped = !escaped && Peek(length) == '\\';
        }
        token.Quoted.Clear().Append(buffer, start + 1, length - 1);
        return length + 1;
    }

    private (int Type, int Length) ReadWord(Token token)
    {
        int length = 1;
        while (Peek(length) is var c && (IsLetter(c) || IsDigit(c))) length++;
        var word = buffer.AsSpan(start, length);
        if (!symbols.TryGetValue(word, out var symbol))
        {
            symbol = new Symbol(word.ToString());
            symbols.Dictionary.Add(symbol.Name, symbol);
        }
        token.Symbol = symbol;
        return (symbol.TokenType, length);
    }

    private (int Type, int Length) ReadNumber(Token token, int length)
    {
        int radix = Peek(length) != '0' ? 10 : Peek(length + 1) switch { 'x' => 16, 'o' => 8, _ => 10 };
        if (radix != 10 && DigitValue(Peek(length + 2)) < radix) length += 2;
        else radix = 10;

        long magnitude = 0;
        bool overflowed = false;
        for (; DigitValue(Peek(length)) is var digit && digit < radix; length++)
        {
            overflowed |= magnitude > (long.MaxValue >> 4) - 1 && magnitude > (long.MaxValue - digit) / radix;
            magnitude = unchecked((magnitude * radix) + digit);
        }
        if (radix == 10 && MeasureFloat(length) is var floatLength && floatLength > length)
        {
            token.Float = double.Parse(buffer.AsSpan(start, floatLength), CultureInfo.InvariantCulture);
            return (FLOAT_LITERAL, floatLength);
        }
        if (overflowed) throw TooLarge(buffer.AsSpan(start, length), line);
        token.Integer = Peek(0) == '-' ? -magnitude : magnitude;
        return (INTEGER_LITERAL, length);
    }

    /// <summary>Extends a run of digits over a fraction and an exponent, if they follow.</summary>
    private int MeasureFloat(int length)
    {
        if (Peek(length) == '.' && IsDigit(Peek(length + 1))) length = MeasureDigits(length + 1);
        if (Peek(length) is not ('e' or 'E')) return length;
        int digits = length + (Peek(length + 1) is '+' or '-' ? 2 : 1);
        return IsDigit(Peek(digits)) ? MeasureDigits(digits) : length;
    }

    private int MeasureDigits(int length)
    {
        while (IsDigit(Peek(length))) length++;
        return length;
    }

    private ModelException Error(string message) => new(message, line);
}
