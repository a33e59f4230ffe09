using SystemicRisk.Analysis;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Sections;

/// <summary>Keeps a sentence from comparing values across a declared change of vendor or model. Charts draw the whole series, and mark the break.</summary>
internal static class Basis
{
    /// <summary>A metric's values since the last such change that it has values after.</summary>
    public static IReadOnlyList<(Period Period, double Value)> OnLatestBasis(this VariantResult result, Metric metric, string entity = Entities.System) =>
        result.OnBasisOfLast(result.Series(metric, entity));

    /// <summary>Those of some values of a result that compare with the last of them.</summary>
    public static IReadOnlyList<(Period Period, double Value)> OnBasisOfLast(this VariantResult result, IReadOnlyList<(Period Period, double Value)> series)
    {
        var since = result.Notices.Where(notice => notice.Topic == NoticeTopic.DeclaredBreak).SelectMany(notice => notice.Periods)
            .Where(period => series is [.., var last] && last.Period.Quarter >= period.Quarter).Max(period => (Quarter?)period.Quarter);
        return since is null ? series : [.. series.Where(point => point.Period.Quarter >= since)];
    }
}
