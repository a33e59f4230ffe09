using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Nvi;

/// <summary>The metrics of <c>nvi</c>. Figures and tables are those of Duarte and Jones (2017).</summary>
public static class NviMetrics
{
    public static Metric Index { get; } = new(
        "nvi", "Network Vulnerability Index", MetricUnit.Fraction, "The most that contagion could add to expected losses, as a share of those losses.", Riskier.Higher);

    public static Metric WeightedPd { get; } = new(
        "weighted_pd", "Weighted default probability", MetricUnit.Fraction, "The nodes' one-year default probabilities, weighted by outside assets.", Riskier.Higher);

    public static Metric BetaPlus { get; } = new(
        "beta_plus", "Highest connectivity", MetricUnit.Fraction, "β⁺, the highest share of liabilities that a large firm owes inside the system. The firm that sets it has a row too.", Riskier.Higher);

    public static Metric Multiplier { get; } = new(
        "multiplier", "Connectivity multiplier", MetricUnit.Multiple, "1 / (1 − (1 + γ)β⁺), by which the index exceeds the weighted default probability.", Riskier.Higher);

    public static Metric IndexWithDirectCosts { get; } = new(
        "nvi_with_direct_costs", "Index with direct costs", MetricUnit.Fraction, "The index times 1 + γ, which bounds losses when bankruptcy has costs.", Riskier.Higher);

    public static Metric Change { get; } = new(
        "nvi_change", "Change in the index", MetricUnit.Fraction, "The change on the quarter before, with entry and exit. It has no row across a gap.", Riskier.Higher);

    public static Metric ChangeFromDefaultRisk { get; } = new(
        "nvi_change_default_risk", "Change from default risk", MetricUnit.Fraction, "The change in the weighted default probability times the mean multiplier.", Riskier.Higher);

    public static Metric ChangeFromConnectivity { get; } = new(
        "nvi_change_connectivity", "Change from connectivity", MetricUnit.Fraction, "The change in the multiplier times the mean weighted default probability.", Riskier.Higher);

    public static Metric DefaultProbability { get; } = new(
        "pd", "Default probability", MetricUnit.Fraction, "A node's or sector's one-year probability of default.", Riskier.Higher);

    public static Metric OutsideAssets { get; } = new(
        "outside_assets", "Outside assets", MetricUnit.UsdMillions, "A node's or sector's claims on those outside the financial system.");

    public static Metric Weight { get; } = new(
        "weight", "Weight", MetricUnit.Fraction, "A node's or sector's share of all outside assets.");

    public static Metric Contribution { get; } = new(
        "contribution", "Contribution to the index", MetricUnit.Fraction, "A node's or sector's part of the index. The sectors' parts sum to it.", Riskier.Higher);

    public static Metric Firms { get; } = new(
        "firms", "Firms", MetricUnit.Count, "The firms behind a sector's probability.");

    public static Metric InsideAssetShare { get; } = new(
        "inside_asset_share", "Inside share of assets", MetricUnit.Fraction, "The share of the filing nodes' assets that are claims on the financial system.", Riskier.Higher);

    public static Metric InsideLiabilityShare { get; } = new(
        "inside_liability_share", "Inside share of liabilities", MetricUnit.Fraction, "The share of the filing nodes' liabilities that are owed inside the financial system.", Riskier.Higher);

    public static Metric ShareOfInside { get; } = new(
        "share_of_inside", "Share of inside items", MetricUnit.Fraction, "An item's share of the filers' inside assets or liabilities (Tables 1 and 2).");

    public static Metric ShareOfOutside { get; } = new(
        "share_of_outside", "Share of outside items", MetricUnit.Fraction, "An item's share of the filers' outside assets or liabilities (Tables 1 and 2).");

    public static Metric CoverageFilers { get; } = new(
        "coverage_filers", "Coverage of filers", MetricUnit.Fraction, "The nodes' share of the assets of all solvent filers and nodes.");

    public static Metric CoverageFirms { get; } = new(
        "coverage_firms", "Coverage by firms' own probabilities", MetricUnit.Fraction, "The share of the assets of filers and sectors that is in firms with a probability of their own (Figure 4).");

    public static Metric CoverageSectors { get; } = new(
        "coverage_sectors", "Coverage with sector nodes", MetricUnit.Fraction, "The share of the assets of filers and sectors that is in any node (Figure 4).");

    public static Metric CoverageFinancialSector { get; } = new(
        "coverage_financial_sector", "Coverage of the financial sector", MetricUnit.Fraction, "All nodes' assets over those of the domestic financial sector, Z.1 series 794090005.");

    /// <summary>By sector, a firm's weight in that sector's probability.</summary>
    public static IReadOnlyDictionary<string, Metric> WeightIn { get; } = Sectors.All.Where(sector => sector != Sectors.Bank).ToDictionary(
        sector => sector,
        sector => new Metric(
            $"weight_in_{sector}", $"Weight in {sector}", MetricUnit.Fraction, $"A firm's weight in the probability of the sector '{sector}' (Tables 4 to 7)."));

    public static HeadlineMetrics Headline { get; } = new(Index);

    public static Metric LikeForLikeDefaultRisk { get; } = new(
        "nvi_like_for_like_default_risk", "Like-for-like change from default risk", MetricUnit.Fraction, "The part of the like-for-like change that the weighted default probability explains.", Riskier.Higher);

    public static Metric LikeForLikeConnectivity { get; } = new(
        "nvi_like_for_like_connectivity", "Like-for-like change from connectivity", MetricUnit.Fraction, "The part of the like-for-like change that the multiplier explains.", Riskier.Higher);

    public static Metric AssetShare { get; } = new(
        "asset_share", "Share of the network's assets", MetricUnit.Fraction, "A sector's share of the total assets of all filers, nodes and sectors, with or without probabilities (Figure 3).");

    public static Metric PublishedIndex { get; } = new(
        "published_nvi", "Published index", MetricUnit.Fraction, "Duarte and Jones's own index, in a run on real data that has any of their four banks.");

    public static Metric PublishedWeightedPd { get; } = new(
        "published_weighted_pd", "Published weighted default probability", MetricUnit.Fraction, "Duarte and Jones's own weighted default probability.");

    public static Metric PublishedMultiplier { get; } = new(
        "published_multiplier", "Published multiplier", MetricUnit.Multiple, "Duarte and Jones's own connectivity multiplier.");
}
