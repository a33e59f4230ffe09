using Microsoft.Extensions.Caching.Memory;
using SystemicRisk.Analysis;

namespace SystemicRisk.Pipeline.Runs;

/// <summary>
/// The results that this process has just stored or taken over, by the hash of their stored form. A run reads all of its own several
/// times before it is mailed, and those of the report that it revises.
/// </summary>
internal sealed class RecentResults : IDisposable
{
    private const int BytesPerRow = 20, BytesPerName = 200, BytesPerResult = 10_000;

    private static readonly TimeSpan IdleLife = TimeSpan.FromMinutes(15);

    private readonly MemoryCache _cache = new(new MemoryCacheOptions { SizeLimit = Math.Min(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 16, 512 << 20) });

    public VariantResult? Find(string hash) => _cache.Get<VariantResult>(hash);

    public void Keep(string hash, VariantResult result)
    {
        long bytes = BytesPerResult + ((long)BytesPerRow * result.Rows.Count) + ((long)BytesPerName * result.Names.Count);
        _cache.Set(hash, result, new MemoryCacheEntryOptions { Size = bytes, SlidingExpiration = IdleLife });
    }

    public void Dispose() => _cache.Dispose();
}
