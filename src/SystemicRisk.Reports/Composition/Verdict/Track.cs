using MathNet.Numerics.Statistics;
using SystemicRisk.Analysis;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Composition;

/// <summary>What the rules say of one figure in one quarter, from the data up to then.</summary>
/// <param name="Quarter">The quarter.</param>
/// <param name="ByHistory">Its level by its place in its own history; unknown while that is too short to place it in.</param>
/// <param name="HasLongHistory">Whether that history can be taken to show what is usual.</param>
/// <param name="IsAtAlertPercentile">Whether it is there, and clear of its median.</param>
/// <param name="IsAtAlertLevel">Whether it has reached a level that the settings give.</param>
/// <param name="Breach">What its measure's own yardstick says.</param>
internal sealed record Assessment(Quarter Quarter, VerdictLevel ByHistory, bool HasLongHistory, bool IsAtAlertPercentile, bool IsAtAlertLevel, Breach? Breach)
{
    /// <summary>The highest that any rule gives. A yardstick can keep a figure from reading low, but only a history can show it to be usual.</summary>
    public VerdictLevel Level => new[] { ByHistory, Breach?.Floor ?? VerdictLevel.Unknown, IsAtAlertLevel ? VerdictLevel.High : VerdictLevel.Unknown }.Max();

    public bool IsHigh => Level >= VerdictLevel.High;

    public bool Alerts => IsAtAlertPercentile || IsAtAlertLevel || Breach?.Shortfall is not null;
}

/// <summary>A figure judged quarter by quarter, never by a later value. The report quarter and the verdict's record both come from this.</summary>
internal sealed class Track
{
    /// <summary>Five years. A shorter history may well hold nothing but calm, or nothing but strain.</summary>
    public const int LongHistory = 20;

    private const double LowPercentile = 0.3;

    /// <summary>A figure that is high stays so until it is this far under the alert percentile, or the verdict would flicker.</summary>
    private const double Slack = 0.15;

    /// <summary>
    /// How far above its median, as a share of it, a figure must stand: to be more than noise, to be high on a short history, and to be
    /// very high. Even a figure that hardly moves is in its top tenth a tenth of the time.
    /// </summary>
    private const double Clear = 0.05, ClearOfShortHistory = 0.25, Double = 1;

    private readonly ReportSettings _settings;
    private readonly List<Assessment> _quarters = [];

    public Track(KeyFigure figure, RiskChannel? channel, ReportSettings settings)
    {
        (Figure, Channel, _settings) = (figure, figure.RestsOn ?? channel, settings);

        // A level is set for the benchmark. Another variant may be on another scale.
        var levels = Catalog.IsBenchmark(figure.Result.Measure, figure.Result.Variant) ? settings.AlertLevels.GetValueOrDefault(figure.Result.Measure) : null;
        AlertLevel = levels is not null && levels.TryGetValue(figure.Metric.Name, out double level) ? level : null;

        var comparable = figure.Comparable is { } metric ? figure.Result.Series(metric) : [];
        foreach (var (period, value) in figure.Result.Series(figure.Metric).GroupBy(point => point.Period.Quarter).Select(quarter => quarter.Last()))
        {
            var known = figure.Result.OnBasisOfLast([.. comparable.TakeWhile(point => point.Period <= period)]);
            _quarters.Add(Assess(period.Quarter, value, known is [.., var last] && last.Period == period ? known : []));
        }
    }

    public KeyFigure Figure { get; }

    public RiskChannel? Channel { get; }

    public double? AlertLevel { get; }

    /// <summary>Those with a value, in order.</summary>
    public IReadOnlyList<Assessment> Quarters => _quarters;

    /// <summary>The latest up to a quarter.</summary>
    public Assessment? Through(Quarter quarter) => _quarters.FindLast(one => one.Quarter <= quarter);

    private Assessment Assess(Quarter quarter, double value, IReadOnlyList<(Period Period, double Value)> history)
    {
        var unplaced = new Assessment(quarter, VerdictLevel.Unknown, false, false, value >= AlertLevel, Figure.Yardstick(quarter));
        int length = history.DistinctBy(point => point.Period.Quarter).Count();
        if (length < _settings.MinimumHistory)
        {
            return unplaced;
        }

        double latest = history[^1].Value, percentile = Reading.Percentile(history, latest), median = history.Select(point => point.Value).Median();
        bool StandsOut(double share) => latest > median && latest - median >= share * Math.Max(Math.Abs(median), Figure.Negligible);

        bool isLong = length >= LongHistory, wasHigh = _quarters is [.., { ByHistory: >= VerdictLevel.High }];
        bool isHigh = percentile >= _settings.AlertPercentile - (wasHigh ? Slack : 0) && StandsOut(isLong ? Clear : ClearOfShortHistory) && latest >= Figure.Negligible;
        var level = isHigh && percentile == 1 && StandsOut(Double) ? VerdictLevel.VeryHigh
            : isHigh ? VerdictLevel.High
            : percentile > LowPercentile ? VerdictLevel.Usual : VerdictLevel.Low;
        return unplaced with { ByHistory = level, HasLongHistory = isLong, IsAtAlertPercentile = percentile >= _settings.AlertPercentile && StandsOut(Clear) };
    }
}
