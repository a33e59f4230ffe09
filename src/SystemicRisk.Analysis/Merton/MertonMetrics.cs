namespace SystemicRisk.Analysis.Merton;

/// <summary>The metrics of <c>merton</c>. Figures and tables are those of Das, Kim and Ostrov (2017).</summary>
public static class MertonMetrics
{
    public static Metric Score { get; } = new(
        "score", "Systemic risk score", MetricUnit.Fraction, "The network's expected loss, with its links, as a share of its assets.", Riskier.Higher);

    public static Metric Firms { get; } = new(
        "firms", "Firms", MetricUnit.Count, "The firms in the network.");

    public static Metric WeightedPd { get; } = new(
        "weighted_pd", "Weighted default probability", MetricUnit.Fraction, "The firms' default probabilities, weighted by asset values.", Riskier.Higher);

    public static Metric WeightedCorrelation { get; } = new(
        "weighted_correlation", "Weighted correlation", MetricUnit.Correlation, "The correlation of asset returns, weighted by the products of asset values.", Riskier.Higher);

    public static Metric SensitivityPdSmall { get; } = new(
        "sensitivity_pd_small", "Response to a small rise in probabilities", MetricUnit.Fraction, "The relative change in the score when every probability rises by 0.001, by default (Table 5).");

    public static Metric SensitivityPdLarge { get; } = new(
        "sensitivity_pd_large", "Response to a large rise in probabilities", MetricUnit.Fraction, "The relative change in the score when every probability rises by 0.01, by default (Table 5).");

    public static Metric SensitivityCorrelationDown { get; } = new(
        "sensitivity_correlation_down", "Response to lower correlations", MetricUnit.Fraction, "The relative change in the score when every correlation falls by 0.2, by default. Not in Model G.");

    public static Metric SensitivityCorrelationUp { get; } = new(
        "sensitivity_correlation_up", "Response to higher correlations", MetricUnit.Fraction, "The relative change in the score when every correlation rises by 0.2, by default. Not in Model G.");

    public static Metric AssetShare { get; } = new(
        "asset_share", "Coverage", MetricUnit.Fraction, "The network's share of the book assets of all listed firms.");

    public static Metric TopFiveUnion { get; } = new(
        "top_five_union", "Firms in any top five", MetricUnit.Count, "How many firms are among the five riskiest of any model (Figure 4).");

    public static Metric InstitutionRisk { get; } = new(
        "institution_risk", "Institution risk", MetricUnit.Fraction, "A firm's part of the score, which these sum to. In model-r it is the firm's own risk, in USD millions.", Riskier.Higher);

    public static Metric RiskShare { get; } = new(
        "risk_share", "Share of risk", MetricUnit.Fraction, "A firm's share of all institution risk.", Riskier.Higher);

    public static Metric DefaultProbability { get; } = new(
        "pd", "Default probability", MetricUnit.Fraction, "A firm's structural probability of default.", Riskier.Higher);

    public static Metric AssetValue { get; } = new(
        "asset_value", "Asset value", MetricUnit.UsdMillions, "The market value of a firm's assets, from the inversion.");

    public static Metric AssetVolatility { get; } = new(
        "asset_volatility", "Asset volatility", MetricUnit.Fraction, "The annual volatility of a firm's assets, from the inversion.", Riskier.Higher);

    public static Metric BookAssets { get; } = new(
        "book_assets", "Book assets", MetricUnit.UsdMillions, "A firm's latest total assets.");

    public static Metric Debt { get; } = new(
        "debt", "Debt", MetricUnit.UsdMillions, "A firm's latest total liabilities.");

    public static Metric MarketValue { get; } = new(
        "market_value", "Market value", MetricUnit.UsdMillions, "The market value of a firm's equity.");

    public static Metric EquityVolatility { get; } = new(
        "equity_volatility", "Equity volatility", MetricUnit.Fraction, "The annual volatility of a firm's share price.", Riskier.Higher);

    public static Metric AssetBeta { get; } = new(
        "asset_beta", "Asset beta", MetricUnit.Number, "The slope of a firm's asset returns on the market's.", Riskier.Higher);

    public static Metric DistanceToDefault { get; } = new(
        "distance_to_default", "Distance to default", MetricUnit.Number, "The standard deviations by which a firm's assets are expected to exceed its debt.", Riskier.Lower);

    public static Metric TopFiveModels { get; } = new(
        "top_five_models", "Models with it in the top five", MetricUnit.Count, "How many models rank a firm among their five riskiest.", Riskier.Higher);

    public static Metric OwnResponse { get; } = new(
        "own_response", "Own response", MetricUnit.Fraction, "The change in a firm's institution risk when its probability rises by 0.01, by default (Figure 7). USD millions in model-r.", Riskier.Higher);

    public static Metric LargestOtherResponse { get; } = new(
        "largest_other_response", "Largest response of another", MetricUnit.Fraction, "The largest change in another firm's institution risk from that rise (Figure 7). USD millions in model-r.", Riskier.Higher);

    public static Metric LinkRisk { get; } = new(
        "link_risk", "Link risk", MetricUnit.UsdMillions, "On I>J in model-r: the probability that both default, times J's asset value, for the riskiest links.", Riskier.Higher);

    public static HeadlineMetrics Headline { get; } = new(Score);

    public static Metric LinkRank { get; } = new(
        "link_rank", "Rank of a link", MetricUnit.Rank, "On I>J: the link's place among Model R's five riskiest of the quarter (Figure 6).");

    public static Metric StrongLinks { get; } = new(
        "links_above_threshold", "Links above the threshold", MetricUnit.Count, "Model R's links whose risk is above the threshold: all of them, or those into or out of a firm (Figure 5).", Riskier.Higher);
}
