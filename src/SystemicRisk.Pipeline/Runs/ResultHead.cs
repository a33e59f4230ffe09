using SystemicRisk.Analysis;

namespace SystemicRisk.Pipeline.Runs;

/// <summary>How a variant ended, as can be told without unpacking its rows.</summary>
internal sealed record VariantSummary(string Measure, string Variant, VariantStatus Status, string? Reason)
{
    public string Key => $"{Measure}:{Variant}";

    /// <summary>The key of the first benchmark that failed, if any did.</summary>
    public static string? FailedBenchmark(IEnumerable<VariantSummary> variants) =>
        variants.FirstOrDefault(variant => variant.Status == VariantStatus.Failed && Catalog.IsBenchmark(variant.Measure, variant.Variant))?.Key;
}

/// <summary>What a run has on record of one variant, without its rows.</summary>
/// <param name="Summary">How it ended.</param>
/// <param name="Sha256">The hash of its packed rows.</param>
/// <param name="RowsIn">The run that has those: its own, or the one that computed them.</param>
/// <param name="Key">From <see cref="ResultKeys"/>. Null where the result must not be used again.</param>
internal sealed record ResultHead(VariantSummary Summary, string Sha256, string RowsIn, string? Key);
