using SystemicRisk.Measures.Granger;

namespace SystemicRisk.Analysis.Granger;

/// <summary>What only the report's last month gets: Table 1's quantiles, centralities, the large firms' strongest links, and the map.</summary>
internal sealed class ReportMonthRows
{
    private readonly MonthNetwork _month;
    private readonly double[] _betweenness;
    private readonly double[]? _eigenvector;
    private readonly int[] _large;
    private readonly Dictionary<(int Source, int Target), PairTest> _tests = [];
    private readonly List<(int Source, int Target, Metric Metric, int Value)> _marks = [];

    /// <summary>Takes what it needs from the network, which is reused afterwards.</summary>
    public ReportMonthRows(GrangerSettings settings, MonthNetwork month, GrangerNetwork network)
    {
        _month = month;
        _betweenness = Centrality.Betweenness(network.Links);
        _eigenvector = Centrality.Eigenvector(network.Links);

        // NaN sorts lowest, so firms without book assets come last, by their Out.
        double[] assets = month.Values(firm => firm.Assets);
        var all = Enumerable.Range(0, network.Firms);
        _large = [.. all.OrderByDescending(firm => assets[firm]).ThenByDescending(firm => month.Links.Out[firm]).Take(settings.LargeFirms)];

        IEnumerable<(int Source, int Target, PairTest Test)> Strongest(IEnumerable<(int Source, int Target)> links, Func<PairTest, double> strength, int most) => links
            .Select(link => (link.Source, link.Target, Test: network.Regressions.Test(link.Source, link.Target)!.Value))
            .OrderByDescending(link => strength(link.Test))
            .Take(most);

        void Rank(Metric metric, IEnumerable<(int Source, int Target)> pairs)
        {
            foreach (var (index, link) in Strongest(pairs.Where(pair => network.Links[pair.Source, pair.Target]), test => test.F, settings.LinksPerFirm).Index())
            {
                Mark(link, metric, index + 1);
            }
        }

        foreach (int firm in _large)
        {
            Rank(GrangerMetrics.DownstreamRank, all.Select(other => (firm, other)));
            Rank(GrangerMetrics.UpstreamRank, all.Select(other => (other, firm)));
        }

        var signed = from source in _large from target in _large where network.Forcing[source, target] || network.Damping[source, target] select (source, target);
        foreach (var link in Strongest(signed, test => Math.Abs(test.T), settings.MapLinks))
        {
            Mark(link, GrangerMetrics.MapSign, Math.Sign(link.Test.T));
        }
    }

    public void Write(ResultWriter writer)
    {
        double[] edf = _month.Values(firm => firm.Edf), assets = _month.Values(firm => firm.Assets);
        WriteFirms(writer, GrangerMetrics.Edf, edf);
        WriteFirms(writer, GrangerMetrics.TotalAssets, assets);
        WriteFirms(writer, GrangerMetrics.OutQuantile, CrossSections.Quantiles(_month.Links.Out));
        WriteFirms(writer, GrangerMetrics.EdfQuantile, CrossSections.Quantiles(edf));
        WriteFirms(writer, GrangerMetrics.SizeQuantile, CrossSections.Quantiles(assets));
        WriteFirms(writer, GrangerMetrics.Betweenness, _betweenness);
        WriteFirms(writer, GrangerMetrics.EigenvectorCentrality, _eigenvector ?? []);
        if (_eigenvector is null)
        {
            writer.Undefined("Eigenvector centrality is undefined, because no one group of firms with links in a cycle leads the network.", _month.Month);
        }

        foreach (var (index, firm) in _large.Index())
        {
            writer.Add(_month.Month, _month.Firms[firm].Id, GrangerMetrics.MapRank, index + 1);
        }

        foreach (var ((source, target), test) in _tests)
        {
            string link = PairHistories.Name(writer, _month.Firms[source], _month.Firms[target]);
            writer.Add(_month.Month, link, GrangerMetrics.FStatistic, test.F);
            writer.Add(_month.Month, link, GrangerMetrics.Coefficient, test.Coefficient);
            writer.Add(_month.Month, link, GrangerMetrics.TStatistic, test.T);
        }

        foreach (var (source, target, metric, value) in _marks)
        {
            writer.Add(_month.Month, Entities.Link(_month.Firms[source].Id, _month.Firms[target].Id), metric, value);
        }
    }

    private void Mark((int Source, int Target, PairTest Test) link, Metric metric, int value)
    {
        _tests[(link.Source, link.Target)] = link.Test;
        _marks.Add((link.Source, link.Target, metric, value));
    }

    private void WriteFirms(ResultWriter writer, Metric metric, double[] values)
    {
        foreach (var (firm, value) in values.Index().Where(entry => !double.IsNaN(entry.Item)))
        {
            writer.Add(_month.Month, _month.Firms[firm].Id, metric, value);
        }
    }
}
