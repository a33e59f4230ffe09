using SystemicRisk.Analysis;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Composition;

/// <summary>The appendix on data quality: each notice once, however many variants raised it, the most pertinent first.</summary>
internal static class NoticeTables
{
    private static readonly (NoticeKind Kind, string Key, int MostRows)[] Kinds =
        [(NoticeKind.Assumption, "assumption", 20), (NoticeKind.DataQuality, "data_quality", 14), (NoticeKind.Undefined, "undefined", 8)];

    public static IEnumerable<Element> Of(Edition edition, Phrasebook words)
    {
        var raised = edition.Run.Notices.Where(notice => notice.Topic != NoticeTopic.Failure || notice.Periods[^1].Quarter >= edition.Run.Quarter)
            .Select(notice => (Notice: notice, Result: (VariantResult?)null))
            .Concat(edition.Results.SelectMany(result => result.Notices.Select(notice => (Notice: notice, Result: (VariantResult?)result))))
            .ToList();
        yield return new Paragraph(words[raised.Count == 0 ? "quality_none" : "quality_intro"]) { IntroducesNext = raised.Count > 0 };

        bool IsLeading(VariantResult? result) => result is null || edition.Measures.Any(part => part.Context.Result.Key == result.Key);
        string Source(IGrouping<string?, VariantResult?> results) => results.DistinctBy(result => result?.Key).ToList() switch
        {
            [null] => words["inputs"],
            [var only] => only.Key,
            var several => words["variant_count", new { Measure = results.Key, several.Count }],
        };

        // They differ only in how many months each figure needs, and run.json has each.
        var needs = raised.Where(item => item.Notice.Topic == NoticeTopic.ShortHistory).Select(item => item.Notice.Text).Distinct().ToList();
        string shortHistories = needs is [var single] ? single : words["short_history"];

        foreach (var (kind, key, mostRows) in Kinds)
        {
            var notices = raised.Where(item => item.Notice.Kind == kind).GroupBy(item => item.Notice.Topic == NoticeTopic.ShortHistory ? shortHistories : item.Notice.Text)
                .OrderByDescending(same => same.Any(item => item.Notice.IsDoubt && item.Notice.AppliesTo(edition.Run.Quarter)))
                .ThenByDescending(same => same.Any(item => IsLeading(item.Result)))
                .ThenByDescending(same => same.Any(item => item.Notice.AppliesTo(edition.Run.Quarter)))
                .ThenBy(same => same.All(item => item.Notice.IsBreak))
                .ToList();
            yield return new Table(
                words[key],
                [new(words["applies_to"]), new(words["periods"]), new(words["notice"])],
                [
                    .. notices.Take(mostRows).Select(same => (Cell[])
                    [
                        string.Join(", ", same.Select(item => item.Result).GroupBy(result => result?.Measure).Select(Source)),
                        same.Any(item => item.Notice.Periods.Count == 0) ? words["throughout"] : PeriodText.Describe(same.SelectMany(item => item.Notice.Periods)),
                        PeriodText.InNotice(same.Key),
                    ]),
                ])
            {
                Note = notices.Count > mostRows ? words["more_notices", new { Count = notices.Count - mostRows }] : null,
            };
        }
    }
}
