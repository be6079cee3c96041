using System.Runtime.InteropServices;

namespace Isomer.Lp.Simplex;

/// <summary>
/// A saved basis with its weights, factors and solution. Each part of the solver lists its state once, in a method
/// that passes it to <c>Transfer</c>, which copies in or out. The buffer is reused from one save to the next.
/// </summary>
internal sealed class Snapshot
{
    private byte[] buffer = [];
    private int offset;

    /// <summary>Identifies the rows, columns and scaling that the contents belong to.</summary>
    public object? Shape { get; set; }

    public bool IsRestoring { get; private set; }

    public int Bytes => offset;

    public void Rewind(bool restoring)
    {
        IsRestoring = restoring;
        offset = 0;
    }

    public void Transfer<T>(ref T value) where T : unmanaged => Transfer(new Span<T>(ref value));

    /// <summary>The solver's arrays never shrink, so what was saved from one always fits it again.</summary>
    public void Transfer<T>(T[] array, int count) where T : unmanaged => Transfer(array.AsSpan(0, count));

    private void Transfer<T>(Span<T> values) where T : unmanaged
    {
        var bytes = MemoryMarshal.AsBytes(values);
        Arrays.Reserve(ref buffer, offset + bytes.Length);
        var stored = buffer.AsSpan(offset, bytes.Length);
        if (IsRestoring) stored.CopyTo(bytes);
        else bytes.CopyTo(stored);
        offset += bytes.Length;
    }
}
