using System.ComponentModel.DataAnnotations;

namespace SystemicRisk.Analysis.FairValue;

[SettingsSection("fair-value")]
public sealed record FairValueSettings
{
    /// <summary>How many filers the sample takes, by total assets.</summary>
    [Range(1, 100_000)]
    public required int LargestFirms { get; init; }

    /// <summary>A capital ratio under this is below the minimum.</summary>
    [Range(0.0, 1.0)]
    public required double MinimumRatio { get; init; }

    /// <summary>A firm with these total assets, in USD millions, is large enough to raise an alert.</summary>
    [Range(0.0, double.MaxValue)]
    public required double LargeFirmAssets { get; init; }

    /// <summary>So is a firm with this share of the sample's assets.</summary>
    [Range(0.0, 1.0)]
    public required double LargeFirmShare { get; init; }

    /// <summary>The least total assets of a large firm.</summary>
    internal double LargeFrom(double sampleAssets) => Math.Min(LargeFirmAssets, LargeFirmShare * sampleAssets);
}
