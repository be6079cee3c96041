using System.Runtime.InteropServices;

namespace Isomer.Cli;

/// <summary>Turns SIGINT and SIGTERM, or Ctrl-C and Ctrl-Break on Windows, into a request to stop.</summary>
internal static partial class StopSignals
{
    private const int InterruptNumber = 2;

    /// <summary>The handlers last as long as the returned objects do.</summary>
    public static PosixSignalRegistration[] Register(CancellationTokenSource stop)
    {
        // A script's background job starts with SIGINT ignored, and .NET would leave it so.
        if (!OperatingSystem.IsWindows()) Signal(InterruptNumber, handler: 0);

        // Ctrl-Break is all that a parent on Windows can send to one child in a process group of its own.
        PosixSignal[] signals = OperatingSystem.IsWindows()
            ? [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGQUIT]
            : [PosixSignal.SIGINT, PosixSignal.SIGTERM];
        return Array.ConvertAll(signals, signal => PosixSignalRegistration.Create(signal, Stop));

        void Stop(PosixSignalContext context)
        {
            context.Cancel = true;
            stop.Cancel();
        }
    }

    [LibraryImport("libc", EntryPoint = "signal")]
    private static partial nint Signal(int number, nint handler);
}
