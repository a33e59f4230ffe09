using SystemicRisk.Analysis;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Sections;

/// <summary>Reads a run's notices on failures.</summary>
internal static class RunFailures
{
    /// <summary>Those worth naming, in order of month. A bank and the holder that went with it are one failure, under the bank's name.</summary>
    public static List<(Period Month, string Name)> NamedFailures(this RunRecord run) =>
    [
        .. from notice in run.Notices
           where notice.Topic == NoticeTopic.Failure
           from month in notice.Periods
           orderby month
           select (month, notice.Firms.OrderByDescending(firm => firm.Key.StartsWith("bank:", StringComparison.Ordinal)).First().Name),
    ];

    /// <summary>Their keys, of which a bank's is its entity, and their names, by which alone repo may know a firm.</summary>
    public static HashSet<string> FailedFirms(this RunRecord run) =>
    [
        .. from notice in run.Notices.Concat(run.Results.SelectMany(result => result.Notices))
           where notice.Topic is NoticeTopic.Failure or NoticeTopic.SmallFailures or NoticeTopic.Bankruptcy
           from firm in notice.Firms
           from id in new[] { firm.Key, firm.Name }
           select id,
    ];
}
