using SystemicRisk.Analysis;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Sections;

/// <summary>The last value of a series, with those exactly a quarter and a year before it. Across a gap they are null.</summary>
internal sealed record Reading(Period Period, double Value, double? QuarterAgo, double? YearAgo)
{
    public Period QuarterBefore => ComparisonPeriod.QuarterBefore(Period);

    public Period YearBefore => ComparisonPeriod.YearBefore(Period);

    public double? OnQuarter => Value - QuarterAgo;

    public double? OnYear => Value - YearAgo;

    /// <summary>What to explain a move against, by the rule of <see cref="ComparisonPeriod"/>. A sentence must name its period.</summary>
    public (Period Period, double Value)? Base { get; private init; }

    /// <summary>The share of the other values that are lower, counting ties as half: 0 for a record low and 1 for a record high.</summary>
    public static double Percentile(IReadOnlyList<(Period Period, double Value)> history, double value) =>
        (history.Count(point => point.Value < value) + ((history.Count(point => point.Value == value) - 1) / 2.0)) / (history.Count - 1);

    public static Reading? Of(IReadOnlyList<(Period Period, double Value)> series)
    {
        if (series.Count == 0)
        {
            return null;
        }

        var (now, value) = series[^1];
        double? At(Period period) => series.Where(point => point.Period == period).Select(point => (double?)point.Value).FirstOrDefault();
        var candidates = ComparisonPeriod.Candidates([.. series.Select(point => point.Period)]);
        return new Reading(now, value, At(ComparisonPeriod.QuarterBefore(now)), At(ComparisonPeriod.YearBefore(now)))
        {
            Base = candidates.Select(period => ((Period, double)?)(period, At(period)!.Value)).FirstOrDefault(),
        };
    }
}
