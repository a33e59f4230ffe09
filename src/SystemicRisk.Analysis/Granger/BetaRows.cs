using SystemicRisk.Measures.Granger;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Granger;

/// <summary>Each firm's elasticity: the rolling slope of its log value on the log of the Out-weighted average (Hughes and Malone, sections 3 and 5.1).</summary>
internal sealed class BetaRows
{
    private readonly NetworkSample _sample;
    private readonly ResultWriter _writer;
    private readonly HashSet<int> _months;
    private readonly MonthlySeries _logAverage = MonthlySeries.Empty;
    private readonly MonthlySeries[] _logs = [];

    /// <summary>Estimates the networks that the block's first windows reach back to.</summary>
    public BetaRows(NetworkSample sample, MonthNetwork[] block, ResultWriter writer)
    {
        (_sample, _writer) = (sample, writer);
        _months = [.. block.Select(network => network.Month.Index).Where(month => sample.HasFirmRows(month) && sample.HasBetaWindow(month))];
        if (_months.Count == 0)
        {
            return;
        }

        var variable = sample.Choice.Variable;
        double Average(int month, NetworkDegrees links) =>
            CrossSections.WeightedMean(Array.ConvertAll(sample.Networks.Members(month), firm => variable.Of(sample.Firms[firm])[month]), links.Out);

        int first = _months.Min() - sample.Settings.BetaMonths + 1;
        int[] before = [.. Enumerable.Range(first, Math.Max(0, block[0].Month.Index - first))];
        var known = before.Zip(sample.Networks.Estimate(before, (month, network) => Average(month, NetworkDegrees.Of(network.Links))))
            .Concat(block.Select(network => (network.Month.Index, Average(network.Month.Index, network.Links))))
            .ToDictionary();
        _logAverage = new MonthlySeries(first, [.. Enumerable.Range(first, _months.Max() - first + 1).Select(month => known.GetValueOrDefault(month, double.NaN))]).Log();
        _logs = [.. sample.Firms.Select(firm => variable.Of(firm).Log())];
    }

    public void Write(MonthNetwork network)
    {
        int month = network.Month.Index, window = _sample.Settings.BetaMonths;
        if (!_months.Contains(month))
        {
            string needs = $"Betas need networks in {window} consecutive months, and so {window + _sample.Networks.Design.Months - 1} months of data.";
            _writer.Note(NoticeKind.Undefined, NoticeTopic.ShortHistory, needs, network.Month);
            return;
        }

        if (Slopes.On(_logAverage.Window(month, window)) is not { } slopes)
        {
            _writer.Undefined("Betas need an Out-weighted average that moves, and a month without a link has none.", network.Month);
            return;
        }

        foreach (int firm in network.Members)
        {
            if (month - _logs[firm].First + 1 >= window && slopes.Of(_logs[firm].Window(month, window)) is var beta && double.IsFinite(beta))
            {
                _writer.Add(network.Month, _sample.Firms[firm].Id, GrangerMetrics.Beta, beta);
            }
            else
            {
                _writer.Undefined($"A firm without a positive value in each of the last {window} months has no beta.", network.Month);
            }
        }
    }
}
