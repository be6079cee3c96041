using System.Globalization;
using Isomer.Modeling;

namespace Isomer.Cluster;

internal enum RecordKind
{
    Solution,
    Listing,
    Split,
    Verdict,
}

/// <summary>The name of a record's file.</summary>
/// <param name="Cube">The cube that it is about; for a solution, the root.</param>
/// <param name="Run">The search or split that wrote it. No two of those have the same name.</param>
/// <param name="Kind">What it holds.</param>
/// <param name="Part">Which of the run's solutions or listings it is.</param>
/// <param name="Number">The cost of a solution, or the length of a listing.</param>
internal readonly record struct RecordName(string Cube, string Run, RecordKind Kind, int Part = 0, long Number = 0)
{
    /// <summary>Null for any other file.</summary>
    public static RecordName? Parse(string text)
    {
        if (text.Split('.') is not [var cube, var run, var partText, var numberText, var kindText]) return null;
        if (!int.TryParse(partText, CultureInfo.InvariantCulture, out int part)) return null;
        if (!long.TryParse(numberText, CultureInfo.InvariantCulture, out long number)) return null;
        if (!Enum.TryParse(kindText, ignoreCase: true, out RecordKind kind)) return null;
        var name = new RecordName(cube, run, kind, part, number);
        return name.ToString() == text ? name : null;
    }

    public override string ToString() =>
        FormattableString.Invariant($"{Cube}.{Run}.{Part}.{Number}.{Kind.ToString().ToLowerInvariant()}");
}

internal enum Ending
{
    /// <summary>The search has proved its bound, and no more.</summary>
    Bounded,

    /// <summary>It has covered the solver's range of numbers, which proves nothing of those beyond.</summary>
    WithinRange,

    /// <summary>The cube has ever better solutions.</summary>
    Unbounded,

    /// <summary>The search crashed, or its task died.</summary>
    Failed,
}

/// <summary>What one search of a cube came to.</summary>
/// <param name="Run">The name of that search.</param>
/// <param name="Ending">How it ended.</param>
/// <param name="Bound">The cube has no solution of a lower cost, apart from those that the run has listed.</param>
/// <param name="FirstCeiling">The highest cost that was wanted when it began.</param>
/// <param name="Listed">How many solutions it has listed.</param>
/// <param name="Work">Its units of work.</param>
/// <param name="Message">Why it failed, if it did.</param>
internal sealed record Verdict(
    string Run, Ending Ending, long Bound, long FirstCeiling, long Listed, long Work, string Message = "")
{
    public static Verdict Failure(string run, string message) =>
        new(run, Ending.Failed, Costs.NoBound, Costs.NoCeiling, 0, 0, message);

    public static Verdict Parse(string run, string body)
    {
        string[] lines = body.Split('\n', 3);
        long[] numbers = Numbers.Parse(lines[1]);
        return new(run, Enum.Parse<Ending>(lines[0]), numbers[0], numbers[1], numbers[2], numbers[3], lines[2]);
    }

    public string Format() => $"{Ending}\n{Numbers.Format([Bound, FirstCeiling, Listed, Work])}\n{Message}";
}

/// <summary>Smaller cubes that stand for a cube.</summary>
/// <param name="Run">The name of the split, from which its children have theirs.</param>
/// <param name="Bound">If the cube has a solution of a lower cost, a best one lies in some child.</param>
/// <param name="Children">What each child adds to the cube. No two overlap.</param>
internal sealed record Split(string Run, long Bound, Condition[][] Children)
{
    public static Split Parse(string run, string body)
    {
        string[] lines = body.Split('\n');
        return new(run, Numbers.Parse(lines[0])[0], Array.ConvertAll(lines[1..], ParseChild));
    }

    public string NameOf(int child) => FormattableString.Invariant($"{Run}-{child}");

    public string Format() => string.Join('\n', [Numbers.Format([Bound]), .. Children.Select(FormatChild)]);

    private static Condition[] ParseChild(string line) =>
        [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Chunk(3).Select(words => new Condition(
            (int)Numbers.Parse(words[0])[0], Enum.Parse<Comparison>(words[1]), Numbers.Parse(words[2])[0]))];

    private static string FormatChild(Condition[] conditions) => string.Join(' ', conditions.Select(
        condition => FormattableString.Invariant($"{condition.Variable} {condition.Comparison} {condition.Value}")));
}

/// <summary>A line of whole numbers.</summary>
internal static class Numbers
{
    public static string Format(IEnumerable<long> numbers) =>
        string.Join(' ', numbers.Select(number => number.ToString(CultureInfo.InvariantCulture)));

    public static long[] Parse(string line) => Array.ConvertAll(
        line.Split(' ', StringSplitOptions.RemoveEmptyEntries), word => long.Parse(word, CultureInfo.InvariantCulture));
}

/// <summary>The ends of the scale of bounds. Without an objective, every solution costs zero.</summary>
internal static class Costs
{
    public const long NoBound = long.MinValue;

    /// <summary>The ceiling while there is no solution.</summary>
    public const long NoCeiling = long.MaxValue - 1;
}
