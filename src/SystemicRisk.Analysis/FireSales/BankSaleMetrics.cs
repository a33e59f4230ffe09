namespace SystemicRisk.Analysis.FireSales;

/// <summary>The metrics that <c>fire-sale</c> has besides the <see cref="SaleMetrics"/>.</summary>
public static class BankSaleMetrics
{
    public static Metric ReconciliationGap { get; } = new(
        "reconciliation_gap", "Reconciliation gap", MetricUnit.Fraction, "By how much a filer's asset classes miss its total assets, as a share of those.");

    public static Metric LargestReconciliationGap { get; } = new(
        "largest_reconciliation_gap", "Largest reconciliation gap", MetricUnit.Fraction, "The largest such gap in the sample, whatever its sign.");

    public static Metric UnclassifiedShare { get; } = new(
        "unclassified_share", "Unclassified share", MetricUnit.Fraction, "The share of a filer's or the sample's assets that is in the residual classes.");

    public static Metric Coverage { get; } = new(
        "coverage", "Coverage", MetricUnit.Fraction, "The sample's share of the assets of all filers, or of all banks in a holdings file.");
}
