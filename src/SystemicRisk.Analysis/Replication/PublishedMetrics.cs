namespace SystemicRisk.Analysis.Replication;

/// <summary>One of a bank's figures, with what Duarte and Jones publish for it.</summary>
public sealed class PublishedMetrics
{
    internal PublishedMetrics(Metric figure, string allowance = "")
    {
        string noun = figure.Title.ToLowerInvariant();
        Published = new($"published_{figure.Name}", $"Published {noun}", figure.Unit, $"Duarte and Jones's figure for the {noun} of one of their four banks.");
        Gap = new($"published_{figure.Name}_gap", $"Gap to published {noun}", MetricUnit.Fraction, $"This run's {noun} over the published figure, less one.{allowance}");
    }

    public Metric Published { get; }

    public Metric Gap { get; }
}
