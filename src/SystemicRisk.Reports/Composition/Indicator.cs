using SystemicRisk.Analysis;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Composition;

/// <summary>A headline figure set in its history, with all that qualifies it.</summary>
internal sealed class Indicator
{
    private Indicator(Track track, MeasurePart part, Reading now, Edition edition)
    {
        var (figure, settings, words) = (track.Figure, edition.Settings, edition.SummaryWords);
        var result = figure.Result;
        (Track, Part, Now) = (track, part, now);
        Change = figure.Sample is null ? null : Change.Of(result, figure.Sample);
        Standing = Standing.Of(figure, now, Change, settings.MinimumHistory);
        IsBenchmark = Catalog.IsBenchmark(result.Measure, result.Variant);
        IsCurrent = now.Period.Quarter == edition.Run.Quarter;

        string?[] caveats =
        [
            IsBenchmark ? null : words["not_benchmark", new { result.Variant, Basis = part.Context.StandInBasis }],
            IsRiskNeutral ? words["risk_neutral"] : null,
            now.Period.Month == edition.Run.Quarter.LastMonth ? null : words["as_of", new { Period = now.Period.InWords() }],
        ];
        Caveat = string.Join(". ", caveats.OfType<string>());

        string text = figure.Format.Fitting(now.Value).Of(now.Value), label = Caveat.Length == 0 ? figure.Label : $"{figure.Label} ({Caveat})";
        Alert = Alert.Of(this, edition);
        IsTested = figure.HasAlertRule || (track.AlertLevel ?? Standing.Percentile) is not null;
        Headline = new(result.Measure, result.Variant, figure.Metric.Name, label, now.Period, now.Value, text, now.OnQuarter, now.OnYear, Standing.Percentile, Alert?.Text)
        {
            LikeForLikeChange = Change?.LikeForLike,
            ComparedWith = Change?.Before.Period,
            Coverage = figure.Coverage,
            AlertSince = Alert?.Since,
            AlertLeads = Alert?.Leads,
        };
    }

    public Track Track { get; }

    public MeasurePart Part { get; }

    public Gauge? Gauge => Track.Channel?.ToGauge();

    /// <summary>Whether it is one of the figures that make a reading high.</summary>
    public bool IsHigh => IsCurrent && Figure.IsJudged && Track.Quarters[^1].IsHigh;

    public Alert? Alert { get; }

    /// <summary>Whether its like-for-like change is large for it.</summary>
    public bool MovedMuch => Standing.IsLargeMove && !Figure.IsNoise;

    public KeyFigure Figure => Track.Figure;

    public SectionContext Context => Part.Context;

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

    /// <summary>Whether it could have raised an alert: it has a rule, a level or enough history.</summary>
    public bool IsTested { get; }

    /// <summary>Which way it moved like for like; null where that is unknown.</summary>
    public int? Direction => Change?.Direction(Figure.Format);

    /// <summary>The notices of its last quarter that bear on it.</summary>
    public IEnumerable<Notice> Notices => Figure.Result.Notices.Where(notice => notice.AppliesTo(Now.Period.Quarter) && Figure.IsAffectedBy(notice));

    public bool IsRiskNeutral => Notices.Any(notice => notice.Topic == NoticeTopic.RiskNeutral);

    /// <summary>Whether something stands in for missing data in its last period.</summary>
    public bool RestsOnAssumptions => Notices.Any(notice => notice.Kind == NoticeKind.Assumption && notice.Topic != NoticeTopic.RiskNeutral);

    /// <summary>Null when the figure has no value in any period.</summary>
    public static Indicator? Of(Track track, MeasurePart part, Edition edition) =>
        Reading.Of(track.Figure.Result.OnLatestBasis(track.Figure.Metric)) is { } now ? new(track, part, now, edition) : null;
}
