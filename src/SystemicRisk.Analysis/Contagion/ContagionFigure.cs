using SystemicRisk.Analysis.Banking;
using SystemicRisk.Analysis.Samples;
using SystemicRisk.Sources;
using Node = SystemicRisk.Measures.Contagion.Node;

namespace SystemicRisk.Analysis.Contagion;

/// <summary>The largest contagion index over all firms' net worth, on part of its sample. It is one firm's by definition, and so has no parts.</summary>
internal sealed class ContagionFigure : ISampledFigure
{
    private readonly SortedDictionary<Period, (IReadOnlyList<Institution> Firms, Node[] Nodes)> _quarters = [];

    public HeadlineMetrics Metrics => ContagionMetrics.Headline;

    public IReadOnlyList<Period> Periods => [.. _quarters.Keys];

    public static double Of(IReadOnlyCollection<Node> nodes) => nodes.Max(node => node.ContagionIndex) / nodes.Sum(node => node.NetWorth);

    public void Add(Quarter quarter, IReadOnlyList<Institution> firms, Node[] nodes) => _quarters[quarter] = (firms, nodes);

    public IReadOnlyList<SampleFirm> SampleIn(Period period) => [.. _quarters[period].Firms.Select(firm => firm.InSample)];

    public double? ValueIn(Period period) => Of(_quarters[period].Nodes);

    public double? ValueOn(Period period, IReadOnlySet<string> ids)
    {
        var (firms, nodes) = _quarters[period];
        return Of([.. nodes.Where((_, index) => ids.Contains(firms[index].Id))]);
    }
}
