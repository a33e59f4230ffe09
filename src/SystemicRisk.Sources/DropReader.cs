using System.Security.Cryptography;
using SystemicRisk.Sources.Packing;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources;

/// <summary>Reads a file of any kind, plain or packed, streaming it and keeping only what the measures use.</summary>
public static class DropReader
{
    /// <summary>Reads one drop whole, or refuses it whole. A file of no known kind gives a drop without tables, which says why.</summary>
    /// <param name="name">What to call it in messages. A Call Report's date is taken from it, and the ticker of a table that names no firm.</param>
    /// <param name="open">Gives the bytes from the start. It is called several times, and two of its streams may be open at once.</param>
    /// <param name="options">From the templates in force.</param>
    /// <exception cref="InputException">The file is damaged, ambiguous or past a limit.</exception>
    public static ParsedDrop Read(string name, Func<Stream> open, ReadOptions options)
    {
        var (hash, length) = Hash(name, open, options.Limits.FileBytes);
        var unpacker = new Unpacker(new Budget(options));
        unpacker.Read(name, open, length);
        var drop = AccountsRelease.Check([new ParsedDrop(name, hash, length, unpacker.Tables, unpacker.PassedOver)], options)[0];
        return drop with { PassedOver = AccountsRelease.Condense(drop.PassedOver) };
    }

    public static ParsedDrop ReadFile(string path, ReadOptions options) => Read(path, () => File.OpenRead(path), options);

    /// <summary>A folder's files to any depth, in order of path, which is the order in which they overrule each other.</summary>
    public static IReadOnlyList<string> FilesUnder(string folder) =>
        [.. Directory.EnumerateFiles(folder, "*", new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = false, MaxRecursionDepth = 32 }).Order(StringComparer.Ordinal)];

    private static (string Hash, long Length) Hash(string name, Func<Stream> open, long limit)
    {
        void Check(long length)
        {
            if (length > limit)
            {
                throw new InputException(name, $"the file is larger than the limit of {limit >> 20:N0} MiB. Split it by years.");
            }
        }

        using var file = open();
        Check(file.CanSeek ? file.Length : 0);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] buffer = new byte[1 << 16];
        long total = 0;
        for (int read; (read = file.Read(buffer)) > 0;)
        {
            Check(total += read);
            hash.AppendData(buffer, 0, read);
        }

        return (Convert.ToHexStringLower(hash.GetHashAndReset()), total);
    }
}
