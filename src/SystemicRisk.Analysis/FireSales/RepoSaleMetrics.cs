namespace SystemicRisk.Analysis.FireSales;

/// <summary>The metrics that <c>repo-fire-sale</c> has besides the <see cref="SaleMetrics"/>.</summary>
public static class RepoSaleMetrics
{
    public static Metric Haircut { get; } = new(
        "haircut", "Haircut", MetricUnit.Fraction, "A class's collateral less its loans, over its collateral, before any rescaling (Figure 3).");

    public static Metric Coverage { get; } = new(
        "coverage", "Coverage", MetricUnit.Fraction, "The sample's share of all dealers' collateral.");

    public static Metric RelativePriceImpact { get; } = new(
        "relative_price_impact", "Relative price impact", MetricUnit.Multiple, "A class's price impact over that of corporate bonds, as a mean over all months (Figure 27b).", Riskier.Higher);

    public static Metric EstimatedRelativePriceImpact { get; } = new(
        "estimated_relative_price_impact", "Relative price impact by outside estimates", MetricUnit.Multiple, "The relative price impact from the setting daily_sales: what corporate bonds' market absorbs in a day over what this class's does.", Riskier.Higher);
}
