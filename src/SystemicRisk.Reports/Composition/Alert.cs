using SystemicRisk.Analysis;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Composition;

/// <summary>A figure's alert, and how long it has stood. One that is always there is not read, so only a new or worsening one leads.</summary>
/// <param name="Text">What threshold the figure has reached, and since when.</param>
/// <param name="Since">The first of the quarters in a row that have had it, not counting those without a value.</param>
/// <param name="IsNew">Whether that is the figure's last quarter.</param>
/// <param name="IsWorsening">Whether it is older, and markedly worse.</param>
/// <param name="IsByLevel">Whether it is for a level or a measure's own rule, which only its text can tell.</param>
internal sealed record Alert(string Text, Quarter Since, bool IsNew, bool IsWorsening, bool IsByLevel)
{
    /// <summary>A shortfall of capital that grows by this factor is worsening.</summary>
    private const double Worse = 1.25;

    /// <summary>Whether it is new or worsening in the report quarter.</summary>
    public bool Leads { get; private init; }

    public static string Share(ReportSettings settings) => $"{100 * (1 - settings.AlertPercentile):0.##}%";

    public static Alert? Of(Indicator indicator, Edition edition)
    {
        var (figure, label, words) = (indicator.Figure, indicator.Figure.Label, edition.SummaryWords);
        var stood = indicator.Track.Quarters.Reverse().TakeWhile(quarter => quarter.Alerts).ToList();
        if (stood is not [var now, ..])
        {
            return null;
        }

        var format = figure.Format.Fitting(indicator.Now.Value);
        string value = format.Of(indicator.Now.Value);
        string? byLevel = figure.Alert ?? (now.IsAtAlertLevel ? words["alert_level", new { label, value, Level = format.Of(indicator.Track.AlertLevel) }] : null);
        string? byPlace = now.IsAtAlertPercentile && !figure.IsNoise ? words["alert_percentile", new { label, value, Share = Share(edition.Settings) }] : null;
        if ((byLevel ?? byPlace) is not { } text)
        {
            return null;
        }

        bool isNew = stood.Count == 1;
        bool isWorsening = !isNew && (now.Breach?.Shortfall is { } shortfall
            ? shortfall >= Worse * (stood[1].Breach?.Shortfall ?? 0)
            : indicator.Direction > 0 && (indicator.Standing.IsLargeMove || indicator.Standing.LargeMoveOnYear > 0));
        string age = words["alert_age", new { Fresh = isNew, Worsening = isWorsening, Since = $"{stood[^1].Quarter}" }];
        string caveat = indicator.Caveat.Length == 0 ? "" : $" ({indicator.Caveat}.)";
        return new($"{text}{caveat} {age}", stood[^1].Quarter, isNew, isWorsening, byLevel is not null) { Leads = indicator.IsCurrent && (isNew || isWorsening) };
    }
}
