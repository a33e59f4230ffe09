using SystemicRisk.Analysis;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Composition;

/// <summary>The lines that open the report: the two readings, who failed, and how far to trust the inputs.</summary>
internal sealed class Verdict(Edition edition)
{
    private const int MostNamedFailures = 4;

    private readonly Phrasebook _words = edition.SummaryWords;

    public IReadOnlyList<Paragraph> Write()
    {
        string none = edition.Indicators.Count == 0 ? _words["nothing"] : _words["verdict_stale", new { Quarter = $"{edition.Run.Quarter}" }];
        Paragraph[] readings = edition.Indicators.Any(indicator => indicator.IsCurrent)
            ? [.. Enum.GetValues<Gauge>().Select(gauge => new ReadingText(edition, gauge).Write())]
            : [new(none, TextStyle.Opening)];
        return [.. readings.Append(new(Failures(), TextStyle.Opening)).Append(new(Trust(), TextStyle.Aside)).Where(paragraph => !paragraph.IsEmpty)];
    }

    public RunVerdict ToRecord() => new(
        edition.Judge(Gauge.Vulnerability, edition.Run.Quarter).Level,
        edition.Judge(Gauge.MarketStress, edition.Run.Quarter).Level,
        string.Join(' ', Write().Select(paragraph => $"{paragraph.Lead} {paragraph.Text}".Trim())));

    private string Failures()
    {
        var run = edition.Run;
        var named = run.NamedFailures().FindAll(failure => failure.Month.Quarter >= run.Quarter);
        int others = Math.Max(0, named.Count - MostNamedFailures) + run.Notices.Where(notice => notice.Topic == NoticeTopic.SmallFailures).Sum(notice => notice.Firms.Count);
        var sentences = named.Take(MostNamedFailures).GroupBy(failure => failure.Month, failure => Phrasebook.InSentence(failure.Name))
            .Select(month => _words["failure", new { Firms = edition.Common.List(month), Month = month.Key.InWords() }]);
        return string.Join(' ', sentences.Concat(others == 0 ? [] : [_words["other_failures", new { Count = others, Others = named.Count > 0 }]]));
    }

    private string Trust()
    {
        var figures = edition.Indicators;
        string? Limit(string key, int count) => count == 0 ? null : _words[key, new { count, Total = figures.Count }];
        var later = edition.Run.IncompleteQuarters.SelectMany(notice => notice.Periods).Where(period => period.Quarter >= edition.Run.Quarter).Distinct().ToList();
        string?[] possible =
        [
            edition.IsPartialRun ? _words["limit_partial_run"] : edition.Results.Count < edition.Run.Results.Count ? _words["limit_partial_edition"] : null,
            later.Count == 0 ? null : _words["limit_incomplete", new { Quarters = PeriodText.Describe(later), later.Count }],
            Limit("limit_failed", edition.Results.Count(result => result.Status == VariantStatus.Failed)),
            Limit("limit_stale", figures.Count(indicator => !indicator.IsCurrent)),
            Limit("limit_stand_in", figures.Count(indicator => !indicator.IsBenchmark)),
            Limit("limit_risk_neutral", figures.Count(indicator => indicator.IsRiskNeutral)),
            Limit("limit_assumed", figures.Count(indicator => indicator.RestsOnAssumptions)),
        ];
        var limits = possible.OfType<string>().Where(limit => limit.Length > 0).ToList();
        var checks = edition.Checks;
        string key = checks switch
        {
            { Doubts.Count: > 0 } => "verdict_doubts",
            { IsGreatlyRestated: true } => "verdict_restated",
            { FaultsInUse: > 0 } => "verdict_faults",
            _ => "verdict_trust",
        };
        return _words[key, new
        {
            Doubts = checks.Doubts.Count,
            Faults = checks.FaultsInUse,
            Limits = edition.Common.List(limits),
            Sentences = string.Join(' ', limits.Select(limit => $"{char.ToUpperInvariant(limit[0])}{limit[1..]}.")),
        }];
    }
}
