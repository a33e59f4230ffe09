namespace SystemicRisk.Analysis.Market;

/// <summary>The metrics of <c>market</c>. A loss is positive, and the system's value is the mean of its largest firms unless it says otherwise.</summary>
public static class MarketMetrics
{
    public static Metric ValueAtRisk { get; } = new(
        "var", "Value at risk", MetricUnit.Fraction, "A firm's daily loss at the tail quantile of its returns, 5% by default.", Riskier.Higher);

    public static Metric Covar { get; } = new(
        "covar", "CoVaR", MetricUnit.Fraction, "The system's daily tail loss when a firm is at its value at risk.", Riskier.Higher);

    public static Metric DeltaCovar { get; } = new(
        "delta_covar", "ΔCoVaR", MetricUnit.Fraction, "CoVaR less its value when the firm is at its median.", Riskier.Higher);

    public static Metric Mes { get; } = new(
        "mes", "Marginal expected shortfall", MetricUnit.Fraction, "A firm's mean loss on the market's worst days.", Riskier.Higher);

    public static Metric MesBe { get; } = new(
        "mes_be", "MES of Brownlees and Engle", MetricUnit.Fraction, "A firm's expected loss on the next day if the market falls by over 2%, at the month's last volatility and correlation. The system's is the mean.", Riskier.Higher);

    public static Metric Beta { get; } = new(
        "beta", "Beta", MetricUnit.Number, "The slope of a firm's log returns on the market's.", Riskier.Higher);

    public static Metric Lrmes { get; } = new(
        "lrmes", "Long-run marginal expected shortfall", MetricUnit.Fraction, "The share of its market value that a firm loses when the market falls 40%, by default.", Riskier.Higher);

    public static Metric Srisk { get; } = new(
        "srisk", "SRISK", MetricUnit.UsdMillions, "The capital that a firm would lack after a crash of the market; negative where it has some to spare. The system's is the sum of the positive values.", Riskier.Higher);

    public static Metric AbsorptionRatio { get; } = new(
        "absorption_ratio", "Absorption ratio", MetricUnit.Fraction, "The share of the variance of returns that is in the leading eigenvectors.", Riskier.Higher);

    public static Metric AbsorptionShift { get; } = new(
        "absorption_shift", "Shift in the absorption ratio", MetricUnit.Number, "The absorption ratio's recent mean less its yearly mean, in standard deviations.", Riskier.Higher);

    public static Metric AbsorptionRatioCorrelation { get; } = new(
        "absorption_ratio_correlation", "Absorption ratio of correlations", MetricUnit.Fraction, "The absorption ratio of the correlation matrix.", Riskier.Higher);

    public static Metric Turbulence { get; } = new(
        "turbulence", "Turbulence", MetricUnit.Number, "The month's mean squared Mahalanobis distance of daily returns, over the number of firms. About 1 is ordinary.", Riskier.Higher);

    public static Metric Spillover { get; } = new(
        "spillover", "Spillover index", MetricUnit.Fraction, "The share of forecast error variance that comes from other firms.", Riskier.Higher);

    public static Metric SpilloverTo { get; } = new(
        "spillover_to", "Spillover to others", MetricUnit.Fraction, "The part of the spillover index that a firm sends.", Riskier.Higher);

    public static Metric SpilloverFrom { get; } = new(
        "spillover_from", "Spillover from others", MetricUnit.Fraction, "The part of the spillover index that a firm receives.", Riskier.Higher);

    public static Metric Dci { get; } = new(
        "dci", "Dynamic causality index", MetricUnit.Fraction, "The share of ordered pairs whose monthly returns pass a Granger test.", Riskier.Higher);

    public static Metric DciOut { get; } = new(
        "dci_out", "Causality to others", MetricUnit.Fraction, "The share of the other firms whose returns a firm's returns lead.", Riskier.Higher);

    public static Metric DciIn { get; } = new(
        "dci_in", "Causality from others", MetricUnit.Fraction, "The share of the other firms whose returns lead a firm's.", Riskier.Higher);

    public static Metric RealizedVolatility { get; } = new(
        "realized_volatility", "Realized volatility", MetricUnit.Fraction, "The annualized deviation of the month's daily log returns.", Riskier.Higher);

    public static Metric BookLeverage { get; } = new(
        "book_leverage", "Book leverage", MetricUnit.Multiple, "Book assets over book equity. The system's is the ratio of the sums.", Riskier.Higher);

    public static Metric MarketLeverage { get; } = new(
        "market_leverage", "Market leverage", MetricUnit.Multiple, "Liabilities plus market value, over market value. The system's is the ratio of the sums.", Riskier.Higher);

    public static Metric Amihud { get; } = new(
        "amihud", "Amihud illiquidity", MetricUnit.PerUsdMillion, "The mean absolute daily return for each USD million traded.", Riskier.Higher);

    public static Metric Herfindahl { get; } = new(
        "herfindahl", "Herfindahl index", MetricUnit.Number, "The sum of all firms' squared shares of market value.", Riskier.Higher);

    public static Metric MarketValue { get; } = new(
        "market_value", "Market value", MetricUnit.UsdMillions, "The value of a firm's equity, or the sum over all firms.");

    public static Metric Firms { get; } = new(
        "firms", "Firms", MetricUnit.Count, "The firms that trade on the month's last day.");

    public static Metric SriskToAssets { get; } = new(
        "srisk_to_assets", "SRISK to assets", MetricUnit.Fraction, "The system's SRISK over its firms' book assets, which does not drift with nominal size.", Riskier.Higher);

    public static HeadlineMetrics SriskHeadline { get; } = new(Srisk);

    public static HeadlineMetrics DeltaCovarHeadline { get; } = new(DeltaCovar);
}
