using System.Text;

namespace Isomer.FlatZinc;

/// <summary>
/// Reads text however it was saved. Outside comments and strings FlatZinc is ASCII, so any 8-bit code page reads as
/// UTF-8.
/// </summary>
internal static class TextDecoding
{
    private const int HeadLength = 4096;

    /// <summary>The text, and a look ahead at how it begins.</summary>
    public static TextReader Open(Stream input, out string opening)
    {
        byte[] head = new byte[HeadLength];
        int length = input.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        // A byte order mark overrides this guess. Without one, UTF-16 shows by the zero half of its first character.
        var encoding = head.AsSpan(0, length) switch
        {
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        using (var ahead = new StreamReader(new MemoryStream(head, 0, length), encoding)) opening = ahead.ReadToEnd();
        return new StreamReader(
            new RewoundStream(head.AsMemory(0, length), input), encoding, true, bufferSize: HeadLength);
    }

    /// <summary>Puts bytes that were read back in front of a stream that cannot seek.</summary>
    private sealed class RewoundStream(ReadOnlyMemory<byte> head, Stream rest) : Stream
    {
        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        public override int Read(byte[] buffer, int offset, int count)
        {
            int replayed = Math.Min(count, head.Length);
            head[..replayed].CopyTo(buffer.AsMemory(offset));
            head = head[replayed..];
            return replayed + rest.Read(buffer, offset + replayed, count - replayed);
        }

        public override void Flush() => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
