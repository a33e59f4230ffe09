using SystemicRisk.Analysis;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Composition;

/// <summary>A headline figure set in its history, both as numbers and as page one prints it.</summary>
internal sealed record Indicator(KeyFigure Figure, Headline Headline, DashboardRow Row)
{
    public IReadOnlyList<(Period Period, double Value)> History => Row.Trend.Points;

    /// <summary>Whether it could have raised an alert: it is the benchmark's, and has a level or enough history.</summary>
    public bool IsTested { get; private init; }

    /// <summary>Whether something stands in for missing data in its last period.</summary>
    public bool RestsOnAssumptions { get; private init; }

    /// <summary>Null when the figure has no value in any period.</summary>
    public static Indicator? Of(KeyFigure figure, Edition edition)
    {
        var result = figure.Result;
        var history = result.Series(figure.Metric);
        if (Reading.Of(history) is not { } now)
        {
            return null;
        }

        var (words, settings, format) = (edition.SummaryWords, edition.Settings, figure.Format.Fitting(now.Value));
        bool benchmark = Catalog.IsBenchmark(result.Measure, result.Variant);
        List<string> caveats = [];
        if (!benchmark)
        {
            caveats.Add(words["not_benchmark", new { result.Variant }]);
        }

        if (now.Period.Month != edition.Run.Quarter.LastMonth)
        {
            caveats.Add(words["as_of", new { Period = $"{now.Period}" }]);
        }

        string text = format.Of(now.Value), caveat = string.Join(". ", caveats);
        string label = caveats.Count == 0 ? figure.Label : $"{figure.Label} ({caveat})";
        double? percentile = history.DistinctBy(point => point.Period.Quarter).Count() >= settings.MinimumHistory ? Reading.Percentile(history, now.Value) : null;

        // A level is set for the benchmark. Another variant may be on another scale, or drift to a record every quarter.
        double? level = settings.AlertLevels.GetValueOrDefault(result.Measure) is { } levels && levels.TryGetValue(figure.Metric.Name, out double set) ? set : null;
        string? alert = !benchmark ? null
            : now.Value >= level ? words["alert_level", new { label, Value = text, Level = format.Of(level) }]
            : percentile >= settings.AlertPercentile ? words["alert_percentile", new { label, Value = text, Share = AlertShare(settings) }]
            : null;
        bool assumed = result.Notices.Any(notice => notice.Kind == NoticeKind.Assumption && notice.AppliesTo(now.Period.Quarter) && figure.IsAffectedBy(notice));

        return new(
            figure,
            new(result.Measure, result.Variant, figure.Metric.Name, label, now.Period, now.Value, text, now.OnQuarter, now.OnYear, percentile, alert),
            new(
                assumed ? $"{figure.Label} †" : figure.Label,
                caveats.Count == 0 ? figure.Caption : caveat,
                text,
                alert is null ? null : words["alert"],
                format.Change(now.OnQuarter),
                format.Change(now.OnYear),
                percentile,
                Place(history, now, percentile, edition),
                new("", history))
            { CaptionWarns = caveats.Count > 0 })
        {
            IsTested = benchmark && (level ?? percentile) is not null,
            RestsOnAssumptions = assumed,
        };
    }

    public static string AlertShare(ReportSettings settings) => $"{100 * (1 - settings.AlertPercentile):0.##}%";

    private static string Place(IReadOnlyList<(Period Period, double Value)> history, Reading now, double? percentile, Edition edition)
    {
        int above = history.Count(point => point.Value > now.Value), below = history.Count(point => point.Value < now.Value);
        string key = history.Count == 1 ? "place_none"
            : above + below == 0 ? "place_flat"
            : percentile is null || above == 0 || below == 0 ? "place_rank" : "place_percentile";

        // Rounded down, so that no figure shows the alert percentile without having reached it.
        int shown = Math.Clamp((int)((100 * percentile ?? 0) + 1e-9), 1, 99);
        return edition.SummaryWords[key, new { history.Count, Since = history[0].Period.Quarter.Year, Monthly = !now.Period.IsQuarter, Rank = Ordinal(above + 1), Lowest = below == 0, Percentile = Ordinal(shown) }];
    }

    private static string Ordinal(int number) => number + (number % 100 is >= 11 and <= 13 ? "th" : (number % 10) switch { 1 => "st", 2 => "nd", 3 => "rd", _ => "th" });
}
