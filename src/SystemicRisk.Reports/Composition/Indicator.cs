using SystemicRisk.Analysis;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Composition;

/// <summary>A headline figure set in its history, with all that qualifies it.</summary>
internal sealed class Indicator
{
    private Indicator(KeyFigure figure, SectionContext context, Reading now, Edition edition)
    {
        var (result, settings, words) = (figure.Result, edition.Settings, edition.SummaryWords);
        (Figure, Context, Now) = (figure, context, now);
        Change = figure.Sample is null ? null : Change.Of(result, figure.Sample);
        Standing = Standing.Of(figure, Change, settings.MinimumHistory);
        IsBenchmark = Catalog.IsBenchmark(result.Measure, result.Variant);
        IsCurrent = now.Period.Quarter == edition.Run.Quarter;

        string?[] caveats =
        [
            IsBenchmark ? null : words["not_benchmark", new { result.Variant }],
            IsRiskNeutral ? words["risk_neutral"] : null,
            now.Period.Month == edition.Run.Quarter.LastMonth ? null : words["as_of", new { Period = now.Period.InWords() }],
        ];
        Caveat = string.Join(". ", caveats.OfType<string>());

        var format = figure.Format.Fitting(now.Value);
        string text = format.Of(now.Value), label = Caveat.Length == 0 ? figure.Label : $"{figure.Label} ({Caveat})";

        // A level is set for the benchmark. Another variant may be on another scale.
        double? level = settings.AlertLevels.GetValueOrDefault(result.Measure) is { } levels && levels.TryGetValue(figure.Metric.Name, out double set) ? set : null;
        string? byLevel = figure.Alert ?? (now.Value >= level ? words["alert_level", new { label, Value = text, Level = format.Of(level) }] : null);
        string? byPlace = Standing.Percentile >= settings.AlertPercentile ? words["alert_percentile", new { label, Value = text, Share = AlertShare(settings) }] : null;
        string? alert = IsBenchmark ? byLevel ?? byPlace : null;
        AlertsByLevel = IsBenchmark && byLevel is not null;
        IsTested = IsBenchmark && (figure.HasAlertRule || (level ?? Standing.Percentile) is not null);
        Headline = new(result.Measure, result.Variant, figure.Metric.Name, label, now.Period, now.Value, text, now.OnQuarter, now.OnYear, Standing.Percentile, alert)
        {
            LikeForLikeChange = Change?.LikeForLike,
            ComparedWith = Change?.Before.Period,
            Coverage = figure.Coverage,
        };
    }

    public KeyFigure Figure { get; }

    public SectionContext Context { get; }

    public Reading Now { get; }

    public Headline Headline { get; }

    /// <summary>Null with a single period.</summary>
    public Change? Change { get; }

    public Standing Standing { get; }

    public bool IsBenchmark { get; }

    /// <summary>Whether its last value is in the report quarter.</summary>
    public bool IsCurrent { get; }

    /// <summary>That it is not the benchmark's, is risk-neutral, or is not of the quarter's end; else empty.</summary>
    public string Caveat { get; }

    /// <summary>Whether its alert is for a level, which needs a sentence to say which.</summary>
    public bool AlertsByLevel { get; }

    /// <summary>Whether it could have raised an alert: it is the benchmark's, and has a level or enough history.</summary>
    public bool IsTested { get; }

    /// <summary>Which way it moved like for like; null where that is unknown.</summary>
    public int? Direction => Change?.Direction(Figure.Format);

    /// <summary>The notices of its last quarter that bear on it.</summary>
    public IEnumerable<Notice> Notices => Figure.Result.Notices.Where(notice => notice.AppliesTo(Now.Period.Quarter) && Figure.IsAffectedBy(notice));

    public bool IsRiskNeutral => Notices.Any(notice => notice.Topic == NoticeTopic.RiskNeutral);

    /// <summary>Whether something stands in for missing data in its last period.</summary>
    public bool RestsOnAssumptions => Notices.Any(notice => notice.Kind == NoticeKind.Assumption && notice.Topic != NoticeTopic.RiskNeutral);

    /// <summary>Null when the figure has no value in any period.</summary>
    public static Indicator? Of(KeyFigure figure, SectionContext context, Edition edition) =>
        Reading.Of(figure.Result.OnLatestBasis(figure.Metric)) is { } now ? new(figure, context, now, edition) : null;

    public static string AlertShare(ReportSettings settings) => $"{100 * (1 - settings.AlertPercentile):0.##}%";
}
