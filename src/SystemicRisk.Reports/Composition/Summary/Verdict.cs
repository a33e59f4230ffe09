using MathNet.Numerics.Statistics;
using SystemicRisk.Analysis;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Wording;

namespace SystemicRisk.Reports.Composition;

/// <summary>The sentences that open the report: how vulnerable the system is, which way it moved and through what, and how far to trust the inputs.</summary>
internal sealed class Verdict(Edition edition)
{
    private const double High = 0.7;
    private const double Low = 0.3;

    /// <summary>The share of the figures that must move one way for the system to be said to have.</summary>
    private const double Agreement = 2.0 / 3;

    /// <summary>A history shorter than this need not hold a crisis, so the verdict says where it begins.</summary>
    private const int LongHistoryYears = 15;

    private const int MostNamedAlerts = 2;

    private readonly Phrasebook _words = edition.SummaryWords;

    /// <summary>A figure from an earlier quarter says nothing of this one.</summary>
    private readonly List<Indicator> _current = [.. edition.Indicators.Where(indicator => indicator.IsCurrent)];

    public Paragraph Write() => new(string.Join(' ', new[] { Level(), Direction(), Trust() }.OfType<string>()), TextStyle.Opening);

    private string Level()
    {
        if (_current.Count == 0)
        {
            return edition.Indicators.Count == 0 ? _words["nothing"] : _words["verdict_stale", new { Quarter = $"{edition.Run.Quarter}" }];
        }

        var placed = _current.FindAll(indicator => indicator.Standing.Percentile is not null);
        var alerts = _current.FindAll(indicator => indicator.Headline.Alert is not null);
        double median = placed.Select(indicator => indicator.Standing.Percentile!.Value).Median();
        int since = placed.Min(indicator => (int?)indicator.Standing.History[0].Period.Quarter.Year) ?? 0;
        return _words[placed.Count == 0 ? "verdict_unplaced" : "verdict_level", new
        {
            Level = median >= edition.Settings.AlertPercentile ? "very high" : median >= High ? "high" : median > Low ? "usual" : "low",
            placed.Count,
            Total = _current.Count,
            Above = placed.Count(indicator => indicator.Standing.Percentile > 0.5),
            Below = placed.Count(indicator => indicator.Standing.Percentile < 0.5),
            Since = edition.Run.Quarter.Year - since < LongHistoryYears ? $"{since}" : "",
            Alerts = alerts.Count,
            Alerted = alerts.Count > MostNamedAlerts ? "" : edition.Common.List(alerts.Select(indicator => indicator.Figure.Channel)),
        }];
    }

    /// <summary>Null where no figure has an earlier value to compare like for like.</summary>
    private string? Direction()
    {
        var compared = _current.FindAll(indicator => indicator.Direction is not null);
        if (compared.Count == 0)
        {
            return null;
        }

        int up = compared.Count(indicator => indicator.Direction > 0), down = compared.Count(indicator => indicator.Direction < 0);
        int overall = up >= (Agreement * compared.Count) - 1e-9 ? 1 : down >= (Agreement * compared.Count) - 1e-9 ? -1 : 0;
        var clearest = compared.Where(indicator => indicator.Direction != 0 && (overall == 0 || indicator.Direction == overall))
            .OrderByDescending(indicator => indicator.Standing.UnusualMove)
            .ThenByDescending(indicator => indicator.Standing.RelativeMove)
            .FirstOrDefault();
        var bases = compared.Select(indicator => indicator.Change!.Before.Period.Quarter).Distinct().ToList();
        return _words[clearest is null ? "verdict_unchanged" : overall == 0 ? "verdict_mixed" : "verdict_moved", new
        {
            compared.Count,
            up,
            down,
            Since = bases is [var only] ? $"{only}" : "",
            Rose = clearest?.Direction > 0,
            Channel = clearest?.Figure.Channel ?? "",
            Cause = clearest?.Figure.Cause ?? "",
        }];
    }

    private string Trust()
    {
        var figures = edition.Indicators;
        string? Limit(string key, int count) => count == 0 ? null : _words[key, new { count, Total = figures.Count }];
        var later = edition.Run.IncompleteQuarters.SelectMany(notice => notice.Periods).Where(period => period.Quarter >= edition.Run.Quarter).Distinct().ToList();
        string?[] limits =
        [
            later.Count == 0 ? null : _words["limit_incomplete", new { Quarters = PeriodText.Describe(later), later.Count }],
            Limit("limit_failed", edition.Results.Count(result => result.Status == VariantStatus.Failed)),
            Limit("limit_stale", figures.Count(indicator => !indicator.IsCurrent)),
            Limit("limit_stand_in", figures.Count(indicator => !indicator.IsBenchmark)),
            Limit("limit_risk_neutral", figures.Count(indicator => indicator.IsRiskNeutral)),
            Limit("limit_assumed", figures.Count(indicator => indicator.RestsOnAssumptions)),
        ];
        var checks = edition.Checks;
        string key = checks switch
        {
            { Doubts.Count: > 0 } => "verdict_doubts",
            { IsGreatlyRestated: true } => "verdict_restated",
            { FaultsInUse: > 0 } => "verdict_faults",
            _ => "verdict_trust",
        };
        return _words[key, new { Doubts = checks.Doubts.Count, Faults = checks.FaultsInUse, Limits = edition.Common.List(limits.OfType<string>()) }];
    }
}
