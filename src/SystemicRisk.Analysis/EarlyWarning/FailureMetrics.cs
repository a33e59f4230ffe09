namespace SystemicRisk.Analysis.EarlyWarning;

/// <summary>The metrics of <c>early-warning:failures</c>. A measure's pooled record is under <c>record:MEASURE</c>, and a large failure's under <c>record:MEASURE&gt;FIRM</c>.</summary>
public static class FailureMetrics
{
    public static Metric Failures { get; } = new(
        "failures", "Failures", MetricUnit.Count, "The banks of a quarter that failed within the next eight. In a pooled record a bank counts in each such quarter.", Riskier.Higher);

    public static Metric BanksClosed { get; } = new(
        "banks_closed", "Banks closed", MetricUnit.Count, "The banks that failed in the quarter itself, from the first quarter of the list of failures.", Riskier.Higher);

    public static Metric AucStress { get; } = new(
        "auc_stress", "AUC of the stress test", MetricUnit.Number, "The chance that a bank that failed had less capital after the recession than one that did not. One half is chance.");

    public static Metric AucLeverage { get; } = new(
        "auc_leverage", "AUC of the leverage ratio", MetricUnit.Number, "The same for tier 1 capital over assets.");

    public static Metric AucTexas { get; } = new(
        "auc_texas", "AUC of the Texas ratio", MetricUnit.Number, "The same for noncurrent loans and foreclosed property over tangible equity and reserves.");

    public static Metric CaughtByStress { get; } = new(
        "caught_by_stress", "Failures caught by the stress test", MetricUnit.Fraction, "The share of the failures that were among the weakest twentieth of banks after the recession.");

    public static Metric FlaggedByStress { get; } = new(
        "flagged_by_stress", "Banks flagged by the stress test", MetricUnit.Count, "The weakest twentieth of banks, rounded down.");

    public static Metric FalseAlarmsOfStress { get; } = new(
        "false_alarms_of_stress", "False alarms of the stress test", MetricUnit.Count, "The flagged banks that did not fail within eight quarters.");

    public static Metric Auc { get; } = new(
        "auc", "AUC", MetricUnit.Number, "In a pooled record: the AUC of the measure, with banks compared only within their quarter.");

    public static Metric Caught { get; } = new(
        "caught", "Failures caught", MetricUnit.Fraction, "In a pooled record: the share of the failures that were among the weakest twentieth.");

    public static Metric FalseAlarmShare { get; } = new(
        "false_alarm_share", "False alarms", MetricUnit.Fraction, "In a pooled record: the share of the weakest twentieth that did not fail.");

    public static Metric QuartersJudged { get; } = new(
        "quarters_judged", "Quarters judged", MetricUnit.Count, "In a pooled record: the quarters whose next eight have ended.");

    public static Metric FirmsNamed { get; } = new(
        "firms_named", "Large firms named", MetricUnit.Count, "In a pooled record: the firms that were ever among the five weakest large ones while below the minimum.");

    public static Metric NamedAndFailed { get; } = new(
        "named_and_failed", "Named firms that failed", MetricUnit.Count, "In a pooled record: those of them that failed within eight quarters of being named.");

    public static Metric FailureMonth { get; } = new(
        "failure_month", "Month of failure", MetricUnit.Month, "When a large bank was closed.");

    public static Metric FailedAssets { get; } = new(
        "failed_assets", "Assets at failure", MetricUnit.UsdMillions, "Its total assets in its last quarter.");

    public static Metric Rank { get; } = new(
        "rank", "Rank before failure", MetricUnit.Rank, "Its rank among all firms, weakest first, in the last quarter that ended at least 90 days before it failed.");

    public static Metric FirmsRanked { get; } = new(
        "firms_ranked", "Firms ranked", MetricUnit.Count, "The firms of that quarter.");

    public static Metric FirstNamed { get; } = new(
        "first_named", "First named", MetricUnit.Month, "The last month of the first of the eight quarters before its failure in which it was named. It has no row where it never was.");
}
