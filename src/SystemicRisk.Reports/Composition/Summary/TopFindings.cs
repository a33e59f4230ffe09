using SystemicRisk.Analysis;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;

namespace SystemicRisk.Reports.Composition;

/// <summary>At most five findings, one for each current figure that is high, or has moved much on the quarter or the year.</summary>
internal static class TopFindings
{
    private const int Most = 5;

    public static Findings Of(Edition edition)
    {
        // A figure with nothing to set it against is no less worth telling for that.
        static bool StandsOut(Indicator one) =>
            one.IsHigh || one.Alert is { Leads: true } || one.MovedMuch || one.Standing.LargeMoveOnYear != 0 || (one.Direction is null && one.Standing.Percentile is null);

        var ranked = edition.Indicators.Where(indicator => indicator.IsCurrent && !indicator.Figure.IsNoise && StandsOut(indicator))
            .OrderByDescending(indicator => indicator.IsHigh)
            .ThenByDescending(indicator => indicator.Alert is { Leads: true })
            .ThenByDescending(indicator => indicator.MovedMuch)
            .ThenByDescending(indicator => indicator.Standing.UnusualMove);

        // Priorities alternate with those of the firms to watch.
        return new([.. ranked.Take(Most).Select((indicator, place) => new Finding(Text(indicator, edition.SummaryWords), Priority: Math.Max(0, (2 * place) - 1)))]);
    }

    private static string Text(Indicator indicator, Phrasebook words)
    {
        var (figure, now) = (indicator.Figure, indicator.Now);
        string?[] sentences =
        [
            figure.Plain(indicator.Headline.Text),
            Place(indicator, words),
            .. indicator.MovedMuch ? Moved(indicator, words) : [],
            now.YearAgo is { } then ? words["year_ago", new { Value = figure.Format.Fitting(now.Value).Of(then) }] : null,
            figure.Reported,
        ];
        return indicator.Part.Qualified(string.Join(' ', sentences.Where(text => !string.IsNullOrEmpty(text))));
    }

    /// <summary>Rounded up, so that "at most" is true.</summary>
    private static string Share(double share) => share == 0 ? "" : $"{Math.Ceiling((100 * share) - 1e-9)}%";

    private static int Since(Indicator indicator) => indicator.Standing.History[0].Period.Quarter.Year;

    private static string? Place(Indicator indicator, Phrasebook words)
    {
        var history = indicator.Standing.History;
        return indicator.Track.Quarters[^1] is { ByHistory: < VerdictLevel.High, IsAtAlertPercentile: false } ? null : words["rare_level", new
        {
            Share = Share((double)history.Count(point => point.Value > history[^1].Value) / (history.Count - 1)),
            High = true,
            Since = Since(indicator),
            Scaled = indicator.Figure.DriftsWithSize,
        }];
    }

    /// <summary>A move that a jump in some firm's books has swollen is given without it too, and is not called a record.</summary>
    private static string?[] Moved(Indicator indicator, Phrasebook words)
    {
        var (figure, change) = (indicator.Figure, indicator.Change!);
        string? withoutJumps = indicator.Context.WithoutJumps(figure);
        return
        [
            words["finding_moved", new
            {
                Rose = indicator.Direction > 0,
                Change = change.Fit(figure.Format).Change(Math.Abs(change.LikeForLike!.Value)).TrimStart('+'),
                Earlier = change.Before.Period.InWords(),
                SampleChanged = change.SampleMatters(figure.Format),
            }],
            withoutJumps ?? (indicator.Standing.Move!.Rank is { } rank ? words["rare_move", new { Share = Share(1 - rank), Since = Since(indicator) }] : null),
        ];
    }
}
