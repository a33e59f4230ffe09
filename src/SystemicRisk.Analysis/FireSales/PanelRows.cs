using SystemicRisk.Measures.Econometrics;
using SystemicRisk.Measures.FireSales;

namespace SystemicRisk.Analysis.FireSales;

/// <summary>What Duarte and Eisenbach (2015) say of the whole history: Tables 1 and 2, and footnote 22. The summaries stand in the last period.</summary>
internal sealed class PanelRows(IReadOnlyList<Sale> sales, IReadOnlyList<AssetClass> classes, double leverageCap, ResultWriter results)
{
    private const int FewestPeriodsToCorrelate = 3;

    public void Write()
    {
        WriteFeedback();
        WriteSummary(Entities.System, SaleMetrics.TotalAssetsOverPanel, bank => bank.Assets, outcome => outcome.Assets);
        WriteSummary(Entities.System, SaleMetrics.LeverageOverPanel, bank => Math.Min(bank.Leverage, leverageCap), outcome => outcome.Leverage);
        foreach (var (k, assetClass) in classes.Index())
        {
            WriteSummary(assetClass.Entity, SaleMetrics.PortfolioShareOverPanel, bank => bank.Holdings[k] / bank.Assets, outcome => outcome.AssetClasses[k].PortfolioShare);
        }
    }

    private void WriteFeedback()
    {
        double[] radii = [.. sales.Select(sale => Feedback.SpectralRadius([.. sale.Sellers.Select(seller => seller.Bank)], sale.Model))];
        foreach (var (sale, radius) in sales.Zip(radii))
        {
            results.Add(sale.Period, SaleMetrics.SpectralRadius, radius);
        }

        double[] vulnerabilities = [.. sales.Select(sale => sale.Outcome.AggregateVulnerability)];
        if (sales.Count >= FewestPeriodsToCorrelate && Moments.Correlation(radii, vulnerabilities) is { } correlation)
        {
            results.Add(sales[^1].Period, SaleMetrics.SpectralCorrelation, correlation);
        }
    }

    private void WriteSummary(string entity, PanelSummary metrics, Func<Bank, double> ofFirm, Func<FireSaleOutcome, double> ofSystem)
    {
        var period = sales[^1].Period;
        results.Add(period, entity, metrics.SystemMean, sales.Average(sale => ofSystem(sale.Outcome)));
        metrics.Firms.Write(period, entity, [.. sales.SelectMany(sale => sale.Sellers).Select(seller => ofFirm(seller.Bank))], results);
    }
}
