using System.Runtime.InteropServices;

namespace Isomer.Cli;

/// <summary>Turns SIGINT and SIGTERM, or Ctrl-C on Windows, into a request to stop.</summary>
internal static partial class StopSignals
{
    private const int InterruptNumber = 2;

    /// <summary>The handlers last as long as the returned objects do.</summary>
    public static PosixSignalRegistration[] Register(CancellationTokenSource stop)
    {
        // A script's background job starts with SIGINT ignored, and .NET would leave it so.
        if (!OperatingSystem.IsWindows()) Signal(InterruptNumber, handler: 0);
        return Array.ConvertAll(
            [PosixSignal.SIGINT, PosixSignal.SIGTERM], signal => PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = true;
            stop.Cancel();
        }));
    }

    [LibraryImport("libc", EntryPoint = "signal")]
    private static partial nint Signal(int number, nint handler);
}
