using SystemicRisk.Analysis;
using SystemicRisk.Analysis.Clearing;
using SystemicRisk.Analysis.Granger;
using SystemicRisk.Analysis.Nvi;
using SystemicRisk.Reports.Content;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Sections;

/// <summary>Probabilities from CDS spreads include a premium for risk, so each column or chart that shows them, or a multiple of them, says so.</summary>
internal static class RiskNeutralMarks
{
    private static readonly HashSet<Metric> OnProbabilities =
    [
        NviMetrics.Index, NviMetrics.WeightedPd, NviMetrics.DefaultProbability, NviMetrics.Contribution,
        GrangerMetrics.Edf, GrangerMetrics.MeanEdf.BySize, GrangerMetrics.MeanEdf.ByInfluence, ClearingMetrics.WeightedPd,
    ];

    public static bool IsRiskNeutral(this VariantResult result) => result.Notices.Any(notice => notice.Topic == NoticeTopic.RiskNeutral);

    /// <summary>The text, marked where the metric rests on such probabilities.</summary>
    public static string Marked(this SectionContext context, string text, Metric metric) =>
        context.Result.IsRiskNeutral() && OnProbabilities.Contains(metric) ? context.Common["risk_neutral", new { text }] : text;

    public static NumberFormat Marked(this SectionContext context, NumberFormat format, Metric metric) => format with { Unit = context.Marked(format.Unit, metric) };
}
