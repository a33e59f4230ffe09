using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline.Transfer;

/// <summary>What an export or a restore has moved.</summary>
/// <param name="Blobs">How many blobs.</param>
/// <param name="Entities">How many entities.</param>
public sealed record TransferSummary(int Blobs, long Entities);

/// <summary>Writes all that the pipeline knows to one file, which <see cref="StoreRestore"/> puts into any other account.</summary>
public static class StoreExport
{
    /// <summary>
    /// The drops container is left out. The archive has every upload that was read, and in another account each blob would
    /// count as a new upload. The engine's own state is left out too: the sweep starts unfinished runs again.
    /// </summary>
    /// <param name="storage">An account on which no pipeline is working.</param>
    /// <param name="output">Takes a zip file.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <exception cref="InvalidDataException">An upload has not been read yet, and would be lost; or the store is half restored.</exception>
    public static async Task<TransferSummary> WriteAsync(StorageAccount storage, Stream output, CancellationToken cancellation)
    {
        if (await RestoreMarker.IsInAsync(storage, cancellation))
        {
            throw new InvalidDataException(RestoreMarker.Advice);
        }

        if ((await new DropStore(storage, TimeProvider.System).SurveyAsync()).Unread is [var unread, ..])
        {
            throw new InvalidDataException($"{unread.Version.Name} has been uploaded and not read yet. Let the pipeline read it, and export again.");
        }

        using var zip = new ZipArchive(output, ZipArchiveMode.Create, leaveOpen: true);
        List<StoreFile.Partition> partitions = [];
        long entities = 0;

        // Records come first, so that whatever they refer to is among the blobs even if a pipeline is adding more.
        foreach (TableClient table in storage.Tables)
        {
            List<string> keys = await table.QueryAsync<TableEntity>(select: [nameof(TableEntity.PartitionKey)], cancellationToken: cancellation)
                .Select(entity => entity.PartitionKey).Distinct().ToListAsync(cancellation);
            foreach (string key in keys)
            {
                string entry = $"tables/{table.Name}/{partitions.Count}.jsonl";
                partitions.Add(new(entry, await AddAsync(zip, entry, async lines => entities += await WritePartitionAsync(table, key, lines, cancellation)), table.Name, key));
            }
        }

        List<StoreFile.Blob> blobs = [];
        foreach (BlobContainerClient container in storage.Containers.Except([storage.Drops]))
        {
            await foreach (BlobItem item in container.GetBlobsAsync(cancellationToken: cancellation))
            {
                using BlobDownloadStreamingResult blob = await container.GetBlobClient(item.Name).DownloadStreamingAsync(cancellationToken: cancellation);
                string entry = $"blobs/{container.Name}/{item.Name}";
                string hash = await AddAsync(zip, entry, bytes => blob.Content.CopyToAsync(bytes, cancellation));
                blobs.Add(new(entry, hash, container.Name, item.Name, blob.Details.ContentType, blob.Details.Metadata));
            }
        }

        await AddAsync(zip, StoreFile.Contents, json => JsonSerializer.SerializeAsync(json, new StoreFile(StoredFormat.Version, blobs, partitions), StoredFormat.Json, cancellation));
        return new(blobs.Count, entities);
    }

    private static async Task<int> WritePartitionAsync(TableClient table, string key, Stream lines, CancellationToken cancellation)
    {
        const int EntitiesToAPage = 50;
        int count = 0;
        await foreach (TableEntity entity in table.QueryAsync<TableEntity>(TableClient.CreateQueryFilter($"PartitionKey eq {key}"), EntitiesToAPage, cancellationToken: cancellation))
        {
            await JsonSerializer.SerializeAsync(lines, StoreFile.Encode(entity), cancellationToken: cancellation);
            lines.WriteByte((byte)'\n');
            count++;
        }

        return count;
    }

    /// <returns>The hash of what was written.</returns>
    private static async Task<string> AddAsync(ZipArchive zip, string entry, Func<Stream, Task> write)
    {
        using var hash = SHA256.Create();
        await using (var hashed = new CryptoStream(zip.CreateEntry(entry, CompressionLevel.Fastest).Open(), hash, CryptoStreamMode.Write))
        {
            await write(hashed);
        }

        return Convert.ToHexStringLower(hash.Hash!);
    }
}
