using System.Globalization;

namespace Isomer.FlatZinc;

/// <summary>Where a FlatZinc constraint comes from in the MiniZinc model.</summary>
/// <param name="File">The name of the file, without its folder.</param>
/// <param name="Line">The line of the innermost expression.</param>
/// <param name="ItemLine">The line of the outermost expression.</param>
/// <param name="Loops">The assignment of each enclosing loop, such as "i=3", from the outermost on.</param>
internal sealed record Origin(string File, int Line, int ItemLine, string[] Loops)
{
    private const int FileField = 0, LineField = 1, KindField = 5;

    /// <summary>
    /// A path lists calls from the outermost on, each as file|line|column|line|column|kind, where a loop's kind is its
    /// assignment. Those in another file than the first are taken for the library's.
    /// </summary>
    public static Origin? Parse(string path)
    {
        string[][] all = Array.ConvertAll(path.Split(';'), frame => frame.Split('|'));
        string[][] frames = Array.FindAll(all, frame => frame.Length > KindField);
        if (frames.Length == 0) return null;
        string file = frames[0][FileField];
        string[][] own = [.. frames.TakeWhile(frame => frame[FileField] == file || frame[FileField].Length == 0)];
        int[] lines = [.. own.Where(frame => frame[FileField].Length > 0).Select(LineOf).DefaultIfEmpty(0)];
        string[] loops = [.. own.Where(IsLoop).Select(frame => frame[KindField])];
        return new(file[(file.LastIndexOfAny(['/', '\\']) + 1)..], lines[^1], lines[0], loops);
    }

    public override string ToString()
    {
        string item = ItemLine == Line ? "" : $" from line {ItemLine}";
        string loops = Loops.Length == 0 ? "" : $" with {string.Join(", ", Loops)}";
        return $"{File}:{Line}{item}{loops}";
    }

    private static bool IsLoop(string[] frame) => frame.Length == KindField + 1 && frame[KindField].Contains('=');

    private static int LineOf(string[] frame) =>
        int.TryParse(frame[LineField], CultureInfo.InvariantCulture, out int line) ? line : 0;
}
