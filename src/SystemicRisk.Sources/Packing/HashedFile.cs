using System.Security.Cryptography;

namespace SystemicRisk.Sources.Packing;

/// <summary>Hashes a file as its readers go through it, so that most files are read once. For one thread.</summary>
internal sealed class HashedFile : IDisposable
{
    private readonly string _name;
    private readonly Func<Stream> _open;
    private readonly long _limit;
    private readonly IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private long _hashed;

    /// <exception cref="InputException">The file is past the limit.</exception>
    public HashedFile(string name, Func<Stream> open, long limit)
    {
        (_name, _open, _limit) = (name, open, limit);
        using var file = Open();
        if (!file.CanSeek)
        {
            file.CopyTo(Stream.Null);
        }

        CheckLength(Length = file.CanSeek ? file.Length : _hashed);
    }

    public long Length { get; }

    public Stream Open() => new WatchedStream(_open(), Take, maySeek: true);

    /// <summary>Reads what no reader has, and gives the hash in lower-case hexadecimal.</summary>
    public string Finish()
    {
        if (_hashed < Length)
        {
            using var rest = Open();
            rest.Position = _hashed;
            rest.CopyTo(Stream.Null);
        }

        return Convert.ToHexStringLower(_hash.GetHashAndReset());
    }

    public void Dispose() => _hash.Dispose();

    private void Take(ReadOnlySpan<byte> piece, long end)
    {
        if (end > _hashed && end - piece.Length <= _hashed)
        {
            CheckLength(end);
            _hash.AppendData(piece[^(int)(end - _hashed)..]);
            _hashed = end;
        }
    }

    private void CheckLength(long length)
    {
        if (length > _limit)
        {
            throw new InputException(_name, $"the file is larger than the limit of {_limit >> 20:N0} MiB. Split it by years.");
        }
    }
}
