using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>The notices that every variant carries whose figures rest on a source with a declared change of vendor or model.</summary>
internal static class BreakMarks
{
    /// <summary>A second-stage variant rests on whatever the others do.</summary>
    public static List<Notice> Of(RunContext context, Variant variant) =>
    [
        .. context.InputNotices.Where(notice => notice.Topic is NoticeTopic.DeclaredBreak or NoticeTopic.NewHistory
            && (variant.Reads.Count > 0 || notice.Sources.Intersect(variant.Sources).Any())),
    ];

    /// <summary>Dated as the result's rows are, so that a chart of months can mark it.</summary>
    public static IEnumerable<Notice> In(VariantResult result, IEnumerable<Notice> marks) => result.Rows.Periods is [.., var last]
        ? marks.Select(mark => last.IsQuarter ? mark : mark with { Periods = [mark.Periods[0].Quarter.FirstMonth] })
        : [];
}
