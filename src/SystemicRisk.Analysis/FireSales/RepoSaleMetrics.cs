namespace SystemicRisk.Analysis.FireSales;

/// <summary>The metrics that <c>repo-fire-sale</c> has besides the <see cref="SaleMetrics"/>.</summary>
public static class RepoSaleMetrics
{
    public static Metric Haircut { get; } = new(
        "haircut", "Haircut", MetricUnit.Fraction, "A class's collateral less its loans, over its collateral, before any rescaling (Figure 3).");

    public static Metric Coverage { get; } = new(
        "coverage", "Coverage", MetricUnit.Fraction, "The sample's share of all dealers' collateral.");
}
