using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Microsoft.Extensions.Options;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline.Transfer;

/// <summary>Fills an empty account from a file of <see cref="StoreExport"/>.</summary>
public static class StoreRestore
{
    /// <param name="storage">An account without drops or runs, on which no pipeline is working.</param>
    /// <param name="input">The exported file, which must be seekable. All of it is verified before anything is written.</param>
    /// <param name="rowsToBlobs">Whether to move each finished run's rows out of Tables as it arrives, for an account that has little room there.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <exception cref="InvalidDataException">The file is damaged or of a later release, or the account is not empty.</exception>
    public static async Task<TransferSummary> ReadAsync(StorageAccount storage, Stream input, bool rowsToBlobs, CancellationToken cancellation)
    {
        using var zip = OpenZip(input);
        StoreFile contents = await VerifiedAsync(zip, storage, cancellation);
        await storage.CreateAsync(cancellation);
        BlobClient marker = await ClaimAsync(storage, StoredFormat.Digest(contents.Partitions.Select(partition => partition.Sha256)), cancellation);

        foreach (StoreFile.Blob blob in contents.Blobs)
        {
            await using Stream bytes = Open(zip, blob.Entry);
            await storage.Containers.Single(container => container.Name == blob.Container).GetBlobClient(blob.Name).UploadAsync(bytes, new BlobUploadOptions
            {
                Metadata = blob.Metadata,
                HttpHeaders = new() { ContentType = blob.ContentType },
                TransferOptions = new() { InitialTransferSize = 8 << 20, MaximumTransferSize = 8 << 20 },
                TransferValidation = BlobFiles.Checksum,
            }, cancellation);
        }

        var (runs, results) = (new RunStore(storage), new ResultStore(storage));
        var retention = new Retention(runs, results, Options.Create(new PipelineOptions()));
        long entities = 0;

        // A run may have taken results from one that is restored after it.
        List<RunState> takers = [];
        foreach (StoreFile.Partition partition in contents.Partitions.OrderBy(partition => partition.Table == storage.ResultTable.Name).ThenBy(partition => partition.Key, StringComparer.Ordinal))
        {
            entities += await WritePartitionAsync(storage.Tables.Single(table => table.Name == partition.Table), Open(zip, partition.Entry), cancellation);
            if (rowsToBlobs && partition.Table == storage.ResultTable.Name && await runs.FindAsync(partition.Key) is { Shelved: false } run && run.IsFinished())
            {
                if ((await results.HeadsAsync(run.Id)).Any(head => string.CompareOrdinal(head.RowsIn, run.Id) > 0))
                {
                    takers.Add(run);
                    continue;
                }

                await retention.ShelveAsync(run);
            }
        }

        foreach (RunState run in takers)
        {
            await retention.ShelveAsync(run);
        }

        await marker.DeleteAsync(cancellationToken: cancellation);
        return new(contents.Blobs.Count, entities);
    }

    private static ZipArchive OpenZip(Stream input)
    {
        try
        {
            return new(input, ZipArchiveMode.Read, leaveOpen: true);
        }
        catch (InvalidDataException)
        {
            throw new InvalidDataException("It is not a zip file, or it is cut short.");
        }
    }

    private static Stream Open(ZipArchive zip, string entry) =>
        zip.GetEntry(entry)?.Open() ?? throw new InvalidDataException($"It has no {entry}, so it is not a whole export of a store.");

    private static async Task<StoreFile> VerifiedAsync(ZipArchive zip, StorageAccount storage, CancellationToken cancellation)
    {
        StoreFile contents;
        try
        {
            await using Stream json = Open(zip, StoreFile.Contents);
            contents = (await JsonSerializer.DeserializeAsync<StoreFile>(json, StoredFormat.Json, cancellation))!;
        }
        catch (JsonException fault)
        {
            throw new InvalidDataException($"Its {StoreFile.Contents} cannot be read: {fault.Message}");
        }

        StoredFormat.Check(contents?.Format, "The export");
        bool IsOwn(StoreFile.Blob blob) => !DropName.CouldEscape(blob.Name) && storage.Containers.Any(container => container.Name == blob.Container);

        if (contents is not { Blobs: not null, Partitions: not null } || !contents.Blobs.All(IsOwn)
            || contents.Partitions.ExceptBy(storage.Tables.Select(table => table.Name), partition => partition.Table).Any())
        {
            throw new InvalidDataException($"Its {StoreFile.Contents} does not list the containers and tables of a store.");
        }

        foreach ((string entry, string hash) in contents.Blobs.Select(blob => (blob.Entry, blob.Sha256)).Concat(contents.Partitions.Select(part => (part.Entry, part.Sha256))))
        {
            await using Stream bytes = Open(zip, entry);
            if (Convert.ToHexStringLower(await SHA256.HashDataAsync(bytes, cancellation)) != hash)
            {
                throw new InvalidDataException($"Its entry {entry} is damaged.");
            }
        }

        return contents;
    }

    private static async Task<BlobClient> ClaimAsync(StorageAccount storage, string export, CancellationToken cancellation)
    {
        BlobClient marker = RestoreMarker.Of(storage, export);
        if (!await marker.ExistsAsync(cancellation))
        {
            if (await RestoreMarker.IsInAsync(storage, cancellation))
            {
                throw new InvalidDataException("The store holds a part of another export, and nothing was changed. Restore that file again, or this one into an empty store.");
            }

            if ((await new DropStore(storage, TimeProvider.System).LedgerAsync()).Entries.Count > 0 || await new RunStore(storage).ListAsync().AnyAsync(cancellation))
            {
                throw new InvalidDataException("The store already has drops or runs, and nothing was changed. Restore into an empty one.");
            }
        }

        await marker.UploadAsync(BinaryData.FromString(export), overwrite: true, cancellation);
        return marker;
    }

    private static async Task<int> WritePartitionAsync(TableClient table, Stream entry, CancellationToken cancellation)
    {
        using var lines = new StreamReader(entry);
        int count = 0;
        for (; await lines.ReadLineAsync(cancellation) is { } line; count++)
        {
            await table.UpsertEntityAsync(TableLimits.Checked(StoreFile.Decode(JsonSerializer.Deserialize<Dictionary<string, string>>(line)!)), TableUpdateMode.Replace, cancellation);
        }

        return count;
    }
}
