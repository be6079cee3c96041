using System.Globalization;
using System.Text;

namespace Isomer.Cluster;

/// <summary>
/// The 64-bit FNV-1a hash. It guards against accidents only, and unlike SHA-256 needs no native library on a node.
/// </summary>
internal readonly record struct Checksum(ulong Value)
{
    private const ulong Prime = 0x100000001b3;

    public static Checksum Empty => new(0xcbf29ce484222325);

    public Checksum With(ReadOnlySpan<byte> bytes)
    {
        ulong value = Value;
        foreach (byte next in bytes) value = unchecked((value ^ next) * Prime);
        return new(value);
    }

    public Checksum With(string text) => With(Encoding.UTF8.GetBytes(text));

    public Checksum With(long number) => new(unchecked((Value ^ (ulong)number) * Prime));

    public override string ToString() => Value.ToString("x16", CultureInfo.InvariantCulture);
}
