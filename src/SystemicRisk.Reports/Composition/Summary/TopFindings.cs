using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Wording;

namespace SystemicRisk.Reports.Composition;

/// <summary>At most five findings, one for a headline figure, with the most unusual first.</summary>
internal static class TopFindings
{
    private const int Most = 5;

    /// <summary>A move this rare, or a level this rare on either side, is said to be.</summary>
    private const double Rare = 0.2;

    public static Findings Of(Edition edition)
    {
        var ranked = edition.Indicators.Where(indicator => indicator.Figure.Finding is not null)
            .OrderByDescending(indicator => indicator.IsCurrent)
            .ThenByDescending(indicator => indicator.Headline.Alert is not null)
            .ThenByDescending(indicator => indicator.Standing.Unusual)
            .ThenByDescending(indicator => indicator.Standing.RelativeMove);

        // Priorities alternate with those of the firms to watch.
        return new([.. ranked.Take(Most).Select((indicator, place) => new Finding(Text(indicator, edition), Priority: Math.Max(0, (2 * place) - 1)))]);
    }

    private static string Text(Indicator indicator, Edition edition)
    {
        string finding = $"{indicator.Figure.Finding} {Rarity(indicator, edition.SummaryWords)}".TrimEnd();
        return indicator.IsBenchmark ? finding : edition.Common["stand_in", new { indicator.Figure.Result.Variant, finding }];
    }

    /// <summary>Why it stands out, where history says so. An alert has already said that the level is high.</summary>
    private static string? Rarity(Indicator indicator, Phrasebook words)
    {
        static string Share(double share) => share == 0 ? "" : $"{Math.Ceiling((100 * share) - 1e-9)}%";

        var standing = indicator.Standing;
        double beyondMove = 1 - standing.MoveRank ?? 1, beyondLevel = Math.Min(standing.Percentile ?? 1, 1 - standing.Percentile ?? 1);
        bool high = standing.Percentile > 0.5;
        if (beyondMove <= Rare && (standing.UnusualMove >= standing.UnusualLevel || indicator.Headline.Alert is not null))
        {
            return words["rare_move", new { Share = Share(beyondMove) }];
        }

        return 2 * beyondLevel <= Rare && !(high && indicator.Headline.Alert is not null) ? words["rare_level", new { Share = Share(beyondLevel), high }] : null;
    }
}
