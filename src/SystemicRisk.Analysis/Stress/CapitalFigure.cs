using SystemicRisk.Analysis.Samples;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Stress;

/// <summary>The capital gap, or losses over capital, on part of the sample.</summary>
/// <param name="quarters">In order.</param>
/// <param name="metrics">Which of the two.</param>
internal sealed class CapitalFigure(IReadOnlyList<StressedQuarter> quarters, HeadlineMetrics metrics) : ISampledFigure
{
    private readonly bool _isGap = metrics.Figure == CapitalMetrics.CapitalGap;
    private readonly Dictionary<Period, IReadOnlyList<SampleFirm>> _samples = [];

    public HeadlineMetrics Metrics => metrics;

    public IReadOnlyList<Period> Periods { get; } = [.. quarters.Select(stressed => (Period)stressed.Quarter)];

    public IReadOnlyList<SampleFirm> SampleIn(Period period)
    {
        var stressed = In(period);
        return _samples.GetValueOrDefault(period)
            ?? (_samples[period] = [.. stressed.Firms.Select(firm => new SampleFirm(stressed.Entity(firm), stressed.Firm(firm).Noticed, stressed.Assets(firm)))]);
    }

    public double? ValueIn(Period period) => Value(In(period), In(period).Firms);

    public double? ValueOn(Period period, IReadOnlySet<string> ids)
    {
        var stressed = In(period);
        return Value(stressed, [.. stressed.Firms.Where(firm => ids.Contains(stressed.Entity(firm)))]);
    }

    public IEnumerable<(string Id, double Part)> PartsIn(Period period)
    {
        var stressed = In(period);
        return stressed.Firms.Select(firm => (stressed.Entity(firm), Part(stressed, firm)));
    }

    private StressedQuarter In(Period period) => quarters.Last(stressed => stressed.Quarter == period.Quarter);

    private double Part(StressedQuarter stressed, int firm) => _isGap ? stressed.Shortfall(firm) : stressed.Loss(firm);

    private double? Value(StressedQuarter stressed, IEnumerable<int> firms) =>
        firms.Sum(firm => _isGap ? stressed.Assets(firm) : stressed.Tier1(firm)) is > 0 and var whole ? firms.Sum(firm => Part(stressed, firm)) / whole : null;
}
