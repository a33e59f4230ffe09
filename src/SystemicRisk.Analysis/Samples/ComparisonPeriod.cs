using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>The period that a figure's latest value is set against, in the like-for-like rows and in the report's sentences alike.</summary>
public static class ComparisonPeriod
{
    public static Period QuarterBefore(Period period) => period - (period.IsQuarter ? 1 : 3);

    public static Period YearBefore(Period period) => period - (period.IsQuarter ? 4 : 12);

    /// <summary>The periods before the last, best first: the quarter before, the year before, and then each from the latest back.</summary>
    /// <param name="periods">In order.</param>
    public static IEnumerable<Period> Candidates(IReadOnlyList<Period> periods) => periods.Count == 0
        ? []
        : new[] { QuarterBefore(periods[^1]), YearBefore(periods[^1]) }.Where(periods.Contains).Union(periods.SkipLast(1).Reverse());
}
