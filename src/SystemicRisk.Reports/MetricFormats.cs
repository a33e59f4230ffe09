using SystemicRisk.Analysis;
using SystemicRisk.Analysis.Merton;
using SystemicRisk.Reports.Content;

namespace SystemicRisk.Reports;

/// <summary>How a metric is shown where no chapter says how.</summary>
public static class MetricFormats
{
    /// <summary>Whether the report gives this fraction in basis points, and not in percent.</summary>
    public static bool IsInBasisPoints(Metric metric) => metric == MertonMetrics.Score;

    internal static NumberFormat Of(Metric metric) => metric.Unit switch
    {
        MetricUnit.Fraction => IsInBasisPoints(metric) ? NumberFormat.BasisPoints(1) : NumberFormat.Percent(),
        MetricUnit.UsdMillions => NumberFormat.Billions(),
        MetricUnit.Multiple => NumberFormat.Times(2),
        MetricUnit.Count or MetricUnit.Rank or MetricUnit.Flag => NumberFormat.Count(metric.Unit.Title()),
        _ => NumberFormat.Number(2, metric.Unit.Title()),
    };
}
