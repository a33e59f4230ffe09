using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline.Runs;

/// <summary>Where one variant's packed rows lie in its run's blob of rows.</summary>
internal sealed record ShelvedVariant(VariantSummary Summary, long Offset, int Length, string Sha256, string? Key = null);

/// <summary>A run's packed results once they have left Tables: one blob of rows, and an index of it that is written last.</summary>
internal sealed class ResultShelf(StorageAccount storage)
{
    /// <summary>Null while the run's results are in Tables.</summary>
    public async Task<IReadOnlyList<ShelvedVariant>?> IndexAsync(string runId) => await Index(runId).FindAsync<List<ShelvedVariant>>();

    public async Task<byte[]> ReadAsync(string runId, ShelvedVariant variant)
    {
        BlobDownloadResult packed = await Rows(runId).DownloadContentAsync(new BlobDownloadOptions { Range = new(variant.Offset, variant.Length) });
        return packed.Content.ToArray();
    }

    public async Task WriteAsync(string runId, IReadOnlyList<(ResultHead Head, byte[] Packed)> variants)
    {
        List<ShelvedVariant> index = [];
        await Rows(runId).WriteAsync("application/octet-stream", rows =>
        {
            foreach ((ResultHead head, byte[] packed) in variants)
            {
                index.Add(new(head.Summary, rows.Position, packed.Length, head.Sha256, head.Key));
                rows.Write(packed);
            }
        });
        await Index(runId).AddOrGetAsync(index);
    }

    private BlobClient Rows(string runId) => storage.Reports.GetBlobClient($"{runId}/{RunFiles.Rows}");

    private BlobClient Index(string runId) => storage.Reports.GetBlobClient($"{runId}/{RunFiles.RowIndex}");
}
