using SystemicRisk.Measures.Granger;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Granger;

/// <summary>The system's degrees, weighted averages and rank correlations (Hughes and Malone, section 3).</summary>
internal sealed class SystemRows(NetworkSample sample, ResultWriter writer)
{
    private readonly CapitalSource[] _capital =
    [
        CapitalSource.Choose(sample, "market", GrangerMetrics.MarketCapital, firm => firm.MarketCapital),
        CapitalSource.Choose(sample, "book", GrangerMetrics.BookCapital, firm => firm.BookCapital),
    ];

    public void Write(MonthNetwork network)
    {
        var month = network.Month;
        writer.Add(month, GrangerMetrics.Firms, network.Firms.Length);
        writer.Add(month, GrangerMetrics.Degree, network.Links.Density);
        writer.Add(month, GrangerMetrics.ForcingDegree, network.Forcing.Density);
        writer.Add(month, GrangerMetrics.DampingDegree, network.Damping.Density);
        writer.Add(month, GrangerMetrics.NetForcing, network.Forcing.Density - network.Damping.Density);
        writer.Add(month, GrangerMetrics.CriticalF, network.CriticalF);
        writer.Add(month, GrangerMetrics.CriticalT, network.CriticalT);
        writer.Add(month, GrangerMetrics.UntestedPairs, network.UntestedPairs);
        if (network.DegreeByChance is { } byChance)
        {
            writer.Add(month, GrangerMetrics.DegreeByChance, byChance);
        }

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

        WriteCorrelation(network, GrangerMetrics.EdfOutSpearman, values[Variable.Edf], network.Links.Out);
        WriteCorrelation(network, GrangerMetrics.SizeOutSpearman, assets, network.Links.Out);
        WriteCorrelation(network, GrangerMetrics.LeverageVolatilitySpearman, values[Variable.Leverage], values[Variable.Volatility]);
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
            writer.Add(network.Month, variable.Averages.BySize, bySize);
        }

        double byOut = CrossSections.WeightedMean(values, network.Links.Out), byForcing = CrossSections.WeightedMean(values, network.Forcing.Out);
        double byNearness = CrossSections.WeightedMean(values, nearness);
        AddLinkWeighted(network, variable.Averages.ByOut, byOut);
        AddLinkWeighted(network, variable.Averages.ByOutPlus, byForcing);
        AddLinkWeighted(network, variable.Averages.ByCloseness, byNearness);
        AddLinkWeighted(network, variable.Averages.ByInfluence, (byOut + byForcing + byNearness) / 3);
    }

    private void WriteCapital(MonthNetwork network, CapitalSource source)
    {
        double[] ratios = network.Values(source.Of);
        if (!ratios.Any(double.IsFinite))
        {
            return;
        }

        AddLinkWeighted(network, source.Metric, CrossSections.WeightedMean(ratios, network.Forcing.Out));
        if (source.UsesDefaultPoint)
        {
            writer.Note(NoticeKind.Assumption, NoticeTopic.CapitalRatio, $"The default point stands in for total liabilities in the {source.Basis} {NoticeTopics.CapitalRatio}, which overstates it.", network.Month);
        }

        if (ratios.Any(double.IsNaN))
        {
            writer.Note(NoticeKind.DataQuality, NoticeTopic.CapitalRatio, $"Firms without a {source.Basis} {NoticeTopics.CapitalRatio} in the month are left out of its average.", network.Month);
        }
    }

    private void AddLinkWeighted(MonthNetwork network, Metric metric, double value) =>
        AddOrExplain(network, metric, value, "Without a link, or without a forcing link, the averages weighted by those links and by influence have no weights.");

    private void WriteCorrelation(MonthNetwork network, Metric metric, double[] x, double[] y)
    {
        if (x.Any(double.IsFinite) && y.Any(double.IsFinite))
        {
            AddOrExplain(network, metric, CrossSections.Spearman(x, y), "A rank correlation is undefined where all firms have the same value.");
        }
    }

    private void AddOrExplain(MonthNetwork network, Metric metric, double value, string cause)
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
    private sealed record CapitalSource(string Basis, Metric Metric, bool UsesDefaultPoint, Func<MonthlyFirm, MonthlySeries> Of)
    {
        public static CapitalSource Choose(NetworkSample sample, string basis, Metric metric, Func<MonthlyFirm, CapitalRatio> ratio)
        {
            long Known(Func<MonthlyFirm, MonthlySeries> series) => sample.Firms.Sum(firm => (long)series(firm).Values.Count(double.IsFinite));
            var exact = new CapitalSource(basis, metric, UsesDefaultPoint: false, firm => ratio(firm).FromLiabilities);
            var rough = new CapitalSource(basis, metric, UsesDefaultPoint: true, firm => ratio(firm).FromDefaultPoint);

            // Balance sheets may start a few months after the EDFs, and that is no reason to give them up.
            return Known(exact.Of) >= 0.9 * Known(rough.Of) ? exact : rough;
        }
    }
}
