namespace SystemicRisk.Analysis.FireSales;

/// <summary>The metrics of both fire-sale measures. Equations, figures and tables are those of Duarte and Eisenbach (2015).</summary>
public static class SaleMetrics
{
    public static Metric AggregateVulnerability { get; } = new(
        "av", "Aggregate vulnerability", MetricUnit.Fraction, "The share of the system's equity that is lost to fire sales after the shock.", Riskier.Higher);

    public static Metric RelativeSize { get; } = new(
        "relative_size", "Size relative to buyers", MetricUnit.Multiple, "The system's assets over the buyers' wealth, the first factor of (2).", Riskier.Higher);

    public static Metric LeverageFactor { get; } = new(
        "leverage_factor", "Leverage factor", MetricUnit.Number, "(b + 1)b for the system's leverage b, the second factor of (2).", Riskier.Higher);

    public static Metric IlliquidityConcentration { get; } = new(
        "illiquidity_concentration", "Illiquidity concentration", MetricUnit.Number, "The third factor of (2): how far large, levered firms hold the same illiquid assets.", Riskier.Higher);

    public static Metric Change { get; } = new(
        "av_change", "Change in vulnerability", MetricUnit.Fraction, "The change on the quarter before, with entry and exit, and no row across a gap. For a scenario, the difference from the same period without it.", Riskier.Higher);

    public static Metric ChangeFromSize { get; } = new(
        "av_change_size", "Change from size", MetricUnit.Fraction, "The part of the change that relative size explains, as a Shapley value.", Riskier.Higher);

    public static Metric ChangeFromLeverage { get; } = new(
        "av_change_leverage", "Change from leverage", MetricUnit.Fraction, "The part of the change that the leverage factor explains, as a Shapley value.", Riskier.Higher);

    public static Metric ChangeFromIlliquidity { get; } = new(
        "av_change_illiquidity", "Change from illiquidity", MetricUnit.Fraction, "The part of the change that illiquidity concentration explains, as a Shapley value.", Riskier.Higher);

    public static Metric TotalAssets { get; } = new(
        "total_assets", "Total assets", MetricUnit.UsdMillions, "The assets of the sample, or of one firm.");

    public static Metric Equity { get; } = new(
        "equity", "Equity", MetricUnit.UsdMillions, "The capital of the sample, or of one firm.", Riskier.Lower);

    public static Metric Leverage { get; } = new(
        "leverage", "Leverage", MetricUnit.Multiple, "Debt over equity. A firm's is capped, and the system's is not.", Riskier.Higher);

    public static Metric Firms { get; } = new(
        "firms", "Firms", MetricUnit.Count, "The firms in the sample.");

    public static Metric DirectLosses { get; } = new(
        "direct_losses", "Direct losses", MetricUnit.UsdMillions, "The losses from the shock itself.", Riskier.Higher);

    public static Metric DirectLossShare { get; } = new(
        "direct_loss_share", "Direct losses to equity", MetricUnit.Fraction, "The losses from the shock itself, over the system's equity.", Riskier.Higher);

    public static Metric SpilloverLosses { get; } = new(
        "spillover_losses", "Losses from fire sales", MetricUnit.UsdMillions, "What the system, or one firm, loses from all firms' sales.", Riskier.Higher);

    public static Metric InsolventFirms { get; } = new(
        "insolvent_firms", "Insolvent firms", MetricUnit.Count, "In a scenario: the firms whose equity the shock wipes out before any sale.", Riskier.Higher);

    public static Metric FirmsSoldOut { get; } = new(
        "firms_sold_out", "Firms sold out", MetricUnit.Count, "The firms that had to sell all that they hold.", Riskier.Higher);

    public static Metric Rounds { get; } = new(
        "rounds", "Rounds", MetricUnit.Count, "The rounds of sales that were counted.");

    public static Metric Converged { get; } = new(
        "converged", "Converged", MetricUnit.Flag, "Whether the last round added nothing.");

    public static Metric EquityShock { get; } = new(
        "equity_shock", "Shock to equity", MetricUnit.Fraction, "The share of its equity that each firm loses under equity-shock.");

    public static Metric CorrelationSizeLeverage { get; } = new(
        "correlation_size_leverage", "Size and leverage", MetricUnit.Correlation, "The rank correlation across firms of size and leverage (Figure 19).", Riskier.Higher);

    public static Metric CorrelationSizeLinkage { get; } = new(
        "correlation_size_linkage", "Size and linkage", MetricUnit.Correlation, "The rank correlation across firms of size and illiquidity linkage (Figure 19).", Riskier.Higher);

    public static Metric CorrelationLeverageLinkage { get; } = new(
        "correlation_leverage_linkage", "Leverage and linkage", MetricUnit.Correlation, "The rank correlation across firms of leverage and illiquidity linkage (Figure 19).", Riskier.Higher);

    public static Metric ShareOfVulnerability { get; } = new(
        "share_of_av", "Share of vulnerability", MetricUnit.Fraction, "The share of aggregate vulnerability that a size group's sales cause (Figure 15).");

    public static Metric PortfolioShare { get; } = new(
        "portfolio_share", "Portfolio share", MetricUnit.Fraction, "An asset class's share of the system's assets.");

    public static Metric Systemicness { get; } = new(
        "systemicness", "Systemicness", MetricUnit.Fraction, "The part of aggregate vulnerability that a firm's sales (3), or the shock to a class (4), cause. Each kind sums to it.", Riskier.Higher);

