using System.Runtime.InteropServices;
using System.Runtime.Versioning;

namespace Isomer.Cli;

/// <summary>
/// Standard output on Windows. The console's own stream hides that the reader of a pipe has gone, and a file stream
/// would keep a position of its own, which overwrites what others append.
/// </summary>
[SupportedOSPlatform("windows")]
internal sealed partial class WindowsOutput : Stream
{
    private const int StandardOutput = -11;
    private const int BrokenPipe = 109, PipeIsClosing = 232, PipeNotConnected = 233;
    private const int FilePipeLocalInformation = 24, PipeInformationFields = 10, StateField = 8, ClosingState = 4;

    private readonly nint handle = GetStdHandle(StandardOutput);
    private volatile bool hasFailedToWrite;

    private WindowsOutput()
    {
    }

    /// <summary>A process has one.</summary>
    public static WindowsOutput Instance { get; } = new();

    /// <summary>Whether the reader has gone. A pipe that cannot be asked tells only when it is written to.</summary>
    public bool IsClosed => hasFailedToWrite || IsClosingPipe();

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        // A program that was started without any output has no handle.
        while (!buffer.IsEmpty && !hasFailedToWrite && handle is not (0 or -1))
        {
            if (WriteFile(handle, buffer, buffer.Length, out int written, overlapped: 0)) buffer = buffer[written..];
            else if (Marshal.GetLastPInvokeError() is BrokenPipe or PipeIsClosing or PipeNotConnected)
                hasFailedToWrite = true;
            else throw new IOException(Marshal.GetLastPInvokeErrorMessage());
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    [LibraryImport("kernel32.dll")]
    private static partial nint GetStdHandle(int number);

    [LibraryImport("kernel32.dll", SetLastError = true)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool WriteFile(
        nint file, ReadOnlySpan<byte> bytes, int count, out int written, nint overlapped);

    [LibraryImport("ntdll.dll")]
    private static partial int NtQueryInformationFile(
        nint file, Span<nint> statusBlock, Span<uint> information, int size, int kind);

    private bool IsClosingPipe()
    {
        Span<uint> pipe = stackalloc uint[PipeInformationFields];
        int size = pipe.Length * sizeof(uint);
        int status = NtQueryInformationFile(handle, stackalloc nint[2], pipe, size, FilePipeLocalInformation);
        return status == 0 && pipe[StateField] == ClosingState;
    }
}
