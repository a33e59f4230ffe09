using Azure.Storage.Blobs;

namespace SystemicRisk.Pipeline.Storage;

/// <summary>A blob that is there from a restore's first write to its last. A store that has one is only a part of itself.</summary>
internal static class RestoreMarker
{
    public const string Advice = "A restore into this store was cut off, so it lacks runs or results. Run sysrisk restore again with the same file.";

    private const string Prefix = "restore-in-progress";

    /// <summary>It names the export, so that only a restore of the same file may go on in a store that is no longer empty.</summary>
    public static BlobClient Of(StorageAccount storage, string export) => storage.Archive.GetBlobClient($"{Prefix}-{export}");

    public static async Task<bool> IsInAsync(StorageAccount storage, CancellationToken cancellation) =>
        await storage.Archive.GetBlobsAsync(new() { Prefix = Prefix }, cancellation).AnyAsync(cancellation);
}
