using System.Runtime.InteropServices;
using System.Text;
using Isomer.Diagnosis;

namespace Isomer.Cli;

/// <summary>
/// The one line in which a long run shows its state, if standard error is a terminal. All else that the run writes goes
/// through here, so that the line makes way for it.
/// </summary>
internal sealed partial class LiveLine(Timeline timeline)
{
    private const int ErrorDescriptor = 2, MostColumns = 79;

    private static readonly TimeSpan Delay = TimeSpan.FromSeconds(1), Interval = TimeSpan.FromSeconds(0.2);

    private readonly bool isOnTerminal =
        !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    private readonly Lock gate = new();
    private TimeSpan nextDrawing = Delay;
    private int columnsInUse;

    /// <summary>A job in the background would write over the shell's prompt.</summary>
    private static bool IsInForeground =>
        OperatingSystem.IsWindows() || ForegroundGroup(ErrorDescriptor) == OwnGroup();

    public void Log(string line) => Around(() => StandardStreams.Log(line));

    public void Warn(string text) => Around(() => StandardStreams.Warn(text));

    /// <summary>Erases the line before something is written. The next drawing brings it back.</summary>
    public void Around(Action write)
    {
        lock (gate)
        {
            Show("");
            write();
        }
    }

    /// <summary>Standard output may be the same terminal.</summary>
    public TextWriter Guard(TextWriter output) =>
        isOnTerminal && !Console.IsOutputRedirected ? new GuardedWriter(this, output) : output;

    public void Draw()
    {
        if (!isOnTerminal || timeline.Now < nextDrawing) return;
        nextDrawing = timeline.Now + Interval;
        if (!IsInForeground) return;
        string text = $"{timeline.Now.TotalSeconds,7:0.0}s   {State()}";
        lock (gate) Show(text[..Math.Min(text.Length, MostColumns)]);
    }

    public void Erase()
    {
        lock (gate) Show("");
    }

    [LibraryImport("libc", EntryPoint = "tcgetpgrp")]
    private static partial int ForegroundGroup(int descriptor);

    [LibraryImport("libc", EntryPoint = "getpgrp")]
    private static partial int OwnGroup();

    private string State()
    {
        var standing = timeline.Standing;
        if (timeline.Phase != Phase.Searching) return Timeline.Describe(timeline.Phase);
        if (standing is { Objective: null, Bound: null })
            return $"searching, {SearchLog.Counted(standing.Solutions, "solution")}";
        return $"objective {Standing.Brief(standing.Objective)}   bound {Standing.Brief(standing.Bound)}   "
            + $"gap {standing.GapText}";
    }

    /// <summary>Blanks and carriage returns work on every terminal, where escape sequences do not.</summary>
    private void Show(string text)
    {
        if (text.Length == 0 && columnsInUse == 0) return;
        try
        {
            Console.Error.Write($"\r{text.PadRight(columnsInUse)}\r");
            columnsInUse = text.Length;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The terminal has gone, which is no reason to stop solving.
        }
    }

    /// <summary>The protocol's writer hands over whole lines, in a builder.</summary>
    private sealed class GuardedWriter(LiveLine line, TextWriter output) : TextWriter
    {
        public override Encoding Encoding => output.Encoding;

        public override void Write(char value) => Write(new StringBuilder().Append(value));

        public override void Write(StringBuilder? value) => line.Around(() =>
        {
            output.Write(value);
            output.Flush();
        });
    }
}
