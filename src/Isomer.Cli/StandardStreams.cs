using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Isomer.Cli;

/// <summary>Standard output and standard error, either of which may be a closed pipe or lie on a full disk.</summary>
internal static class StandardStreams
{
    private const int OutputDescriptor = 1, BrokenPipe = 32;

    public static TextWriter OpenOutput() =>
        new StreamWriter(OpenOutputStream(), new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), 1 << 16) { NewLine = "\n" };

    /// <summary>Whether writing failed because the reader has gone, as `head` does once it has enough.</summary>
    public static bool IsClosedPipe(IOException error) => error.HResult == BrokenPipe;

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

    /// <summary>The console's stream hides a closed pipe, and a file's stream ignores where others have written to a file.</summary>
    private static Stream OpenOutputStream()
    {
        if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected) return Console.OpenStandardOutput();
        var pipe = new FileStream(new SafeFileHandle(OutputDescriptor, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        return pipe.CanSeek ? Console.OpenStandardOutput() : pipe;
    }
}
