using SystemicRisk.Analysis;
using SystemicRisk.Reports.Composition;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports;

/// <summary>A figure of page one.</summary>
/// <param name="Measure">The measure's name in results.</param>
/// <param name="Variant">The benchmark, unless that did not run.</param>
/// <param name="Metric">The metric's name in results.</param>
/// <param name="Label">Its name for people, which says so if it is not the benchmark or not of the report quarter.</param>
/// <param name="Period">The last period with a value.</param>
/// <param name="Value">As in results: a fraction, or USD millions.</param>
/// <param name="Text">The value as page one prints it.</param>
/// <param name="OnQuarter">The change on the quarter; null across a gap.</param>
/// <param name="OnYear">The change on the year; null across a gap.</param>
/// <param name="Percentile">Its place in its own history, from 0 to 1; null while that is short, and for a figure that drifts with nominal size.</param>
/// <param name="Alert">A sentence on the threshold that it has reached, if any.</param>
public sealed record Headline(
    string Measure, string Variant, string Metric, string Label, Period Period, double Value, string Text, double? OnQuarter, double? OnYear, double? Percentile, string? Alert)
{
    /// <summary>The change since <see cref="ComparedWith"/> on the firms that are in both samples. The other two changes include entry and exit.</summary>
    public double? LikeForLikeChange { get; init; }

    /// <summary>The quarter before, else the year before, else the last earlier period with a value.</summary>
    public Period? ComparedWith { get; init; }

    /// <summary>A sentence on what the figure covers.</summary>
    public string Coverage { get; init; } = "";

    /// <summary>The first of the quarters in a row that have had its alert.</summary>
    public Quarter? AlertSince { get; init; }

    /// <summary>Whether its alert is new or worsening; null without one, and in a run of a release that did not tell.</summary>
    public bool? AlertLeads { get; init; }
}

public static class Headlines
{
    /// <summary>The run's headline figures, in the report's order.</summary>
    /// <exception cref="InputException">A wording template is refused.</exception>
    public static IReadOnlyList<Headline> Of(RunRecord run) => [.. new Edition(run, null).Indicators.Select(indicator => indicator.Headline)];
}
