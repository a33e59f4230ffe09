namespace SystemicRisk.Analysis.Stress;

/// <summary>The metrics that only <c>runs</c> has.</summary>
public static class RunMetrics
{
    public static Metric SecuritiesLosses { get; } = new(
        "securities_losses", "Losses on securities", MetricUnit.UsdMillions, "The estimated loss on securities at market value, realized or not.", Riskier.Higher);

    public static Metric LoanLosses { get; } = new(
        "loan_losses", "Losses on loans", MetricUnit.UsdMillions, "The estimated loss on loans from the rise in yields, realized or not.", Riskier.Higher);

    public static Metric UninsuredDeposits { get; } = new(
        "uninsured_deposits", "Uninsured deposits", MetricUnit.UsdMillions, "Uninsured deposits, as reported or as the FDIC estimates them.", Riskier.Higher);

    public static Metric UninsuredDepositsToLiquidAssets { get; } = new(
        "uninsured_deposits_to_liquid_assets", "Uninsured deposits over liquid assets", MetricUnit.Multiple, "Uninsured deposits over cash, repo and securities at market value.", Riskier.Higher);

    public static Metric BreakingRun { get; } = new(
        "breaking_run", "Breaking run", MetricUnit.Fraction, "The share of its uninsured deposits whose flight takes a bank to the minimum. It has no row where all would not.", Riskier.Lower);

    public static Metric BreakingRateRise { get; } = new(
        "breaking_rate_rise", "Breaking rise in yields", MetricUnit.Fraction, "The further rise in yields at which a run on all its uninsured deposits takes a bank to the minimum. It has no row beyond 20 points.", Riskier.Lower);

    public static Metric BanksRun { get; } = new(
        "banks_run", "Banks that are run", MetricUnit.Count, "In the cascade: the banks under the minimum at market value, once no more are added.", Riskier.Higher);

    public static Metric PriceFall { get; } = new(
        "price_fall", "Fall in the price of securities", MetricUnit.Fraction, "In the cascade: what the sales of those banks take off the price.", Riskier.Higher);

    public static HeadlineMetrics Headline { get; } = new(CapitalMetrics.LossShare) { LeastBase = 0.1 };
}
