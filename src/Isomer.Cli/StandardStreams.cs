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
            var output = new PollRequest(Descriptor: 1, Asked: 0, Found: 0);
            return !OperatingSystem.IsWindows() && Poll(ref output, 1, 0) > 0
                && (output.Found & (PollError | PollHangUp)) != 0;
        }
    }

    public static TextWriter OpenOutput() =>
        new StreamWriter(Console.OpenStandardOutput(), Utf8WithoutMark, 1 << 16) { NewLine = "\n" };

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
