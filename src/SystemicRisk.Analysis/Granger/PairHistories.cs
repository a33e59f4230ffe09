using SystemicRisk.Measures.Granger;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Granger;

/// <summary>F, the first lag's coefficient and its t in every month, for the pairs that the settings name (Hughes and Malone, section 6).</summary>
internal sealed class PairHistories
{
    private readonly NetworkSample _sample;
    private readonly ResultWriter _writer;
    private readonly WindowRegressions _regressions;
    private readonly SortedSet<(int First, int Second)> _pairs = [];

    /// <exception cref="SettingsException">A pair names a firm that has no EDFs, or one firm twice.</exception>
    public PairHistories(NetworkSample sample, ResultWriter writer)
    {
        (_sample, _writer, _regressions) = (sample, writer, new WindowRegressions(sample.Networks.Design, capacity: 2));
        foreach (var (index, pair) in sample.Settings.Pairs.Index())
        {
            if ((Find(pair.From, $"granger.pairs[{index}].from"), Find(pair.To, $"granger.pairs[{index}].to")) is not ({ } from, { } to))
            {
                writer.Undefined($"{Prose.List([pair.From, pair.To])} do not both have a distance to default, so the pair has no history.");
                continue;
            }

            if (from == to)
            {
                throw new SettingsException($"granger.pairs[{index}]", $"names {Spelling.Clip(from.Firm.Name)} twice.");
            }

            if (Enumerable.Range(0, sample.Firms.Count).Where(firm => sample.Firms[firm] == from || sample.Firms[firm] == to).ToList() is [int first, int second])
            {
                _pairs.Add((first, second));
                if (!sample.Networks.Months.Any(month => AreIn(sample.Networks.Members(month), first, second)))
                {
                    writer.Undefined($"{Prose.List([from.Firm.Name, to.Firm.Name])} are never in the network together, so the pair has no history.");
                }
            }
        }
    }

    /// <summary>Names a link for the report, and returns its entity.</summary>
    public static string Name(ResultWriter writer, MonthlyFirm source, MonthlyFirm target)
    {
        string link = Entities.Link(source.Id, target.Id);
        writer.Name(link, $"{source.Firm.Name} to {target.Firm.Name}");
        writer.Firm(source.Id, source.Firm);
        writer.Firm(target.Id, target.Firm);
        return link;
    }

    public void Write(MonthNetwork network)
    {
        foreach (var (first, second) in _pairs.Where(pair => AreIn(network.Members, pair.First, pair.Second)))
        {
            _regressions.Clear();
            _regressions.Add(_sample.Series[first].Window(network.Month.Index, _regressions.Design.Months));
            _regressions.Add(_sample.Series[second].Window(network.Month.Index, _regressions.Design.Months));
            Write(network.Month, _sample.Firms[first], _sample.Firms[second], _regressions.Test(0, 1));
            Write(network.Month, _sample.Firms[second], _sample.Firms[first], _regressions.Test(1, 0));
        }
    }

    private static bool AreIn(int[] members, int first, int second) => Array.BinarySearch(members, first) >= 0 && Array.BinarySearch(members, second) >= 0;

    /// <summary>Null for a firm that is not listed, in the network of distances: the pair may be meant for the EDFs.</summary>
    private MonthlyFirm? Find(string id, string setting)
    {
        var all = _sample.Choice.OnDistances ? _sample.Firms : MonthlyFirm.All(_sample.Context);
        var known = _sample.Context.Data.Firms.Find(id);
        var found = all.FirstOrDefault(firm => firm.Id == id) ?? all.FirstOrDefault(firm => firm.Firm == known);
        return found is not null || _sample.Choice.OnDistances
            ? found
            : throw new SettingsException(setting, Spelling.Unknown("firm with EDFs", id, all.Select(firm => firm.Id)));
    }

    private void Write(Month month, MonthlyFirm source, MonthlyFirm target, PairTest? found)
    {
        if (found is not { } test)
        {
            _writer.Undefined("A named pair has no test in a month in which its regressors are collinear or the fit is perfect.", month);
            return;
        }

        string link = Name(_writer, source, target);
        _writer.Add(month, link, GrangerMetrics.PairF, test.F);
        _writer.Add(month, link, GrangerMetrics.PairCoefficient, test.Coefficient);
        _writer.Add(month, link, GrangerMetrics.PairT, test.T);
    }
}
