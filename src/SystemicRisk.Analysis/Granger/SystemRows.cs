using SystemicRisk.Measures.Granger;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Granger;

/// <summary>The system's degrees, weighted averages and rank correlations (Hughes and Malone, section 3).</summary>
internal sealed class SystemRows(NetworkSample sample, ResultWriter writer)
{
    private readonly CapitalSource[] _capital =
    [
        CapitalSource.Choose(sample, "market", firm => firm.MarketCapital),
        CapitalSource.Choose(sample, "book", firm => firm.BookCapital),
    ];

    public void Write(MonthNetwork network)
    {
        var month = network.Month;
        writer.Add(month, "firms", network.Firms.Length);
        writer.Add(month, "dgc", network.Links.Density);
        writer.Add(month, "dgc_forcing", network.Forcing.Density);
        writer.Add(month, "dgc_damping", network.Damping.Density);
        writer.Add(month, "net_forcing", network.Forcing.Density - network.Damping.Density);
        writer.Add(month, "critical_f", network.CriticalF);
        writer.Add(month, "critical_t", network.CriticalT);
        writer.Add(month, "untested_pairs", network.UntestedPairs);
        if (network.UntestedPairs > 0)
        {
            writer.Assume("Pairs with collinear regressors or a perfect fit, as when an EDF sits at its floor, count as unlinked, which lowers the degrees.", month);
        }

        double[] assets = Assets(network), nearness = Array.ConvertAll(network.Closeness, closeness => 1 / closeness);
        var values = Variable.All.ToDictionary(variable => variable, variable => network.Values(variable.Of));
        foreach (var variable in Variable.All.Where(variable => values[variable].Any(double.IsFinite)))
        {
            WriteAverages(network, variable, values[variable], assets, nearness);
        }

        foreach (var source in _capital)
        {
            WriteCapital(network, source);
        }

        WriteCorrelation(network, "edf_out_spearman", values[Variable.Edf], network.Links.Out);
        WriteCorrelation(network, "size_out_spearman", assets, network.Links.Out);
        WriteCorrelation(network, "leverage_volatility_spearman", values[Variable.Leverage], values[Variable.Volatility]);
    }

    private double[] Assets(MonthNetwork network)
    {
        double[] assets = network.Values(firm => firm.Assets);
        int known = assets.Count(double.IsFinite);
        if (known == 0)
        {
            writer.Undefined("No firm has book assets, so nothing is weighted by size. Supply total_assets with the EDFs, or balance sheets.", network.Month);
        }
        else if (known < assets.Length)
        {
            writer.Warn("Averages weighted by size leave out the firms without book assets.", network.Month);
        }

        if (network.Values(firm => firm.ReportedAssets).Count(double.IsFinite) < known)
        {
            writer.Assume("Where the EDFs come without the month's book assets, the latest balance sheet or an earlier month gives them.", network.Month);
        }

        return assets;
    }

    private void WriteAverages(MonthNetwork network, Variable variable, double[] values, double[] assets, double[] nearness)
    {
        if (values.Any(double.IsNaN))
        {
            writer.Warn($"Firms without {variable.Noun} in the month are left out of its averages.", network.Month);
        }

        if (CrossSections.WeightedMean(values, assets) is var bySize && double.IsFinite(bySize))
        {
            writer.Add(network.Month, $"{variable.Metric}_size_weighted", bySize);
        }

        double byOut = CrossSections.WeightedMean(values, network.Links.Out), byForcing = CrossSections.WeightedMean(values, network.Forcing.Out);
        double byNearness = CrossSections.WeightedMean(values, nearness);
        AddLinkWeighted(network, $"{variable.Metric}_out_weighted", byOut);
        AddLinkWeighted(network, $"{variable.Metric}_out_plus_weighted", byForcing);
        AddLinkWeighted(network, $"{variable.Metric}_closeness_weighted", byNearness);
        AddLinkWeighted(network, $"{variable.Metric}_influence_weighted", (byOut + byForcing + byNearness) / 3);
    }

    private void WriteCapital(MonthNetwork network, CapitalSource source)
    {
        double[] ratios = network.Values(source.Of);
        if (!ratios.Any(double.IsFinite))
        {
            return;
        }

        AddLinkWeighted(network, $"{source.Basis}_capital_out_plus_weighted", CrossSections.WeightedMean(ratios, network.Forcing.Out));
        if (source.UsesDefaultPoint)
        {
            writer.Note(NoticeKind.Assumption, NoticeTopic.CapitalRatio, $"The default point stands in for total liabilities in the {source.Basis} {NoticeTopics.CapitalRatio}, which overstates it.", network.Month);
        }

        if (ratios.Any(double.IsNaN))
        {
            writer.Note(NoticeKind.DataQuality, NoticeTopic.CapitalRatio, $"Firms without a {source.Basis} {NoticeTopics.CapitalRatio} in the month are left out of its average.", network.Month);
        }
    }

    private void AddLinkWeighted(MonthNetwork network, string metric, double value) =>
        AddOrExplain(network, metric, value, "Without a link, or without a forcing link, the averages weighted by those links and by influence have no weights.");

    private void WriteCorrelation(MonthNetwork network, string metric, double[] x, double[] y)
    {
        if (x.Any(double.IsFinite) && y.Any(double.IsFinite))
        {
            AddOrExplain(network, metric, CrossSections.Spearman(x, y), "A rank correlation is undefined where all firms have the same value.");
        }
    }

    private void AddOrExplain(MonthNetwork network, string metric, double value, string cause)
    {
        if (double.IsFinite(value))
        {
            writer.Add(network.Month, metric, value);
        }
        else
        {
            writer.Undefined(cause, network.Month);
        }
    }

    /// <summary>The two definitions of a capital ratio differ in level, so a network uses one throughout.</summary>
    private sealed record CapitalSource(string Basis, bool UsesDefaultPoint, Func<MonthlyFirm, MonthlySeries> Of)
    {
        public static CapitalSource Choose(NetworkSample sample, string basis, Func<MonthlyFirm, CapitalRatio> ratio)
        {
            long Known(Func<MonthlyFirm, MonthlySeries> series) => sample.Firms.Sum(firm => (long)series(firm).Values.Count(double.IsFinite));
            CapitalSource exact = new(basis, false, firm => ratio(firm).FromLiabilities), rough = new(basis, true, firm => ratio(firm).FromDefaultPoint);

            // Balance sheets may start a few months after the EDFs, and that is no reason to give them up.
            return Known(exact.Of) >= 0.9 * Known(rough.Of) ? exact : rough;
        }
    }
}
