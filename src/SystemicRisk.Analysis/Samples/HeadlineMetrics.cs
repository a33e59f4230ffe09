namespace SystemicRisk.Analysis;

/// <summary>A figure of page one, with the metrics that say how far it reflects which firms are in its sample.</summary>
public sealed class HeadlineMetrics
{
    internal HeadlineMetrics(Metric figure)
    {
        string name = figure.Name;
        Metric Part(string suffix, string title, string meaning) => new($"{name}_{suffix}", $"{figure.Title}: {title}", figure.Unit, meaning);

        Figure = figure;
        LikeForLikeChange = Part(
            "like_for_like_change",
            "like-for-like change",
            $"The latest {name} less that of the period that page one compares with, both on the firms that are in both samples.") with
        { Riskier = figure.Riskier };
        ChangeWithoutJumps = Part("change_without_jumps", "change without jumps", $"The like-for-like change in {name} without the firms whose books jump, where any do.") with
        { Riskier = figure.Riskier };
        SampleChange = Part("sample_change", "change from entry and exit", $"The rest of that change in {name}, which comes from entry and exit.");
        Entry = Part("entry", "effect of an entry", $"What a large firm added to {name} by entering the sample, with the largest entrant added first.");
        Exit = Part("exit", "effect of an exit", $"What a large firm added to {name} by leaving the sample, as a rule negative.");
        FirmEffect = Part("firm_effect", "a firm's effect", $"What a firm that is in both samples did to the like-for-like change in {name}, for the two or three that did most.");
        DominantShare = Part("dominant_share", "dominant firm's share", $"A firm's share of {name}, where one or two firms make up most of it.") with
        { Unit = MetricUnit.Fraction };
        WithoutDominant = Part("without_dominant", "without dominant firms", $"The latest {name} on the sample without those one or two firms.") with
        { Riskier = figure.Riskier };
        Firms = Part("firms", "firms", $"The firms behind the latest {name}.") with { Unit = MetricUnit.Count };
    }

    public Metric Figure { get; }

    public Metric LikeForLikeChange { get; }

    public Metric ChangeWithoutJumps { get; }

    public Metric SampleChange { get; }

    public Metric Entry { get; }

    public Metric Exit { get; }

    public Metric FirmEffect { get; }

    public Metric DominantShare { get; }

    public Metric WithoutDominant { get; }

    public Metric Firms { get; }

    /// <summary>For a figure that can be near zero, the least value that a move counts as a share of.</summary>
    internal double LeastBase { get; init; }

    internal string Print(double value) => Figure.Unit == MetricUnit.Fraction ? $"{100 * value:G3}%" : $"{value:G3}";
}
