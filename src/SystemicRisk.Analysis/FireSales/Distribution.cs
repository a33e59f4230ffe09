using MathNet.Numerics.Statistics;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FireSales;

/// <summary>How one metric is spread across firms: Duarte and Eisenbach (2015), Tables 1 and 2.</summary>
public sealed class Distribution
{
    internal Distribution(Metric metric, string noun)
    {
        Metric Part(string suffix, string statistic) =>
            new($"{metric.Name}_{suffix}", $"{metric.Title}, {statistic}", metric.Unit, $"The {statistic} across firms of {noun} (Tables 1 and 2).", metric.Riskier);

        TenthPercentile = Part("p10", "10th percentile");
        Median = Part("median", "median");
        Mean = Part("mean", "mean");
        NinetiethPercentile = Part("p90", "90th percentile");
    }

    public Metric TenthPercentile { get; }

    public Metric Median { get; }

    public Metric Mean { get; }

    public Metric NinetiethPercentile { get; }

    internal void Write(Period period, string entity, double[] values, ResultWriter results)
    {
        results.Add(period, entity, TenthPercentile, values.QuantileCustom(0.1, QuantileDefinition.R7));
        results.Add(period, entity, Median, values.Median());
        results.Add(period, entity, Mean, values.Average());
        results.Add(period, entity, NinetiethPercentile, values.QuantileCustom(0.9, QuantileDefinition.R7));
    }
}
