using Azure;
using Azure.Storage.Blobs;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline.Drops;

/// <summary>Blobs that are put into the drops container only to see their event arrive. They are never drops.</summary>
internal sealed class Probes(StorageAccount storage)
{
    private const string Folder = "_sysrisk-check/";

    public static bool IsProbe(string name) => name.StartsWith(Folder, StringComparison.Ordinal);

    public Task SendAsync(string id, CancellationToken cancellation) => Blob(id).UploadAsync(BinaryData.FromString(id), overwrite: true, cancellation);

    /// <summary>Leaves a receipt where the sender looks for it, unless the sender has given up.</summary>
    public async Task ReceiveAsync(string name)
    {
        if (!DropName.CouldEscape(name) && await storage.Drops.GetBlobClient(name).ExistsAsync())
        {
            await storage.Archive.GetBlobClient(name).UploadAsync(BinaryData.FromString(name), overwrite: true);
        }
    }

    public async Task<bool> HasArrivedAsync(string id) => await Receipt(id).ExistsAsync();

    public Task<Response<bool>[]> RemoveAsync(string id) => Task.WhenAll(Blob(id).DeleteIfExistsAsync(), Receipt(id).DeleteIfExistsAsync());

    private BlobClient Blob(string id) => storage.Drops.GetBlobClient(Folder + id);

    private BlobClient Receipt(string id) => storage.Archive.GetBlobClient(Folder + id);
}
