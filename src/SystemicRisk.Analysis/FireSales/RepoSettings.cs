using System.ComponentModel.DataAnnotations;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FireSales;

[SettingsSection("repo-fire-sale")]
public sealed record RepoSettings : SaleSettings
{
    /// <summary>The month in which the price impact of corporate bonds is <see cref="SaleSettings.PriceImpact"/>.</summary>
    public required Month Anchor { get; init; }

    /// <summary>Haircuts on equities reflect volatility more than illiquidity, and are rescaled to this mean.</summary>
    [Range(0.0, 1.0)]
    public required double MeanEquityHaircut { get; init; }

    /// <summary>Outside estimates, by class, of what can be sold in a day without moving prices. They are set beside the haircuts' liquidity, and change no result.</summary>
    public IReadOnlyDictionary<string, double> DailySales { get; init; } = new Dictionary<string, double>();
}
