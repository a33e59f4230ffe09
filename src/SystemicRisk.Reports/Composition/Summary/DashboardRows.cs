using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;

namespace SystemicRisk.Reports.Composition;

/// <summary>The headline figures as page one and the email print them.</summary>
internal static class DashboardRows
{
    public static Dashboard Of(Edition edition)
    {
        var words = edition.SummaryWords;
        var headers = new DashboardHeaders(words["measure"], words["value"], words["like_for_like"], words["on_quarter"], words["on_year"], words["place"], words["trend"]);
        return new(headers, [.. edition.Indicators.Select(indicator => Row(indicator, words))]);
    }

    /// <summary>Three values, or two where they are too long to stand two to a line.</summary>
    private static string Latest(List<string> values) => string.Join(", ", values.TakeLast(values.TakeLast(3).Any(value => value.Length > 6) ? 2 : 3));

    private static DashboardRow Row(Indicator indicator, Phrasebook words)
    {
        var (figure, now, change) = (indicator.Figure, indicator.Now, indicator.Change);
        var format = change?.Fit(figure.Format) ?? figure.Format;
        string label = indicator.RestsOnAssumptions ? $"{figure.Label} †" : figure.Label;
        bool warns = indicator.Caveat.Length > 0;
        var trend = figure.Result.OnLatestBasis(figure.Metric);
        bool isSparse = SparseCharts.AreSparse([.. trend.Select(point => point.Period)]);
        string? dominance = indicator.Context.Dominance(figure, words["it"]);
        string? span = change?.LikeForLike is null || change.Before.Period == now.QuarterBefore ? null : words["other_span", new { Period = change.Before.Period.InShort() }];
        string?[] warnings = [warns ? $"{indicator.Caveat}." : null, figure.Reported, span, now.Value >= figure.Negligible ? dominance : null];
        return new(label, warns ? indicator.Caveat : figure.Caption, indicator.Headline.Text, new("", trend))
        {
            FewValues = isSparse ? Latest([.. trend.Select(point => format.Bare(point.Value))]) : null,
            CaptionWarns = warns,
            IsStandIn = indicator.Part.IsStandIn,
            Format = figure.Format,
            Meaning = figure.Caption,
            Warning = string.Join(' ', warnings.OfType<string>()),
            Group = indicator.Gauge is { } gauge ? ((int)gauge, words["group", new { Markets = gauge == Gauge.MarketStress }]) : (int.MaxValue, ""),
            Coverage = $"{figure.Coverage} {dominance}".Trim(),
            Alert = indicator.Alert is { } alert
                ? words[alert.Leads ? "alert_badge" : "standing_badge", new { Alert = words["alert"], Fresh = alert.IsNew, Since = $"{alert.Since}" }]
                : null,
            AlertLeads = indicator.Alert is { Leads: true },
            LikeForLike = format.Change(change?.LikeForLike),
            Since = change?.LikeForLike is null ? "" : words["since", new { Period = change.Before.Period.InShort() }],
            OnQuarter = format.Change(now.OnQuarter),
            OnYear = format.Change(now.OnYear),
            Percentile = indicator.Standing.Percentile,
            Place = Place(indicator, words),
        };
    }

    private static string Place(Indicator indicator, Phrasebook words)
    {
        var (history, percentile) = (indicator.Standing.History, indicator.Standing.Percentile);
        if (history.Count == 0)
        {
            return words["place_drifts"];
        }

        int above = history.Count(point => point.Value > history[^1].Value), below = history.Count(point => point.Value < history[^1].Value);
        string key = history.Count == 1 ? "place_none"
            : above + below == 0 ? "place_flat"
            : percentile is null || above == 0 || below == 0 ? "place_rank" : "place_percentile";

        // Rounded down, so that no figure shows the alert percentile without having reached it.
        int shown = Math.Clamp((int)((100 * percentile ?? 0) + 1e-9), 1, 99);
        string place = words[key, new
        {
            history.Count,
            Since = history[0].Period.Quarter.Year,
            Monthly = !history[0].Period.IsQuarter,
            Rank = (above + 1).Ordinal(),
            Lowest = below == 0,
            Tied = above + below < history.Count - 1,
            Percentile = shown.Ordinal(),
        }];
        return indicator.Figure.DriftsWithSize && history.Count > 1 ? words["place_scaled", new { place }] : place;
    }
}
