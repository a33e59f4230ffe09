namespace SystemicRisk.Analysis.FairValue;

/// <summary>The metrics of <c>fair-value</c>.</summary>
public static class FairValueMetrics
{
    public static Metric LossShare { get; } = new(
        "loss_share", "Unrecognized losses over capital", MetricUnit.Fraction, "Unrecognized losses on securities as a share of tier 1 capital.", Riskier.Higher);

    public static Metric UnrecognizedLosses { get; } = new(
        "unrecognized_losses", "Unrecognized losses", MetricUnit.UsdMillions, "Tier 1 capital less capital at fair value, mostly before tax. It is negative where securities stand above their cost.", Riskier.Higher);

    public static Metric HeldToMaturityLosses { get; } = new(
        "held_to_maturity_losses", "Losses on securities held to maturity", MetricUnit.UsdMillions, "The part of unrecognized losses that is on securities held to maturity, including those that were moved there.", Riskier.Higher);

    public static Metric CapitalRatio { get; } = new(
        "capital_ratio", "Capital ratio at fair value", MetricUnit.Fraction, "Capital over total assets, both with all securities at market value and loans at cost. In the report quarter, filers of any size have it.", Riskier.Lower);

    public static Metric ReportedCapitalRatio { get; } = new(
        "reported_capital_ratio", "Reported capital ratio", MetricUnit.Fraction, "Tier 1 capital over total assets at the quarter's end, as reported.", Riskier.Lower);

    public static Metric FirmsBelowMinimum { get; } = new(
        "firms_below_minimum", "Firms below the minimum", MetricUnit.Count, "The firms whose capital ratio at fair value is under the minimum, by default 4%.", Riskier.Higher);

    public static Metric LargeFirmsBelowMinimum { get; } = new(
        "large_firms_below_minimum", "Large firms below the minimum", MetricUnit.Count, "The firms below the minimum that are large enough to raise an alert. Each also has a row of 1.", Riskier.Higher);

    public static Metric AssetsBelowMinimum { get; } = new(
        "assets_below_minimum", "Assets of firms below the minimum", MetricUnit.Fraction, "The share of the sample's total assets that firms below the minimum hold.", Riskier.Higher);

    public static Metric CapitalShortfall { get; } = new(
        "capital_shortfall", "Capital short of the minimum", MetricUnit.UsdMillions, "The capital at fair value that a firm lacks to reach the minimum, or the sum over such firms.", Riskier.Higher);

    public static Metric UninsuredDepositsToLiquidAssets { get; } = new(
        "uninsured_deposits_to_liquid_assets",
        "Uninsured deposits over liquid assets",
        MetricUnit.Multiple,
        "A firm's uninsured domestic deposits over its cash and securities at fair value, where its insured deposits are given.",
        Riskier.Higher);

    public static Metric Tier1Capital { get; } = new(
        "tier_1_capital", "Tier 1 capital", MetricUnit.UsdMillions, "Tier 1 capital as reported.", Riskier.Lower);

    public static Metric TotalAssets { get; } = new(
        "total_assets", "Total assets", MetricUnit.UsdMillions, "Total assets as reported.");

    public static Metric Firms { get; } = new(
        "firms", "Firms", MetricUnit.Count, "The firms in the sample.");

    public static Metric Coverage { get; } = new(
        "coverage", "Coverage", MetricUnit.Fraction, "The sample's share of the total assets of all filers.");

    public static HeadlineMetrics Headline { get; } = new(LossShare) { LeastBase = 0.1 };
}
