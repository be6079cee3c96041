using System.Globalization;

namespace Isomer.Cli;

/// <summary>Reads the value of <c>--tune</c>.</summary>
internal static class TuningText
{
    public static Tuning Parse(string text)
    {
        string[] items = text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        try
        {
            return items.Length == 0 ? Tuning.Default : Tuning.With(Array.ConvertAll(items, ParseItem));
        }
        catch (ArgumentException error)
        {
            throw new UserError($"--tune: {error.Message}");
        }
    }

    private static (string Name, double Value) ParseItem(string item)
    {
        string[] sides = item.Split('=', StringSplitOptions.TrimEntries);
        if (sides.Length == 2
            && double.TryParse(sides[1], NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
            return (sides[0], value);
        throw new UserError($"--tune must be a list of name=number, not '{item}'");
    }
}
