namespace SystemicRisk.Analysis.EarlyWarning;

/// <summary>The metrics of a series' unit root test at one frequency.</summary>
public sealed class UnitRootMetrics
{
    internal UnitRootMetrics(string frequency)
    {
        Statistic = new($"adf_statistic_{frequency}", $"ADF statistic, {frequency}", MetricUnit.Statistic, $"The augmented Dickey-Fuller statistic of a series' {frequency} levels.");
        PValue = new($"adf_p_{frequency}", $"ADF p-value, {frequency}", MetricUnit.PValue, $"The p-value of a unit root in a series' {frequency} levels.");
        Differences = new($"differences_{frequency}", $"Differences, {frequency}", MetricUnit.Count, $"How often a series is differenced before its {frequency} tests.");
    }

    public Metric Statistic { get; }

    public Metric PValue { get; }

    public Metric Differences { get; }
}
