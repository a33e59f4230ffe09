using System.Globalization;
using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Azure.Storage.Blobs.Specialized;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline.Drops;

/// <summary>A blob in the drops container that has no record yet.</summary>
internal sealed record UnreadDrop(DropVersion Version, DateTimeOffset Modified, long Length);

/// <summary>The drops container, and the record of each upload to it.</summary>
internal sealed class DropStore(StorageAccount storage, TimeProvider clock)
{
    private const string Partition = "drop";
    private const string UploadPartition = "upload";
    private const string UploadRow = "latest";
    private const string UploadedMetadata = "uploaded";

    private readonly RecordTable<Drop> _records = new(storage.DropTable);
    private readonly RecordTable<UploadProgress> _progress = new(storage.DropTable);

    public Task<Drop?> FindAsync(string id) => _records.FindAsync(Partition, id);

    public Task<Drop> AddOrGetAsync(Drop drop) => _records.AddOrGetAsync(Partition, drop.Id, drop with { Changed = clock.GetUtcNow() });

    public async Task<Drop> UpdateAsync(string id, Func<Drop, Drop> change) => (await _records.UpdateAsync(Partition, id, stored => change(stored!)))!;

    public async Task<Ledger> LedgerAsync() => new(await _records.ListAsync(Partition).ToListAsync());

    /// <summary>Blobs are listed before records, so an upload that is being read shows in one of the two, and never in neither.</summary>
    public async Task<(Ledger Ledger, IReadOnlyList<UnreadDrop> Unread)> SurveyAsync()
    {
        List<UnreadDrop> blobs = await storage.Drops.GetBlobsAsync()
            .Where(blob => !Probes.IsProbe(blob.Name))
            .Select(blob => new UnreadDrop(DropVersion.Of(blob.Name, blob.Properties.ETag!.Value), blob.Properties.LastModified!.Value, blob.Properties.ContentLength ?? 0))
            .ToListAsync();
        Ledger ledger = await LedgerAsync();
        return (ledger, [.. blobs.ExceptBy(ledger.Entries.Select(entry => entry.Drop.Id), blob => blob.Version.Id)]);
    }

    /// <summary>The blob's present version and the start of its record, or null if it is gone.</summary>
    public async Task<(DropVersion Version, Drop Drop)?> InspectAsync(string name)
    {
        try
        {
            BlobProperties blob = await Blob(name).GetPropertiesAsync();
            var version = DropVersion.Of(name, blob.ETag);
            DateTimeOffset seen = blob.Metadata.TryGetValue(UploadedMetadata, out string? text)
                && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, out DateTimeOffset uploaded) ? uploaded : clock.GetUtcNow();
            return (version, new Drop(version.Id, name) { Modified = blob.LastModified, Seen = seen, Length = blob.ContentLength });
        }
        catch (RequestFailedException missing) when (missing.Status == 404)
        {
            return null;
        }
    }

    /// <summary>When the API last took in a piece of any file.</summary>
    public async Task<DateTimeOffset?> LastUploadingAsync() => (await _progress.FindAsync(UploadPartition, UploadRow))?.At;

    /// <summary>Nothing shows in the container until the last block has come, so a broken upload leaves no half of a file.</summary>
    /// <returns>Null, having stored nothing, if there are no bytes.</returns>
    public async Task<DropVersion?> UploadAsync(string name, IAsyncEnumerable<ArraySegment<byte>> blocks)
    {
        BlockBlobClient blob = Blob(name).GetParentBlobContainerClient().GetBlockBlobClient(name);
        List<string> ids = [];
        await foreach (ArraySegment<byte> block in blocks)
        {
            ids.Add(Convert.ToBase64String(Guid.NewGuid().ToByteArray()));
            await blob.StageBlockAsync(ids[^1], new MemoryStream(block.Array!, block.Offset, block.Count), new BlockBlobStageBlockOptions { TransferValidation = BlobFiles.Checksum });
            await _progress.PutAsync(UploadPartition, UploadRow, new(clock.GetUtcNow()));
        }

        if (ids.Count == 0)
        {
            return null;
        }

        var metadata = new Dictionary<string, string> { [UploadedMetadata] = clock.GetUtcNow().ToString("O") };
        BlobContentInfo stored = await blob.CommitBlockListAsync(ids, new CommitBlockListOptions { Metadata = metadata });
        return DropVersion.Of(name, stored.ETag);
    }

    public BlobClient Blob(string name) =>
        DropName.CouldEscape(name) ? throw new ArgumentException($"The name '{name}' could leave its container.", nameof(name)) : storage.Drops.GetBlobClient(name);

    private sealed record UploadProgress(DateTimeOffset At);
}
