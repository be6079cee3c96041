using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;

namespace Isomer.Cli;

/// <summary>Parses the arguments, and blames the right one if they are wrong.</summary>
internal static class CommandLine
{
    /// <exception cref="UserError">The arguments are not valid.</exception>
    public static ParseResult Parse(Command root, string[] arguments)
    {
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };
        var parsed = root.Parse(WithPlainSwitches(arguments), configuration);
        if (FindFalseBundle(parsed, arguments) is { } bundle) throw UnknownFlag(bundle);
        if (parsed.Action is not ParseErrorAction) return parsed;

        // An unknown flag is taken for the file, which then makes the real file look like the mistake.
        var strays = parsed.CommandResult.Tokens.Select(token => token.Value).Concat(parsed.UnmatchedTokens);
        if (strays.FirstOrDefault(word => word is ['-', _, ..]) is { } flag) throw UnknownFlag(flag);
        throw new UserError($"{parsed.Errors[0].Message} See --help.");
    }

    public static UserError UnknownFlag(string flag) => new($"unknown flag '{flag}'; see --help");

    /// <summary>
    /// Keeps the last mention of each switch, and spells its value as the parser wants it. The parser would take any
    /// other value for the file.
    /// </summary>
    private static List<string> WithPlainSwitches(string[] arguments)
    {
        var switches = Settings.All.Where(setting => setting.IsSwitch).ToArray();
        Dictionary<Setting, string> mentions = new(ReferenceEqualityComparer.Instance);
        List<string> plain = [];
        foreach (string argument in arguments.TakeWhile(argument => argument != "--"))
        {
            string[] sides = argument.Split('=', 2);
            var setting = Array.Find(switches, known => sides[0] == known.Flag || sides[0] == known.StandardFlag);
            if (setting is null)
            {
                plain.Add(argument);
                continue;
            }
            if (sides is [var flag, var value]) setting.Validate(value, flag);
            if (mentions.TryGetValue(setting, out string? earlier)) plain.Remove(earlier);
            bool isOn = sides.Length == 1 || setting.Parse(sides[1]) == 1;
            mentions[setting] = isOn ? sides[0] : $"{sides[0]}=false";
            plain.Add(mentions[setting]);
        }
        plain.AddRange(arguments.SkipWhile(argument => argument != "--"));
        return plain;
    }

    /// <summary>A flag such as -n-o, which the parser has split into -n and the value -o.</summary>
    private static string? FindFalseBundle(ParseResult parsed, string[] arguments)
    {
        var whole = parsed.Tokens.Where(token => token.Type is TokenType.Option or TokenType.Argument);
        return Array.Find(arguments, argument => argument is ['-', not '-', '-', >= 'a' and <= 'z', ..]
            && !whole.Any(token => token.Value == argument.Split('=')[0]));
    }
}
