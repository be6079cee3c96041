using System.Runtime.InteropServices;
using System.Text;

namespace Isomer.Cli;

/// <summary>Standard output and standard error, either of which may be a closed pipe or lie on a full disk.</summary>
internal static partial class StandardStreams
{
    private const short PollError = 0x8, PollHangUp = 0x10;

    private static readonly UTF8Encoding Utf8WithoutMark = new(encoderShouldEmitUTF8Identifier: false);

    /// <summary>
    /// Whether the reader has gone, as `head` does once it has enough. Writing would not tell: .NET hides it.
    /// </summary>
    public static bool IsOutputClosed
    {
        get
        {
            if (OperatingSystem.IsWindows()) return WindowsOutput.Instance.IsClosed;
            var output = new PollRequest(Descriptor: 1, Asked: 0, Found: 0);
            return Poll(ref output, 1, 0) > 0 && (output.Found & (PollError | PollHangUp)) != 0;
        }
    }

    /// <summary>
    /// Windows would write in a code page that lacks most letters. This makes it give files and pipes UTF-8, which
    /// MiniZinc expects, and a console UTF-16, for which the console's own code page need not be changed.
    /// </summary>
    public static void UseUnicode()
    {
        if (!OperatingSystem.IsWindows()) return;
        Console.OutputEncoding = Encoding.Unicode;
        if (Console.IsOutputRedirected) Console.SetOut(Unbuffered(WindowsOutput.Instance));
        if (Console.IsErrorRedirected) Console.SetError(Unbuffered(Console.OpenStandardError()));

        static StreamWriter Unbuffered(Stream stream) =>
            new(stream, Utf8WithoutMark) { AutoFlush = true, NewLine = "\n" };
    }

    public static TextWriter OpenOutput()
    {
        if (!OperatingSystem.IsWindows()) return Buffered(Console.OpenStandardOutput(), Utf8WithoutMark);
        return Console.IsOutputRedirected
            ? Buffered(WindowsOutput.Instance, Utf8WithoutMark)
            : Buffered(Console.OpenStandardOutput(), Console.Out.Encoding);

        static StreamWriter Buffered(Stream stream, Encoding encoding) =>
            new(stream, encoding, 1 << 16) { NewLine = "\n" };
    }

    public static void Warn(string text) => Complain($"warning: {text}");

    public static void Complain(string text) => Log($"fzn-isomer: {text}");

    /// <summary>A line that cannot be written is lost, which is no reason to stop solving.</summary>
    public static void Log(string line)
    {
        try
        {
            Console.Error.WriteLine(line);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
        }
    }

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(ref PollRequest request, nuint count, int milliseconds);

    private readonly record struct PollRequest(int Descriptor, short Asked, short Found);
}
