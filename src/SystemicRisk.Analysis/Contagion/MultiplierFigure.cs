using SystemicRisk.Analysis.Banking;
using SystemicRisk.Analysis.Nvi;
using SystemicRisk.Analysis.Samples;
using SystemicRisk.Measures.Contagion;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Contagion;

/// <summary>The NVI's connectivity multiplier among the largest firms, whether or not they have a default probability.</summary>
internal sealed class MultiplierFigure(NviSettings settings) : ISampledFigure
{
    private readonly SortedDictionary<Period, List<(Institution Firm, double Connectivity)>> _quarters = [];

    public HeadlineMetrics Metrics => ContagionMetrics.MultiplierHeadline;

    public IReadOnlyList<Period> Periods => [.. _quarters.Keys];

    /// <summary>Writes a quarter's rows from its firms, the largest first.</summary>
    public void Write(Quarter quarter, IEnumerable<(Institution Firm, double Connectivity)> firms, ResultWriter results)
    {
        var largest = firms.Take(settings.LargestFirms).ToList();
        var (firm, highest) = largest.MaxBy(one => one.Connectivity);
        results.Add(quarter, ContagionMetrics.BetaPlus, highest);
        results.Add(quarter, firm.Id, ContagionMetrics.BetaPlus, highest);
        if (Multiplier(largest) is { } multiplier)
        {
            _quarters[quarter] = largest;
            results.Add(quarter, ContagionMetrics.Multiplier, multiplier);
        }
        else
        {
            results.Undefined("The connectivity multiplier is undefined: connectivity, with any bankruptcy costs, is so high that losses need not die out.", quarter);
        }
    }

    public IReadOnlyList<SampleFirm> SampleIn(Period period) => [.. _quarters[period].Select(one => one.Firm.InSample)];

    public double? ValueIn(Period period) => Multiplier(_quarters[period]);

    public double? ValueOn(Period period, IReadOnlySet<string> ids) => Multiplier(_quarters[period].Where(one => ids.Contains(one.Firm.Id)));

    private double? Multiplier(IEnumerable<(Institution Firm, double Connectivity)> firms) =>
        new NetworkVulnerability(WeightedDefaultProbability: 0, firms.Max(one => one.Connectivity), settings.BankruptcyCost).Multiplier;
}
