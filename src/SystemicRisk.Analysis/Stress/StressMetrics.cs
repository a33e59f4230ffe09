namespace SystemicRisk.Analysis.Stress;

/// <summary>The metrics that only <c>stress</c> has. A scenario has rows as <c>scenario:NAME</c>, and for each firm as <c>scenario:NAME&gt;FIRM</c>.</summary>
public static class StressMetrics
{
    public static Metric BreakingMultiple { get; } = new(
        "breaking_multiple", "Breaking multiple", MetricUnit.Multiple, "The multiple of the shock at which a bank reaches the minimum, or at which banks with half of all assets have. It is 0 for a bank that is there without any.", Riskier.Lower);

    public static Metric LoanLosses { get; } = new(
        "loan_losses", "Losses on loans", MetricUnit.UsdMillions, "A class of loans times its loss rate, before reserves.", Riskier.Higher);

    public static Metric Capital { get; } = new(
        "capital", "Capital after the shock", MetricUnit.UsdMillions, "In a scenario: tier 1 capital less losses.", Riskier.Lower);

    public static Metric BelowBefore { get; } = new(
        "banks_below_minimum_before", "Banks below the minimum already", MetricUnit.Count, "In a scenario: the banks whose reported capital is under the minimum.", Riskier.Higher);

    public static Metric FireSaleLosses { get; } = new(
        "fire_sale_losses", "Second-round losses from fire sales", MetricUnit.UsdMillions, "In a scenario: the further loss as the largest banks sell assets to restore their leverage.", Riskier.Higher);

    public static Metric ClearingLosses { get; } = new(
        "clearing_losses", "Second-round losses from defaults", MetricUnit.UsdMillions, "In a scenario: the further loss on claims on firms that default.", Riskier.Higher);

    public static Metric ClearingDefaults { get; } = new(
        "clearing_defaults", "Defaults by contagion", MetricUnit.Count, "In a scenario: the firms of the clearing network that default only because others do.", Riskier.Higher);

    public static Metric SecondRoundRatio { get; } = new(
        "second_round_capital_ratio", "Capital ratio after the second round", MetricUnit.Fraction, "In a scenario: capital after the shock and the second-round losses, over total assets.", Riskier.Lower);

    public static Metric SecondRoundBelow { get; } = new(
        "second_round_banks_below_minimum", "Banks below the minimum after the second round", MetricUnit.Count, "In a scenario: the banks whose ratio after the second round is under the minimum.", Riskier.Higher);

    public static Metric SecondRoundShortfall { get; } = new(
        "second_round_capital_shortfall", "Capital short of the minimum after the second round", MetricUnit.UsdMillions, "In a scenario: the capital that would bring those banks up to the minimum.", Riskier.Higher);

    public static HeadlineMetrics Headline { get; } = new(CapitalMetrics.CapitalGap) { LeastBase = 0.005 };
}
