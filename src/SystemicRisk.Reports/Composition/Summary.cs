using SystemicRisk.Analysis;
using SystemicRisk.Reports.Content;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Composition;

/// <summary>Page one below the masthead, which the email repeats.</summary>
internal static class Summary
{
    private const int MostAlertSentences = 3;
    private const int MostInputNotices = 2;

    private static readonly string[] Headers = ["measure", "value", "on_quarter", "on_year", "place", "trend"];

    public static IReadOnlyList<Element> Of(Edition edition)
    {
        var (words, indicators) = (edition.SummaryWords, edition.Indicators);
        var (alerts, findings) = (Alerts(edition), Findings(edition));
        var failed = edition.Results.Where(result => result.Status == VariantStatus.Failed).Select(result => result.Key).ToList();

        return Composer.Tidy(
        [
            new Dashboard([.. Headers.Select(key => words[key])], [.. indicators.Select(indicator => indicator.Row)]),
            indicators.Count == 0 ? new Paragraph(words["nothing"], TextStyle.Callout) : new Paragraph(alerts, TextStyle.Callout) { Lead = words["alerts_lead"] },
            failed.Count == 0 ? null
                : new Paragraph(words["failed", new { failed.Count, Names = string.Join(", ", failed.Take(4)) + (failed.Count > 4 ? ", …" : "") }], TextStyle.Callout),
            InputWarnings(edition),
            findings.IsEmpty ? null : new Heading(words["findings"]),
            findings,
            edition.Measures.Any(part => part.Name == "nvi") ? new Paragraph(words["upper_bound"], TextStyle.Callout) : null,
            new Paragraph(Note(edition, alerts.Length == 0), TextStyle.Note),
        ]);
    }

    /// <summary>In a crisis every figure raises one, and a sentence each would crowd out the findings.</summary>
    private static string Alerts(Edition edition) => edition.Indicators.Select(indicator => indicator.Headline).Where(headline => headline.Alert is not null).ToList() switch
    {
        { Count: > MostAlertSentences } many => edition.SummaryWords["alert_many", new { many.Count, Total = edition.Indicators.Count }],
        var few => string.Join(' ', few.Select(headline => headline.Alert)),
    };

    /// <summary>What the checks of the inputs found in the report quarter, such as a large firm that vanished. It can move every figure.</summary>
    private static Paragraph InputWarnings(Edition edition)
    {
        // Nested filers occur in nearly every quarter, and a warning that is always there is not read.
        var notices = edition.Run.Notices
            .Where(notice => notice.Kind == NoticeKind.DataQuality && notice.Periods.Count > 0 && notice.AppliesTo(edition.Run.Quarter))
            .Where(notice => notice.Topic != NoticeTopic.NestedFilers)
            .ToList();
        var sentences = notices.Take(MostInputNotices).Select(notice => Spelling.Clip(notice.Text, 220))
            .Concat(notices.Count > MostInputNotices ? [edition.Common["more_caveats", new { Count = notices.Count - MostInputNotices }]] : []);
        return new(string.Join(' ', sentences), TextStyle.Callout) { Lead = edition.SummaryWords["inputs_lead"] };
    }

    /// <summary>What moved comes before which firms drive it, and that before all else.</summary>
    private static Findings Findings(Edition edition) => new(
    [
        .. edition.Measures.SelectMany(part => part.Findings.Select((text, index) =>
            (text, index < part.LeadingFindings ? index : index + 3))),
        .. new CrossRanking(edition).Consensus() is { } agreement ? [(agreement, -1)] : Array.Empty<(string, int)>(),
    ]);

    private static string Note(Edition edition, bool calm)
    {
        var words = edition.SummaryWords;
        int untested = edition.Indicators.Count(indicator => !indicator.IsTested);
        var missing = edition.Results.GroupBy(result => result.Measure)
            .Where(variants => variants.All(result => result.Status == VariantStatus.Skipped))
            .Select(variants => variants.Key);
        var unmatched = (from part in edition.Measures
                         from metric in edition.Settings.AlertLevels.GetValueOrDefault(part.Name)?.Keys ?? []
                         where !part.KeyFigures.Any(figure => !figure.HeatMapOnly && figure.Metric.Name == metric)
                         select $"{part.Name}.{metric}").ToList();
        string[] sentences =
        [
            calm && untested < edition.Indicators.Count ? words["no_alerts"] : "",
            untested == 0 ? "" : words["untested", new { Count = untested, Total = edition.Indicators.Count }],
            words["note", new
            {
                Share = Indicator.AlertShare(edition.Settings),
                Quarters = edition.Settings.MinimumHistory,
                Assumed = edition.Indicators.Any(indicator => indicator.RestsOnAssumptions),
                Missing = string.Join(", ", missing),
            }],
            unmatched.Count == 0 ? "" : words["alert_unmatched", new { Names = string.Join(", ", unmatched) }],
        ];
        return string.Join(' ', sentences).Trim();
    }
}
