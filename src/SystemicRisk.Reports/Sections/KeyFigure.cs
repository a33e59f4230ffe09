using SystemicRisk.Analysis;
using SystemicRisk.Reports.Content;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Sections;

/// <summary>A headline figure. The report works out its changes, place in history and alert, and says so if it is not the benchmark's.</summary>
/// <param name="Label">Up to 34 characters.</param>
/// <param name="Caption">What the number is, in up to 60 characters.</param>
/// <param name="Result">Usually <see cref="SectionContext.Result"/>.</param>
/// <param name="Metric">A metric of the system. The figure is left out when it has no row.</param>
/// <param name="Format">How to show it.</param>
internal sealed record KeyFigure(string Label, string Caption, VariantResult Result, Metric Metric, NumberFormat Format)
{
    /// <summary>A figure of page one.</summary>
    public KeyFigure(string label, string caption, VariantResult result, HeadlineMetrics metrics, NumberFormat format)
        : this(label, caption, result, metrics.Figure, format) => Sample = metrics;

    /// <summary>Its like-for-like rows. Without them it has a row in the heat map, but is not on page one and raises no alert.</summary>
    public HeadlineMetrics? Sample { get; }

    public bool HeatMapOnly => Sample is null;

    /// <summary>Which of the result's notices bear on it.</summary>
    public Func<Notice, bool> IsAffectedBy { get; init; } = _ => true;

    /// <summary>What its latest value covers, as one short sentence.</summary>
    public string Coverage { get; init; } = "";

    /// <summary>What the verdict calls its channel of risk, to follow "a rise in".</summary>
    public string Channel { get; init; } = Label;

    /// <summary>The factor that did most for its like-for-like change, to follow "mainly from".</summary>
    public string? Cause { get; init; }

    /// <summary>Page one's sentences on it, which begin with <see cref="ChangeText.Movement"/>.</summary>
    public string? Finding { get; init; }

    /// <summary>A sentence that raises an alert by the measure's own rule, whatever its history.</summary>
    public string? Alert { get; init; }

    /// <summary>Whether the measure has such a rule, met or not.</summary>
    public bool HasAlertRule { get; init; }

    /// <summary>Whether it grows with the system's nominal size. It then has no place in history, unless by <see cref="Scaled"/>.</summary>
    public bool DriftsWithSize { get; init; } = Metric.Unit == MetricUnit.UsdMillions;

    /// <summary>The same figure over some measure of size.</summary>
    public Metric? Scaled { get; init; }

    /// <summary>The values by which it is placed in its history; none where that would mislead.</summary>
    public IReadOnlyList<(Period Period, double Value)> ComparableHistory() =>
        !DriftsWithSize ? Result.OnLatestBasis(Metric) : Scaled is null ? [] : Result.OnLatestBasis(Scaled);
}

/// <summary>Ranks the firms by a metric, highest first, in the last period that has it.</summary>
/// <param name="Label">A column header of two or three words.</param>
/// <param name="Result">Its firms must be marked with <c>ResultWriter.Firm</c>.</param>
/// <param name="Metric">Higher must mean more systemic.</param>
internal sealed record FirmRanking(string Label, VariantResult Result, Metric Metric)
{
    /// <summary>The ranking in a sentence, to follow "first by".</summary>
    public string InProse { get; init; } = Label;
}

/// <summary>A reason to watch a firm.</summary>
/// <param name="Result">The result that knows the firm.</param>
/// <param name="Entity">The firm there.</param>
/// <param name="Reason">A whole sentence that does not repeat the firm's name.</param>
internal sealed record Concern(VariantResult Result, string Entity, string Reason)
{
    /// <summary>It comes before all others, and is never left out for want of room.</summary>
    public bool IsUrgent { get; init; }
}