    public static Metric Shock { get; } = new(
        "shock", "Shock", MetricUnit.Fraction, "The first fall in a class's price.", Riskier.Higher);

    public static Metric PriceImpact { get; } = new(
        "price_impact", "Price impact", MetricUnit.Fraction, "The fall in a class's price for each $10 billion sold.", Riskier.Higher);

    public static Metric Sales { get; } = new(
        "sales", "Sales", MetricUnit.UsdMillions, "What a firm sells, or what is sold of a class.", Riskier.Higher);

    public static Metric PriceFall { get; } = new(
        "price_fall", "Fall in price", MetricUnit.Fraction, "The fall in a class's price from all the sales.", Riskier.Higher);

    public static Metric Spillover { get; } = new(
        "spillover", "Loss on the class", MetricUnit.Fraction, "The part of aggregate vulnerability that is lost on holdings of a class.", Riskier.Higher);

    public static Metric Size { get; } = new(
        "size", "Size", MetricUnit.Fraction, "A firm's share of the system's assets.", Riskier.Higher);

    public static Metric RelativeLeverage { get; } = new(
        "relative_leverage", "Relative leverage", MetricUnit.Multiple, "A firm's capped leverage over the system's.", Riskier.Higher);

    public static Metric IlliquidityLinkage { get; } = new(
        "illiquidity_linkage", "Illiquidity linkage", MetricUnit.Number, "How large and illiquid the classes are that a firm sells, as in (3).", Riskier.Higher);

    public static Metric Exposure { get; } = new(
        "exposure", "Exposure to the shock", MetricUnit.Fraction, "The rate of loss on its assets that a firm's sales answer to.", Riskier.Higher);

    public static Metric Vulnerability { get; } = new(
        "vulnerability", "Own vulnerability", MetricUnit.Fraction, "What a firm loses from all sales, over its own equity.", Riskier.Higher);

    public static Metric Injection { get; } = new(
        "injection", "New capital", MetricUnit.UsdMillions, "The equity that a scenario injects.");

    public static Metric ScenarioSystemicness { get; } = new(
        "scenario_systemicness", "Systemicness in a scenario", MetricUnit.Fraction, "A firm's or class's systemicness under a scenario.", Riskier.Higher);

    public static Metric ScenarioSpilloverLosses { get; } = new(
        "scenario_spillover_losses", "Losses in a scenario", MetricUnit.UsdMillions, "What a firm loses from all sales under a scenario.", Riskier.Higher);

    public static Metric ScenarioInjection { get; } = new(
        "scenario_injection", "New capital in a scenario", MetricUnit.UsdMillions, "The equity that a scenario gives a firm, where it gives any.");

    /// <summary>Each of the first rounds' own part of aggregate vulnerability, from round 1.</summary>
    public static IReadOnlyList<Metric> ByRound { get; } =
    [
        .. Enumerable.Range(1, 5).Select(round => new Metric(
            $"av_round_{round}", $"Vulnerability in round {round}", MetricUnit.Fraction, $"Round {round}'s own part of aggregate vulnerability.", Riskier.Higher)),
    ];

    public static Distribution TotalAssetsAcrossFirms { get; } = new(TotalAssets, "total assets");

    public static Distribution LeverageAcrossFirms { get; } = new(Leverage, "capped leverage");

    public static Distribution PortfolioShareAcrossFirms { get; } = new(PortfolioShare, "a class's share of their assets");

    public static HeadlineMetrics Headline { get; } = new(AggregateVulnerability);

    public static Metric LikeForLikeSize { get; } = new(
        "av_like_for_like_size", "Like-for-like change from size", MetricUnit.Fraction, "The part of the like-for-like change that relative size explains.", Riskier.Higher);

    public static Metric LikeForLikeLeverage { get; } = new(
        "av_like_for_like_leverage", "Like-for-like change from leverage", MetricUnit.Fraction, "The part of the like-for-like change that the leverage factor explains.", Riskier.Higher);

    public static Metric LikeForLikeIlliquidity { get; } = new(
        "av_like_for_like_illiquidity", "Like-for-like change from illiquidity", MetricUnit.Fraction, "The part of the like-for-like change that illiquidity concentration explains.", Riskier.Higher);

    public static Metric ReplacesShock { get; } = new(
        "replaces_shock", "Replaces the shock", MetricUnit.Flag, "Whether a scenario has a shock of its own, so that its av_change is no gain or loss.");

    public static Metric ChangeAtSameShock { get; } = new(
        "av_change_same_shock", "Change at the same shock", MetricUnit.Fraction, "What a scenario's other changes do to vulnerability, under its own shock. No row where it changes only the shock.", Riskier.Higher);

    public static Metric SpectralRadius { get; } = new(
        "spectral_radius", "Feedback between rounds", MetricUnit.Number, "The spectral radius of LM'BAM, by which one round's price falls scale the next one's. At 1 or more they would not die out (footnote 22).", Riskier.Higher);

    public static Metric SpectralCorrelation { get; } = new(
        "spectral_radius_correlation", "Correlation of feedback and vulnerability", MetricUnit.Correlation, "The spectral radius's correlation with aggregate vulnerability over all periods.");

    public static PanelSummary TotalAssetsOverPanel { get; } = new(TotalAssets, "total assets");

    public static PanelSummary LeverageOverPanel { get; } = new(Leverage, "capped leverage");

    public static PanelSummary PortfolioShareOverPanel { get; } = new(PortfolioShare, "a class's share of their assets");
}
