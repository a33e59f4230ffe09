namespace SystemicRisk.Analysis.Granger;

/// <summary>The metrics of <c>granger</c>. Sections and tables are those of Hughes and Malone.</summary>
public static class GrangerMetrics
{
    public static Metric Firms { get; } = new(
        "firms", "Firms", MetricUnit.Count, "The firms in the month's network, or in one sector of it.");

    public static Metric Degree { get; } = new(
        "dgc", "Degree of Granger causality", MetricUnit.Fraction, "Links as a share of all ordered pairs, in the network or within a sector.", Riskier.Higher);

    public static Metric DegreeByChance { get; } = new(
        "dgc_by_chance", "Degree by chance", MetricUnit.Fraction, "The degree among series as persistent and as volatile as the firms', with the same common shocks, none of which leads another.");

    public static Metric ForcingDegree { get; } = new(
        "dgc_forcing", "Forcing links", MetricUnit.Fraction, "The share of ordered pairs whose first lag is significantly positive.", Riskier.Higher);

    public static Metric DampingDegree { get; } = new(
        "dgc_damping", "Damping links", MetricUnit.Fraction, "The share of ordered pairs whose first lag is significantly negative.", Riskier.Lower);

    public static Metric NetForcing { get; } = new(
        "net_forcing", "Net forcing", MetricUnit.Fraction, "The share of forcing links less that of damping links.", Riskier.Higher);

    public static Metric UntestedPairs { get; } = new(
        "untested_pairs", "Untested pairs", MetricUnit.Count, "Ordered pairs with collinear regressors or a perfect fit, which count as unlinked.");

    public static Metric CriticalF { get; } = new(
        "critical_f", "Critical F", MetricUnit.Statistic, "What a link's F had to exceed. It varies by month under fdr.");

    public static Metric CriticalT { get; } = new(
        "critical_t", "Critical t", MetricUnit.Statistic, "What a forcing or damping link's t had to exceed. It varies by month under fdr.");

    public static Metric MarketCapital { get; } = new(
        "market_capital_out_plus_weighted", "Market capital ratio", MetricUnit.Fraction, "Market value over market value plus total liabilities, weighted by Out.plus.", Riskier.Lower);

    public static Metric BookCapital { get; } = new(
        "book_capital_out_plus_weighted", "Book capital ratio", MetricUnit.Fraction, "Book equity over book assets, weighted by Out.plus.", Riskier.Lower);

    public static Metric EdfOutSpearman { get; } = new(
        "edf_out_spearman", "EDF and Out", MetricUnit.Correlation, "The rank correlation across firms of EDF and Out.", Riskier.Higher);

    public static Metric SizeOutSpearman { get; } = new(
        "size_out_spearman", "Size and Out", MetricUnit.Correlation, "The rank correlation across firms of book assets and Out.", Riskier.Higher);

    public static Metric LeverageVolatilitySpearman { get; } = new(
        "leverage_volatility_spearman", "Leverage and volatility", MetricUnit.Correlation, "The rank correlation across firms of leverage and asset volatility.", Riskier.Higher);

    public static Metric Out { get; } = new(
        "out", "Out", MetricUnit.Fraction, "The share of the other firms that a firm links to.", Riskier.Higher);

    public static Metric In { get; } = new(
        "in", "In", MetricUnit.Fraction, "The share of the other firms that link to a firm.", Riskier.Higher);

    public static Metric InPlusOut { get; } = new(
        "in_plus_out", "In plus Out", MetricUnit.Fraction, "The mean of In and Out.", Riskier.Higher);

    public static Metric OutPlus { get; } = new(
        "out_plus", "Out.plus", MetricUnit.Fraction, "The share of the other firms that a firm has a forcing link to.", Riskier.Higher);

    public static Metric InPlus { get; } = new(
        "in_plus", "In.plus", MetricUnit.Fraction, "The share of the other firms that have a forcing link to a firm.", Riskier.Higher);

    public static Metric OutMinus { get; } = new(
        "out_minus", "Out.minus", MetricUnit.Fraction, "The share of the other firms that a firm has a damping link to.", Riskier.Lower);

    public static Metric InMinus { get; } = new(
        "in_minus", "In.minus", MetricUnit.Fraction, "The share of the other firms that have a damping link to a firm.", Riskier.Lower);

    public static Metric Closeness { get; } = new(
        "closeness", "Closeness", MetricUnit.Number, "The mean length of a firm's shortest paths to the others, N − 1 where there is none. Low is central.", Riskier.Lower);

    public static Metric Beta { get; } = new(
        "beta", "Beta", MetricUnit.Number, "The slope of a firm's log value on the log of the Out-weighted average, over 60 months by default.", Riskier.Higher);

    public static Metric Edf { get; } = new(
        "edf", "EDF", MetricUnit.Fraction, "A firm's one-year default probability in the report month.", Riskier.Higher);

