using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;

namespace SystemicRisk.Reports.Composition;

/// <summary>Page one below the masthead, which the email repeats.</summary>
internal static class Summary
{
    public static IReadOnlyList<Paragraph> Opening(Edition edition) => new Verdict(edition).Write();

    /// <summary>All that follows the <see cref="Opening"/>.</summary>
    public static IReadOnlyList<Element> Rest(Edition edition)
    {
        var (words, qualifications) = (edition.SummaryWords, new Qualifications(edition));
        var body = Composer.Tidy(
        [
            DashboardRows.Of(edition),
            .. qualifications.Leading(),
            new Heading(words["findings"]),
            TopFindings.Of(edition),
            new Heading(words["watch"]),
            FirmsToWatch.Of(edition),
        ]);
        return [.. body, .. Composer.Tidy([qualifications.StandingAlerts(), new Paragraph(Note(edition), TextStyle.Note)])];
    }

    public static string Note(Edition edition)
    {
        var words = edition.SummaryWords;
        bool calm = edition.Indicators.All(indicator => indicator.Alert is null);
        int untested = edition.Indicators.Count(indicator => !indicator.IsTested);
        var missing = Enum.GetValues<Gauge>().SelectMany(edition.Unmeasured);
        var unmatched = edition.UnmatchedAlertLevels();
        string?[] sentences =
        [
            new VerdictRecord(edition).Share(Gauge.Vulnerability, words, "record"),
            edition.Measures.Any(part => part.Name == "nvi") ? words["upper_bound"] : "",
            calm && untested < edition.Indicators.Count ? words["no_alerts"] : "",
            untested == 0 ? "" : words["untested", new { Count = untested, Total = edition.Indicators.Count }],
            words["note", new
            {
                Share = Alert.Share(edition.Settings),
                Quarters = edition.Settings.MinimumHistory,
                Assumed = edition.Indicators.Any(indicator => indicator.RestsOnAssumptions),
                Missing = edition.Common.List(missing),
            }],
            words["not_covered"],
            unmatched.Count == 0 ? "" : words["alert_unmatched", new { Names = string.Join(", ", unmatched), unmatched.Count }],
        ];
        return string.Join(' ', sentences.Where(text => !string.IsNullOrEmpty(text)));
    }
}
