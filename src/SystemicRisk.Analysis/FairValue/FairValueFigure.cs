using SystemicRisk.Analysis.Samples;
using SystemicRisk.Measures.FairValue;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FairValue;

/// <summary>Unrecognized losses over tier 1 capital, on part of the sample.</summary>
/// <param name="samples">In order of quarter. Every filer has books.</param>
internal sealed class FairValueFigure(SortedDictionary<Period, List<ValuedFiler>> samples) : ISampledFigure
{
    public HeadlineMetrics Metrics => FairValueMetrics.Headline;

    public IReadOnlyList<Period> Periods { get; } = [.. samples.Keys];

    public static double LossShare(IReadOnlyCollection<FairValueBooks> firms) => firms.Sum(firm => firm.UnrecognizedLosses) / firms.Sum(firm => firm.Tier1Capital);

    public IReadOnlyList<SampleFirm> SampleIn(Period period) => [.. samples[period].Select(filer => new SampleFirm(filer.Id, filer.Noticed, filer.TotalAssets))];

    public double? ValueIn(Period period) => LossShare([.. samples[period].Select(filer => filer.Books!.Value)]);

    public double? ValueOn(Period period, IReadOnlySet<string> ids) => LossShare([.. samples[period].Where(filer => ids.Contains(filer.Id)).Select(filer => filer.Books!.Value)]);

    /// <summary>Where securities stand above their cost on the whole, there are no losses for a firm to dominate.</summary>
    public IEnumerable<(string Id, double Part)> PartsIn(Period period) =>
        ValueIn(period) > 0 ? samples[period].Select(filer => (filer.Id, filer.Books!.Value.UnrecognizedLosses)) : [];
}