    public static Metric TotalAssets { get; } = new(
        "total_assets", "Total assets", MetricUnit.UsdMillions, "A firm's book assets in the report month.");

    public static Metric OutQuantile { get; } = new(
        "out_quantile", "Quantile of Out", MetricUnit.Fraction, "A firm's rank by Out over the number of firms (Table 1). Ties share their mean rank.", Riskier.Higher);

    public static Metric EdfQuantile { get; } = new(
        "edf_quantile", "Quantile of EDF", MetricUnit.Fraction, "A firm's rank by EDF over the number of firms (Table 1).", Riskier.Higher);

    public static Metric SizeQuantile { get; } = new(
        "size_quantile", "Quantile of size", MetricUnit.Fraction, "A firm's rank by book assets over the number of firms (Table 1).");

    public static Metric Betweenness { get; } = new(
        "betweenness", "Betweenness", MetricUnit.Fraction, "The share of shortest paths that pass through a firm, averaged over the ordered pairs of others.", Riskier.Higher);

    public static Metric EigenvectorCentrality { get; } = new(
        "eigenvector_centrality", "Eigenvector centrality", MetricUnit.Fraction, "High for a firm that links to firms that are themselves central. It sums to 1, and is undefined without a cycle.", Riskier.Higher);

    public static Metric MapRank { get; } = new(
        "map_rank", "Rank on the map", MetricUnit.Rank, "A large firm's rank by book assets. Firms without assets follow, by Out.");

    public static Metric OutToOther { get; } = new(
        "out_to_other", "Links to other sectors", MetricUnit.Fraction, "The share of the possible links from a sector's firms to those outside it.", Riskier.Higher);

    public static Metric InFromOther { get; } = new(
        "in_from_other", "Links from other sectors", MetricUnit.Fraction, "The share of the possible links to a sector's firms from those outside it.", Riskier.Higher);

    public static Metric MeanOut { get; } = new(
        "mean_out", "Mean Out", MetricUnit.Fraction, "The mean Out of a sector's firms.", Riskier.Higher);

    public static Metric MeanIn { get; } = new(
        "mean_in", "Mean In", MetricUnit.Fraction, "The mean In of a sector's firms.", Riskier.Higher);

    public static Metric MeanOutPlus { get; } = new(
        "mean_out_plus", "Mean Out.plus", MetricUnit.Fraction, "The mean Out.plus of a sector's firms.", Riskier.Higher);

    public static Metric MeanOutMinus { get; } = new(
        "mean_out_minus", "Mean Out.minus", MetricUnit.Fraction, "The mean Out.minus of a sector's firms.", Riskier.Lower);

    public static Metric LinkShare { get; } = new(
        "link_share", "Links between sectors", MetricUnit.Fraction, "The share of the possible links from one sector to another, in the report month.", Riskier.Higher);

    public static Metric DownstreamRank { get; } = new(
        "downstream_rank", "Rank downstream", MetricUnit.Rank, "A link's rank by F among the strongest from a large firm.");

    public static Metric UpstreamRank { get; } = new(
        "upstream_rank", "Rank upstream", MetricUnit.Rank, "A link's rank by F among the strongest to a large firm.");

    public static Metric MapSign { get; } = new(
        "map_sign", "Sign on the map", MetricUnit.Number, "1 for a forcing and −1 for a damping link, among the large firms' links with the largest absolute t.");

    public static Metric FStatistic { get; } = new(
        "f_statistic", "F statistic", MetricUnit.Statistic, "The F of a listed link, in the report month.", Riskier.Higher);

    public static Metric Coefficient { get; } = new(
        "coefficient", "Coefficient", MetricUnit.Number, "The coefficient of the source's first lag in a listed link.", Riskier.Higher);

    public static Metric TStatistic { get; } = new(
        "t_statistic", "t statistic", MetricUnit.Statistic, "The t of the source's first lag in a listed link.", Riskier.Higher);

    public static Metric PairF { get; } = new(
        "pair_f", "F of a named pair", MetricUnit.Statistic, "The F of a pair that the settings name, linked or not (section 6).", Riskier.Higher);

    public static Metric PairCoefficient { get; } = new(
        "pair_coefficient", "Coefficient of a named pair", MetricUnit.Number, "The coefficient of the source's first lag in a pair that the settings name.", Riskier.Higher);

    public static Metric PairT { get; } = new(
        "pair_t", "t of a named pair", MetricUnit.Statistic, "The t of the source's first lag in a pair that the settings name.", Riskier.Higher);

    public static NetworkAverages MeanEdf { get; } = new("edf", "EDF");

    public static NetworkAverages MeanVolatility { get; } = new("volatility", "asset volatility");

    public static NetworkAverages MeanLeverage { get; } = new("leverage", "leverage");

    public static HeadlineMetrics DegreeHeadline { get; } = new(Degree);

    public static HeadlineMetrics InfluenceHeadline { get; } = new(MeanEdf.ByInfluence);
}
