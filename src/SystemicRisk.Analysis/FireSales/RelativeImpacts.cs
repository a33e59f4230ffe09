using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FireSales;

/// <summary>Figure 27b of Duarte and Eisenbach (2015): each class's price impact over that of corporate bonds, from haircuts and from outside estimates.</summary>
internal static class RelativeImpacts
{
    /// <param name="sales">In order. The rows stand in the last one's period.</param>
    /// <param name="classes">The asset classes.</param>
    /// <param name="bonds">The place of corporate bonds among them.</param>
    /// <param name="dailySales">The setting of that name.</param>
    /// <param name="results">Takes the rows.</param>
    /// <exception cref="SettingsException">The estimates name an unknown class, are not positive, or lack corporate bonds.</exception>
    public static void Write(IReadOnlyList<Sale> sales, IReadOnlyList<AssetClass> classes, int bonds, IReadOnlyDictionary<string, double> dailySales, ResultWriter results)
    {
        Check(dailySales, [.. classes.Select(assetClass => assetClass.Name)], classes[bonds].Name);
        var impacts = sales.Select(sale => sale.Model.PriceImpacts).Where(impact => impact[bonds] > 0).ToList();
        foreach (var (k, assetClass) in classes.Index())
        {
            if (impacts.Count > 0)
            {
                results.Add(sales[^1].Period, assetClass.Entity, RepoSaleMetrics.RelativePriceImpact, impacts.Average(impact => impact[k] / impact[bonds]));
            }

            if (dailySales.TryGetValue(assetClass.Name, out double absorbed))
            {
                results.Add(sales[^1].Period, assetClass.Entity, RepoSaleMetrics.EstimatedRelativePriceImpact, dailySales[classes[bonds].Name] / absorbed);
            }
        }
    }

    private static void Check(IReadOnlyDictionary<string, double> dailySales, string[] names, string bonds)
    {
        const string Setting = "repo-fire-sale.daily_sales";
        foreach (var (name, amount) in dailySales)
        {
            if (!names.Contains(name))
            {
                throw new SettingsException(Setting, Spelling.Unknown("asset class", name, names));
            }

            if (amount <= 0)
            {
                throw new SettingsException($"{Setting}.{name}", $"{amount} is impossible; it must be above 0.");
            }
        }

        if (dailySales.Count > 0 && !dailySales.ContainsKey(bonds))
        {
            throw new SettingsException(Setting, $"needs {bonds}, which the others are set against.");
        }
    }
}
