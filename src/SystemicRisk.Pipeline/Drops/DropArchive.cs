using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using System.Security.Cryptography;
using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Microsoft.Extensions.Logging;
using SystemicRisk.Pipeline.Storage;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Drops;

/// <summary>
/// Keeps each upload's bytes, so that a run can be repeated after its files are overwritten, and their parsed form, so
/// that they are parsed once. A release or a mapping that reads differently parses the kept bytes again.
/// </summary>
internal sealed class DropArchive(StorageAccount storage, ILogger<DropArchive> log)
{
    private const int ReadBuffer = 8 << 20;

    /// <summary>A reader opens its file several times, so one up to this size is fetched once and held.</summary>
    private const int LargestHeld = 64 << 20;

    /// <summary>A run follows the check of the same drops within moments. It takes them over, and so makes no second copy.</summary>
    private readonly ConcurrentDictionary<string, WeakReference<ParsedDrop>> _inMemory = [];

    /// <returns>False if that version of the blob is gone.</returns>
    public async Task<bool> KeepAsync(BlobClient source, DropVersion version)
    {
        BlobClient original = Original(version.Id);
        var options = new BlobCopyFromUriOptions { SourceConditions = new() { IfMatch = new ETag($"\"{version.ETag}\"") } };
        try
        {
            await (await original.StartCopyFromUriAsync(source.Uri, options)).WaitForCompletionAsync(TimeSpan.FromSeconds(1), CancellationToken.None);
        }
        catch (RequestFailedException gone) when (gone.Status is 404 or 412)
        {
            return false;
        }

        BlobProperties copy = await original.GetPropertiesAsync();
        return copy.BlobCopyStatus == CopyStatus.Success
            ? true
            : throw new IOException($"Copying {version.Name} to the archive ended as {copy.BlobCopyStatus}: {copy.CopyStatusDescription}");
    }

    /// <summary>Gives an upload as it reads under some statements; see <see cref="Drop.About"/>.</summary>
    /// <exception cref="InputException">The file is refused.</exception>
    public async Task<ParsedDrop> OpenAsync(string id, string name, string? about, ReadOptions options)
    {
        options = options with { About = About.Parse(name + About.Ending, about ?? ""), WasAcceptedUnasked = about is null };
        BlobClient parsed = storage.Archive.GetBlobClient($"{id}/parsed-{ParsedDropFormat.Version}-{options.Fingerprint}");
        if (!(_inMemory.TryGetValue(parsed.Name, out WeakReference<ParsedDrop>? held) && held.TryGetTarget(out ParsedDrop? drop)))
        {
            drop = await LoadAsync(parsed, id, name, options);
            _inMemory[parsed.Name] = new(drop);
        }

        return drop;
    }

    /// <summary>Reads an upload under statements that are only being tried, and so keeps nothing.</summary>
    /// <exception cref="InputException">The file is refused.</exception>
    public Task<ParsedDrop> TryAsync(Drop drop, ReadOptions options) => Compute.RunAsync(() => Parse(drop.Id, drop.Name, options));

    /// <summary>What an uploaded <c>.about</c> file says.</summary>
    /// <exception cref="InputException">The file is refused.</exception>
    public async Task<About> ReadAboutAsync(Drop drop)
    {
        using BlobDownloadStreamingResult file = await Original(drop.Id).DownloadStreamingAsync();
        return await Compute.RunAsync(() => About.Read(drop.Name, file.Content));
    }

    /// <summary>The hash of an upload's first bytes.</summary>
    public async Task<string> Sha256Async(string id, long length)
    {
        using BlobDownloadStreamingResult start = await Original(id).DownloadStreamingAsync(new() { Range = new(0, length) });
        return Convert.ToHexStringLower(await SHA256.HashDataAsync(start.Content));
    }

    /// <summary>An upload's bytes as they came. One that was refused unopened has none.</summary>
    public BlobClient Original(string id) => storage.Archive.GetBlobClient($"{id}/original");

    private async Task<ParsedDrop> LoadAsync(BlobClient parsed, string id, string name, ReadOptions options)
    {
        try
        {
            using BlobDownloadStreamingResult stored = await parsed.DownloadStreamingAsync();
            return await Compute.RunAsync(() => ParsedDropFormat.Read(new BufferedStream(stored.Content, 1 << 16)));
        }
        catch (RequestFailedException missing) when (missing.Status == 404)
        {
            ParsedDrop drop = await Compute.RunAsync(() => Parse(id, name, options));
            await parsed.WriteAsync("application/octet-stream", output => ParsedDropFormat.Write(drop, output));
            return drop;
        }
    }

    private ParsedDrop Parse(string id, string name, ReadOptions options)
    {
        log.Parsing(name);
        BlobClient original = Original(id);
        if (original.GetProperties().Value.ContentLength is var length and <= LargestHeld)
        {
            byte[] bytes = new byte[length];
            using (BlobDownloadStreamingResult download = original.DownloadStreaming())
            {
                download.Content.ReadExactly(bytes);
            }

            return DropReader.Read(name, () => new MemoryStream(bytes, writable: false), options);
        }

        ExceptionDispatchInfo? storageFault = null;
        try
        {
            Stream Open() => new WatchedStream(original.OpenRead(bufferSize: ReadBuffer), fault => storageFault ??= fault);
            return DropReader.Read(name, Open, options);
        }
        finally
        {
            storageFault?.Throw();
        }
    }
}
