using System.Globalization;
using System.IO.Compression;
using System.Text.Json;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline.Tests.Storage;

/// <summary>A storage account's entities and blobs in one file, copied with no help from the code that reads them.</summary>
internal sealed record AccountSample(List<AccountSample.Entity> Entities, List<AccountSample.Blob> Blobs)
{
    /// <summary>Leaves out the drops container, whose blobs would come back as new uploads, and the rendered files.</summary>
    public static async Task SaveAsync(StorageAccount storage, string path)
    {
        var sample = new AccountSample([], []);
        foreach (TableClient table in storage.Tables)
        {
            await foreach (TableEntity entity in table.QueryAsync<TableEntity>())
            {
                sample.Entities.Add(new(table.Name, entity.Where(cell => cell.Key is not ("odata.etag" or "Timestamp")).ToDictionary(cell => cell.Key, cell => Encode(cell.Value))));
            }
        }

        foreach (BlobContainerClient container in storage.Containers.Except([storage.Drops]))
        {
            await foreach (BlobItem item in container.GetBlobsAsync().Where(item => Path.GetExtension(item.Name) is not (".pdf" or ".xlsx")))
            {
                BlobDownloadResult blob = await container.GetBlobClient(item.Name).DownloadContentAsync();
                sample.Blobs.Add(new(container.Name, item.Name, blob.Details.ContentType, blob.Details.Metadata, blob.Content.ToArray()));
            }
        }

        await using var file = new GZipStream(File.Create(path), CompressionLevel.SmallestSize);
        await JsonSerializer.SerializeAsync(file, sample);
    }

    public static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "Storage", "Fixtures", $"synthetic-account-{name}.json.gz");

    /// <param name="storage">An empty account.</param>
    /// <param name="path">The sample.</param>
    /// <param name="edit">Given a table's name and a record's JSON, returns the JSON to store.</param>
    public static async Task<AccountSample> RestoreAsync(StorageAccount storage, string path, Func<string, string, string>? edit = null)
    {
        await using var file = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
        AccountSample sample = (await JsonSerializer.DeserializeAsync<AccountSample>(file))!;
        foreach (Blob blob in sample.Blobs)
        {
            await storage.Containers.Single(container => container.Name == blob.Container).GetBlobClient(blob.Name)
                .UploadAsync(new BinaryData(blob.Bytes), new BlobUploadOptions { Metadata = blob.Metadata, HttpHeaders = new() { ContentType = blob.ContentType } });
        }

        foreach (Entity entity in sample.Entities)
        {
            if (edit is not null && entity.Cells.TryGetValue("Json0", out string? json))
            {
                entity.Cells["Json0"] = edit(entity.Table, json);
            }

            await storage.Tables.Single(table => table.Name == entity.Table).UpsertEntityAsync(new TableEntity(entity.Cells.ToDictionary(cell => cell.Key, cell => Decode(cell.Value))));
        }

        return sample;
    }

    private static string Encode(object value) => value switch
    {
        byte[] bytes => $"binary {Convert.ToBase64String(bytes)}",
        int number => $"int {number}",
        double number => $"double {number:R}",
        _ => $"text {(string)value}",
    };

    private static object Decode(string cell) => cell.Split(' ', 2) switch
    {
        ["binary", var text] => Convert.FromBase64String(text),
        ["int", var text] => int.Parse(text, CultureInfo.InvariantCulture),
        ["double", var text] => double.Parse(text, CultureInfo.InvariantCulture),
        var parts => parts[1],
    };

    internal sealed record Entity(string Table, Dictionary<string, string> Cells);

    internal sealed record Blob(string Container, string Name, string ContentType, IDictionary<string, string> Metadata, byte[] Bytes);
}
