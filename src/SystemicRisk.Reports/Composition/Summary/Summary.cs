using SystemicRisk.Analysis;
using SystemicRisk.Reports.Content;

namespace SystemicRisk.Reports.Composition;

/// <summary>Page one below the masthead, which the email repeats.</summary>
internal static class Summary
{
    public static Paragraph Opening(Edition edition) => new Verdict(edition).Write();

    /// <summary>All that follows the <see cref="Opening"/>.</summary>
    public static IReadOnlyList<Element> Rest(Edition edition)
    {
        var words = edition.SummaryWords;
        var body = Composer.Tidy(
        [
            DashboardRows.Of(edition),
            .. new Qualifications(edition).All(),
            new Heading(words["findings"]),
            TopFindings.Of(edition),
            new Heading(words["watch"]),
            FirmsToWatch.Of(edition),
        ]);
        return [.. body, new Paragraph(Note(edition), TextStyle.Note)];
    }

    public static string Note(Edition edition)
    {
        var words = edition.SummaryWords;
        bool calm = edition.Indicators.All(indicator => indicator.Headline.Alert is null);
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
            edition.Measures.Any(part => part.Name == "nvi") ? words["upper_bound"] : "",
            calm && untested < edition.Indicators.Count ? words["no_alerts"] : "",
            untested == 0 ? "" : words["untested", new { Count = untested, Total = edition.Indicators.Count }],
            words["note", new
            {
                Share = Indicator.AlertShare(edition.Settings),
                Quarters = edition.Settings.MinimumHistory,
                Assumed = edition.Indicators.Any(indicator => indicator.RestsOnAssumptions),
                Missing = string.Join(", ", missing),
            }],
            words["not_covered"],
            unmatched.Count == 0 ? "" : words["alert_unmatched", new { Names = string.Join(", ", unmatched) }],
        ];
        return string.Join(' ', sentences.Where(text => text.Length > 0));
    }
}
