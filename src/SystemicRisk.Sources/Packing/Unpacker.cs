using System.IO.Compression;
using System.IO.Hashing;
using SystemicRisk.Sources.Readers;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Packing;

/// <summary>Opens a drop down to its tables. What a file is comes from its first bytes, never from its name, and nothing is unpacked under its own name.</summary>
internal sealed class Unpacker(Budget budget)
{
    // Without this, a gzip file that was cut short reads as a shorter file. Hosts set it in their runtime configuration too.
    static Unpacker() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    public List<ParsedTable> Tables { get; } = [];

    public List<PassedOverFile> PassedOver { get; } = [];

    public void ReadDrop(string name, Func<Stream> open, long length)
    {
        Read(name, open, length, depth: 0);
        budget.Abouts.RequireMembers([.. Tables.Select(table => table.Name), .. PassedOver.Select(file => file.Name)]);
    }

    /// <param name="name">For messages.</param>
    /// <param name="open">Gives the file's bytes from the start, each time it is called.</param>
    /// <param name="packedLength">The size of the file, or of the packed data that it comes from.</param>
    /// <param name="depth">How many archives are around it.</param>
    private void Read(string name, Func<Stream> open, long packedLength, int depth)
    {
        try
        {
            BrokenDownloads.CheckName(name);
            if (About.SubjectOf(name) is { } subject)
            {
                throw new NothingToReadException($"it describes {Path.GetFileName(subject)}, which is not among the files given.");
            }

            byte[] head = new byte[32];
            using (var stream = open())
            {
                head = head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
            }

            switch (head)
            {
                case [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..]:
                    WithSeeking(open, seekable => ReadZip(name, seekable, depth));
                    break;
                case [0xD0, 0xCF, 0x11, 0xE0, ..] when name.Contains(".xls", StringComparison.OrdinalIgnoreCase):
                    WithSeeking(open, seekable => Tables.AddRange(WorkbookFile.Read(name, seekable, parts: null, budget, PassedOver)));
                    break;
                case [0x1F, 0x8B, ..]:
                    Read(name, Gunzipped(name, open, packedLength), packedLength, Deeper(name, depth));
                    break;
                case [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < (byte)' ', ..]:
                    WithSeeking(open, seekable => Tables.AddRange(ParquetFile.Read(name, seekable, budget)));
                    break;
                case var _ when OtherFormats.Describe(name, head) is { } otherFormat:
                    throw new NothingToReadException(otherFormat);
                default:
                    ReadText(name, open, head, depth);
                    break;
            }
        }
        catch (NothingToReadException nothing)
        {
            PassedOver.Add(new PassedOverFile(name, nothing.Message));
        }
        catch (InvalidDataException error)
        {
            throw new InputException(name, $"the packed data is damaged, truncated or encrypted: {error.Message}");
        }
    }

    /// <summary>Archives and workbooks are read from their end, so one that comes out of another goes to a temporary file first.</summary>
    private static void WithSeeking(Func<Stream> open, Action<Func<Stream>> read)
    {
        using var stream = open();
        if (stream.CanSeek)
        {
            read(open);
            return;
        }

        string path = Path.GetTempFileName();
        try
        {
            using (var copy = File.OpenWrite(path))
            {
                stream.CopyTo(copy);
            }

            read(() => File.OpenRead(path));
        }
        finally
        {
            File.Delete(path);
        }
    }

    /// <summary>The archive library does not compare an entry with its checksum.</summary>
    private static WatchedStream Verified(ZipArchiveEntry entry)
    {
        var checksum = new Crc32();
        return new WatchedStream(entry.Open(), (piece, _) =>
        {
            checksum.Append(piece);
            if (piece.IsEmpty && checksum.GetCurrentHashAsUInt32() != entry.Crc32)
            {
                throw new InvalidDataException("its checksum does not match.");
            }
        });
    }

    private void ReadText(string name, Func<Stream> open, byte[] head, int depth)
    {
        BrokenDownloads.CheckForPage(name, open, head);
        try
        {
            Tables.AddRange(JsonFile.Begins(open, head) ? JsonFile.Read(name, open, head, budget) : TextFile.Read(name, open, head, budget));
        }
        catch (NothingToReadException)
        {
            BrokenDownloads.CheckUnknown(name, open, head, isPacked: depth > 0);
            throw;
        }
    }

    private void ReadZip(string name, Func<Stream> open, int depth)
    {
        using var zip = new ZipArchive(open(), ZipArchiveMode.Read);
        budget.Enter(name, zip.Entries.Count);
        var entries = zip.Entries.Where(entry => entry.Name.Length > 0).OrderBy(entry => entry.FullName, StringComparer.Ordinal).ToList();
        foreach (var entry in entries)
        {
            // An entry is never read past the size it declares, so the limits can be applied before any is read.
            budget.Unpack(name, entry.Length, entry.Length, entry.CompressedLength);
            if (entry.IsEncrypted)
            {
                throw new InputException(name, "the archive is protected by a password.");
            }
        }

        if (zip.GetEntry("[Content_Types].xml") is not null)
        {
            ReadWorkbook(name, open, zip);
            return;
        }

        int inner = entries.Count > 0 ? Deeper(name, depth) : throw new NothingToReadException("it is an empty archive.");
        foreach (var entry in entries.Where(entry => About.SubjectOf(entry.FullName) is not { } subject || zip.GetEntry(subject) is null))
        {
            string member = $"{name}/{CellText.Clean(entry.FullName)}";
            if (zip.GetEntry(entry.FullName + About.Ending) is { } about)
            {
                using var lines = Verified(about);
                budget.Abouts.Add(member, About.Read(member + About.Ending, lines));
            }

            Read(member, () => Verified(entry), entry.CompressedLength, inner);
        }
    }

    private void ReadWorkbook(string name, Func<Stream> open, ZipArchive parts)
    {
        if (!parts.Entries.Any(part => part.FullName.StartsWith("xl/", StringComparison.Ordinal)))
        {
            throw new NothingToReadException("it is an office document, and not a workbook.");
        }

        foreach (var part in parts.Entries)
        {
            if (part.Length > budget.Limits.WorkbookTextBytes && !part.FullName.StartsWith("xl/worksheets/", StringComparison.Ordinal))
            {
                throw new InputException(name, $"the workbook's text is larger than the limit of {budget.Limits.WorkbookTextBytes >> 20:N0} MiB. Save it as CSV.");
            }

            using var bytes = Verified(part);
            bytes.CopyTo(Stream.Null);
        }

        Tables.AddRange(WorkbookFile.Read(name, open, parts, budget, PassedOver));
    }

    /// <summary>A gzip file does not declare its size, so it is counted as it comes, once however often it is opened.</summary>
    private Func<Stream> Gunzipped(string name, Func<Stream> open, long packedLength)
    {
        long counted = 0;
        return () => new WatchedStream(new GZipStream(open(), CompressionMode.Decompress), (_, position) =>
        {
            budget.Unpack(name, Math.Max(0, position - counted), position, packedLength);
            counted = Math.Max(counted, position);
        });
    }

    private int Deeper(string name, int depth) => depth < budget.Limits.Nesting
        ? depth + 1
        : throw new InputException(name, $"archives are nested deeper than the limit of {budget.Limits.Nesting}.");
}
