using SystemicRisk.Analysis;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Composition;

/// <summary>A figure's last assessment up to the quarter that is judged.</summary>
internal sealed record Evidence(RiskChannel Channel, KeyFigure Figure, Assessment Latest);

/// <summary>Why a reading that is not high cannot be called usual or low either.</summary>
internal enum Lack
{
    /// <summary>No figure reaches the quarter.</summary>
    Figures,

    /// <summary>A measure of the reading was left out, or failed.</summary>
    Measures,

    /// <summary>A channel that was high of late has no figure now.</summary>
    Sequel,

    /// <summary>Firms owe each other so much that contagion has no bound.</summary>
    Bound,

    /// <summary>No figure has a long history.</summary>
    History,

    /// <summary>Only one channel has.</summary>
    Breadth,
}

/// <summary>One reading of one quarter.</summary>
/// <param name="Level">How it stands.</param>
/// <param name="Grounds">The figures that are high, or else those that the lack concerns.</param>
/// <param name="Missing">Set where the level is unknown.</param>
internal sealed record Judgement(VerdictLevel Level, IReadOnlyList<Evidence> Grounds, Lack? Missing = null)
{
    public bool IsHigh => Level >= VerdictLevel.High;

    /// <summary>The rules of the verdict. One high channel suffices to warn, and it takes far more to reassure.</summary>
    public static Judgement Of(Edition edition, Gauge gauge, Quarter quarter)
    {
        List<Evidence> recent =
        [
            .. from track in edition.Measures.SelectMany(part => part.TracksIn(quarter))
               where track.Figure.IsJudged && track.Channel?.ToGauge() == gauge
               let latest = track.Through(quarter)
               where latest is not null && quarter - latest.Quarter <= edition.Settings.StaleQuarters
               select new Evidence(track.Channel!.Value, track.Figure, latest),
        ];
        var current = recent.FindAll(figure => figure.Latest.Quarter == quarter);
        if (current.FindAll(figure => figure.Latest.IsHigh) is [_, ..] high)
        {
            bool isVeryHigh = Channels(high) > 1 || high.Exists(figure => figure.Latest.Level == VerdictLevel.VeryHigh);
            return new(isVeryHigh ? VerdictLevel.VeryHigh : VerdictLevel.High, high);
        }

        var placed = current.FindAll(figure => figure.Latest.ByHistory != VerdictLevel.Unknown);
        var seasoned = placed.FindAll(figure => figure.Latest.HasLongHistory);
        var lapsed = recent.FindAll(figure => figure.Latest.IsHigh);

        // Balance sheets can be sound in one channel and not in the next. Prices move together, so two figures or one long history will do.
        bool suffices = gauge == Gauge.Vulnerability ? Channels(seasoned) > 1 : seasoned.Count > 0 || placed.Count > 1;
        Lack? lack = edition.LacksMeasuresOf(gauge) ? Lack.Measures
            : current.Count == 0 ? Lack.Figures
            : lapsed.Count > 0 ? Lack.Sequel
            : gauge == Gauge.Vulnerability && IsUnbounded(edition, quarter) ? Lack.Bound
            : suffices ? null
            : seasoned.Count == 0 ? Lack.History : Lack.Breadth;
        if (lack is not null)
        {
            return new(VerdictLevel.Unknown, lack == Lack.Sequel ? lapsed : seasoned, lack);
        }

        return new(current.Max(figure => figure.Latest.Level), []);
    }

    private static int Channels(List<Evidence> figures) => figures.DistinctBy(figure => figure.Channel).Count();

    private static bool IsUnbounded(Edition edition, Quarter quarter) =>
        edition.Measures.SelectMany(part => part.Context.Result.Notices).Any(notice => notice.Topic == NoticeTopic.UnboundedLosses && notice.AppliesTo(quarter));
}
