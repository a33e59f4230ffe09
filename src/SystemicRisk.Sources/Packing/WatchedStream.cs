namespace SystemicRisk.Sources.Packing;

/// <summary>Is shown each piece of a stream as it is read, with the position after it; an empty piece is the end.</summary>
internal delegate void Watcher(ReadOnlySpan<byte> piece, long position);

/// <summary>A stream that lets a watcher count or check what is read. It goes only forward, unless the watcher can follow jumps.</summary>
internal sealed class WatchedStream(Stream inner, Watcher watcher, bool maySeek = false) : Stream
{
    private long _position;

    public override bool CanRead => true;

    public override bool CanSeek => maySeek && inner.CanSeek;

    public override bool CanWrite => false;

    public override long Length => CanSeek ? inner.Length : throw new NotSupportedException();

    public override long Position
    {
        get => _position;
        set => Seek(value, SeekOrigin.Begin);
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        int read = inner.Read(buffer);
        _position += read;
        if (!buffer.IsEmpty)
        {
            watcher(buffer[..read], _position);
        }

        return read;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => _position = CanSeek ? inner.Seek(offset, origin) : throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            inner.Dispose();
        }

        base.Dispose(disposing);
    }
}
