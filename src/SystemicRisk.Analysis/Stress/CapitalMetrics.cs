namespace SystemicRisk.Analysis.Stress;

/// <summary>The metrics that <c>stress</c> and <c>runs</c> both have.</summary>
public static class CapitalMetrics
{
    public static Metric CapitalGap { get; } = new(
        "capital_gap", "Capital gap", MetricUnit.Fraction, "The capital that would bring every bank up to the minimum after the shock, over the total assets of the sample.", Riskier.Higher);

    public static Metric CapitalShortfall { get; } = new(
        "capital_shortfall", "Capital short of the minimum", MetricUnit.UsdMillions, "The capital that a bank lacks to reach the minimum after the shock, or the sum over such banks.", Riskier.Higher);

    public static Metric CapitalRatio { get; } = new(
        "capital_ratio", "Capital ratio after the shock", MetricUnit.Fraction, "Tier 1 capital less losses, over total assets. Before the report quarter, only large banks have it, and in the benchmark those below the minimum.", Riskier.Lower);

    public static Metric ReportedCapitalRatio { get; } = new(
        "reported_capital_ratio", "Reported capital ratio", MetricUnit.Fraction, "Tier 1 capital over total assets, as reported.", Riskier.Lower);

    public static Metric Losses { get; } = new(
        "losses", "Losses", MetricUnit.UsdMillions, "What the shock takes from tier 1 capital. In a recession that is net of reserves, and so can be negative.", Riskier.Higher);

    public static Metric LossShare { get; } = new(
        "loss_share", "Losses over capital", MetricUnit.Fraction, "Those losses as a share of tier 1 capital.", Riskier.Higher);

    public static Metric BanksBelowMinimum { get; } = new(
        "banks_below_minimum", "Banks below the minimum", MetricUnit.Count, "The banks whose capital ratio after the shock is under the minimum, by default 4%.", Riskier.Higher);

    public static Metric AssetsBelowMinimum { get; } = new(
        "assets_below_minimum", "Assets of banks below the minimum", MetricUnit.Fraction, "The share of the total assets of the sample that those banks hold.", Riskier.Higher);

    public static Metric InsolventBanks { get; } = new(
        "insolvent_banks", "Insolvent banks", MetricUnit.Count, "The banks that the shock leaves without capital.", Riskier.Higher);

    public static Metric LargeBanks { get; } = new(
        "large_banks", "Large banks", MetricUnit.Count, "The banks that are large, by default from USD 50 billion or half a percent of all assets. In the report quarter each has a row of 1.");

    public static Metric LargeBanksBelowMinimum { get; } = new(
        "large_banks_below_minimum", "Large banks below the minimum", MetricUnit.Count, "The large banks whose capital ratio after the shock is under the minimum.", Riskier.Higher);

    public static Metric TotalAssets { get; } = new(
        "total_assets", "Total assets", MetricUnit.UsdMillions, "Total assets as reported.");

    public static Metric Banks { get; } = new(
        "banks", "Banks", MetricUnit.Count, "The banks in the sample.");
}
