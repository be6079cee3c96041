using System.Runtime.InteropServices;

namespace Isomer.Cli;

/// <summary>Turns SIGINT and SIGTERM, or Ctrl-C and Ctrl-Break on Windows, into a request to stop.</summary>
internal static partial class StopSignals
{
    private const int InterruptNumber = 2;

    /// <summary>
    /// A source that a signal cancels. It and the handlers stay for good: a solving thread may outlive the run, and a
    /// second signal must not kill the process while it prints or saves its answer.
    /// </summary>
    public static CancellationTokenSource Catch()
    {
        var stop = new CancellationTokenSource();

        // A script's background job starts with SIGINT ignored, and .NET would leave it so.
        if (!OperatingSystem.IsWindows()) Signal(InterruptNumber, handler: 0);

        // Ctrl-Break is all that a parent on Windows can send to one child in a process group of its own.
        PosixSignal[] signals = OperatingSystem.IsWindows()
            ? [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGQUIT]
            : [PosixSignal.SIGINT, PosixSignal.SIGTERM];
        GCHandle.Alloc(Array.ConvertAll(signals, signal => PosixSignalRegistration.Create(signal, Stop)));
        return stop;

        void Stop(PosixSignalContext context)
        {
            context.Cancel = true;
            stop.Cancel();
        }
    }

    [LibraryImport("libc", EntryPoint = "signal")]
    private static partial nint Signal(int number, nint handler);
}
