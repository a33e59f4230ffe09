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

    /// <summary>Whether it stays off the dashboard. With a <see cref="Sample"/> it still counts in the verdict.</summary>
    public bool HeatMapOnly { get => field || Sample is null; init; }

    /// <summary>Where it is not that of its section.</summary>
    public RiskChannel? RestsOn { get; init; }

    /// <summary>Which of the result's notices bear on it.</summary>
    public Func<Notice, bool> IsAffectedBy { get; init; } = _ => true;

    /// <summary>What its latest value covers, as one short sentence.</summary>
    public string Coverage { get; init; } = "";

    /// <summary>What the verdict calls its channel of risk, to follow "a rise in".</summary>
    public string Channel { get; init; } = Label;

    /// <summary>The factor that did most for its like-for-like change, to follow "mainly from".</summary>
    public string? Cause { get; init; }

    /// <summary>One sentence that says to a layman what a value of it means.</summary>
    public Func<string, string> Plain { get; init; } = value => $"{Label}: {value}.";

    /// <summary>The same figure on what firms report in the FR Y-15, as a sentence.</summary>
    public string? Reported { get; init; }

    /// <summary>A value below this is harmless, however high in its history. It is also the least that a move counts as a share of.</summary>
    public double Negligible { get; init; }

    /// <summary>A share of links is more than noise from this multiple of what chance gives, which is itself an estimate.</summary>
    public static double ClearOfChance => 1.25;

    /// <summary>Whether its latest value is about what chance alone would give. It is then no finding, and raises no alert.</summary>
    public bool IsNoise { get; init; }

    /// <summary>Whether its level says how dangerous things are, so that it counts in the verdict.</summary>
    public bool IsJudged { get; init; } = true;

    /// <summary>The measure's own rule, for any quarter that has the figure.</summary>
    public Func<Quarter, Breach?> Yardstick { get; init; } = _ => null;

    /// <summary>Whether that rule can raise an alert.</summary>
    public bool HasAlertRule { get; init; }

    /// <summary>The sentence of that alert in the report quarter.</summary>
    public string? Alert { get; init; }

    /// <summary>The verdict's sentences, where that rule makes the report quarter read high, or keeps it from reading low without an alert.</summary>
    public string? Danger { get; init; }

    /// <summary>Whether it grows with the system's nominal size. It then has no place in history, unless by <see cref="Scaled"/>.</summary>
    public bool DriftsWithSize { get; init; } = Metric.Unit == MetricUnit.UsdMillions;

    /// <summary>The same figure over some measure of size.</summary>
    public Metric? Scaled { get; init; }

    /// <summary>The metric by which it is placed in its history; null where that would mislead.</summary>
    public Metric? Comparable => DriftsWithSize ? Scaled : Metric;

    public IReadOnlyList<(Period Period, double Value)> ComparableHistory() => Comparable is null ? [] : Result.OnLatestBasis(Comparable);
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
    /// <summary>It comes before all others, and is the last to be left out for want of room.</summary>
    public bool IsUrgent { get; init; }
}
