using System.ComponentModel.DataAnnotations;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FireSales;

[SettingsSection("fire-sale")]
public sealed record FireSaleSettings : SaleSettings
{
    /// <summary>The quarter in which the price impact is <see cref="SaleSettings.PriceImpact"/>.</summary>
    public required Quarter Anchor { get; init; }

    /// <summary>Stands in where the Financial Accounts do not reach the anchor, if it is of that series and quarter.</summary>
    public PublishedLevel? PublishedWealth { get; init; }

    /// <summary>The RSSD ids of holding companies that are in essence broker-dealers, and are left out.</summary>
    public required IReadOnlyList<string> Dealers { get; init; }

    /// <summary>The haircut at which a class is as liquid as corporate bonds, in the LCR and NSFR variants.</summary>
    [Range(0.0, 1.0, MinimumIsExclusive = true)]
    public required double ReferenceHaircut { get; init; }

    /// <summary>κ, the least ratio of equity to risk-weighted assets in the capital variants.</summary>
    [Range(0.0, 1.0, MinimumIsExclusive = true)]
    public required double CapitalRequirement { get; init; }

    /// <summary>A filer whose classes miss its total assets by more than this share is reported, as is a larger rise in the system's residual classes.</summary>
    [Range(0.0, 1.0)]
    public required double ReconciliationTolerance { get; init; }

    /// <summary>A filer with more than this share of its assets in no named class is reported.</summary>
    [Range(0.0, 1.0)]
    public required double UnclassifiedTolerance { get; init; }

    /// <summary>Whether every variant takes capital and assets as the <c>fair-value</c> measure has them.</summary>
    public bool FairValue { get; init; }

    /// <summary>The published level, where it is of the series and the quarter that anchor price impacts.</summary>
    internal double? PublishedAnchorWealth => PublishedWealth is { } level && (level.Series, level.Quarter) == (WealthSeries, Anchor) ? level.Level : null;
}

/// <summary>A level of the Financial Accounts, in USD millions.</summary>
public sealed record PublishedLevel(string Series, Quarter Quarter, [Range(1.0, double.MaxValue)] double Level);
