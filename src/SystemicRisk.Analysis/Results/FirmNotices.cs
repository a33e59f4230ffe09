using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>Notices that name firms in their text, and carry them all for code to act on.</summary>
internal static class FirmNotices
{
    /// <param name="kind">Why it is raised.</param>
    /// <param name="topic">What it is about.</param>
    /// <param name="firms">The firms.</param>
    /// <param name="text">Words it, given the firms' names as a list in prose.</param>
    /// <param name="period">Null where it holds throughout.</param>
    /// <returns>One notice, or none without firms.</returns>
    public static Notice[] On(NoticeKind kind, NoticeTopic topic, IEnumerable<Firm> firms, Func<string, string> text, Period? period = null)
    {
        List<NoticeFirm> named = [.. firms.Select(NoticeFirm.Of)];
        return named.Count == 0
            ? []
            : [new Notice(kind, text(Prose.List(named.Select(firm => firm.Name))), period is { } only ? [only] : []) { Topic = topic, Firms = named }];
    }

    /// <summary>Firms are in the inputs, but not in a figure.</summary>
    public static Notice[] LeftOut(IEnumerable<Firm> firms, Func<string, string> text, Period? period = null) =>
        On(NoticeKind.DataQuality, NoticeTopic.FirmsLeftOut, firms, text, period);
}
