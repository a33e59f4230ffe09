using MathNet.Numerics.Statistics;
using SystemicRisk.Analysis.Banking;
using SystemicRisk.Measures;
using SystemicRisk.Measures.Econometrics;
using SystemicRisk.Measures.FireSales;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FireSales;

/// <summary>Turns fire sales into rows. Equations, figures and tables are those of Duarte and Eisenbach (2015).</summary>
internal sealed class SaleRows(SaleSettings settings, IReadOnlyList<AssetClass> classes, Detail detail, ResultWriter results)
{
    /// <summary>AV and the factors of (2).</summary>
    public static void WriteFactors(Period period, string entity, FireSaleOutcome outcome, ResultWriter results)
    {
        results.Add(period, entity, SaleMetrics.AggregateVulnerability, outcome.AggregateVulnerability);
        results.Add(period, entity, SaleMetrics.RelativeSize, outcome.RelativeSize);
        results.Add(period, entity, SaleMetrics.LeverageFactor, outcome.LeverageFactor);
        results.Add(period, entity, SaleMetrics.IlliquidityConcentration, outcome.IlliquidityConcentration);
        results.Add(period, entity, SaleMetrics.TotalAssets, outcome.Assets);
        results.Add(period, entity, SaleMetrics.Equity, outcome.Equity);
        results.Add(period, entity, SaleMetrics.Leverage, outcome.Leverage);
        results.Add(period, entity, SaleMetrics.DirectLosses, outcome.DirectLosses);
        results.Add(period, entity, SaleMetrics.DirectLossShare, outcome.DirectLosses / outcome.Equity);
        results.Add(period, entity, SaleMetrics.SpilloverLosses, outcome.AggregateVulnerability * outcome.Equity);
    }

    /// <summary>The change in AV, split exactly among its factors.</summary>
    public static (double Size, double Leverage, double Illiquidity) Split(FireSaleOutcome before, FireSaleOutcome after)
    {
        static (double, double, double) Factors(FireSaleOutcome outcome) => (outcome.RelativeSize, outcome.LeverageFactor, outcome.IlliquidityConcentration);
        return ProductChange.Split(Factors(before), Factors(after));
    }

    public static void WriteChange(Period period, string entity, FireSaleOutcome before, FireSaleOutcome after, ResultWriter results)
    {
        var (size, leverage, illiquidity) = Split(before, after);
        results.Add(period, entity, SaleMetrics.Change, after.AggregateVulnerability - before.AggregateVulnerability);
        results.Add(period, entity, SaleMetrics.ChangeFromSize, size);
        results.Add(period, entity, SaleMetrics.ChangeFromLeverage, leverage);
        results.Add(period, entity, SaleMetrics.ChangeFromIlliquidity, illiquidity);
    }

    /// <param name=SaleMetrics.Sales>In order.</param>
    /// <param name="latest">The last one of the report quarter, if it has any.</param>
    public void Write(IReadOnlyList<Sale> sales, Sale? latest)
    {
        var byMonth = sales.ToDictionary(sale => sale.Period.Month);
        foreach (var sale in sales)
        {
            bool isLatest = ReferenceEquals(sale, latest);
            WriteFactors(sale.Period, Entities.System, sale.Outcome, results);
            results.Add(sale.Period, SaleMetrics.Firms, sale.Sellers.Count);
            WriteRounds(sale);
            if (byMonth.TryGetValue(sale.Period.Month - 3, out var before))
            {
                WriteChange(sale.Period, Entities.System, before.Outcome, sale.Outcome, results);
            }

            if (detail != Detail.Brief || isLatest)
            {
                WriteClasses(sale, isLatest);
            }

            if (detail != Detail.Brief)
            {
                WriteSizeGroups(sale);
                WriteCorrelations(sale);
            }

            if (detail == Detail.History || isLatest)
            {
                WriteFirms(sale, isLatest);
            }

            if (detail != Detail.Brief && isLatest)
            {
                WriteDistributions(sale);
            }
        }

        if (detail != Detail.Brief)
        {
            new PanelRows(sales, classes, settings.LeverageCap, results).Write();
        }

        foreach (var assetClass in classes)
        {
            results.Name(assetClass.Entity, assetClass.Title);
        }
    }

    private void WriteRounds(Sale sale)
    {
        var (period, _, model, outcome) = sale;
        int soldOut = outcome.Banks.Count(bank => bank.SoldOut);
        results.Add(period, SaleMetrics.FirmsSoldOut, soldOut);
        if (soldOut > 0)
        {
            results.Assume("Some firms cannot meet their target by any sale, and sell all that they hold.", period);
        }

        if (outcome.AssetClasses.Any(assetClass => assetClass.PriceFall > 1))
        {
            results.Warn("Linear price impacts take some prices below zero, so the figure is beyond what the model can describe.", period);
        }

        if (model.Rounds == 1)
        {
            return;
        }

        results.Add(period, SaleMetrics.Rounds, outcome.Rounds.Count);
        foreach (var (metric, spillover) in SaleMetrics.ByRound.Zip(outcome.Rounds))
        {
            results.Add(period, metric, spillover);
        }

        if (model.Rounds == settings.MostRounds)
        {
            results.Add(period, SaleMetrics.Converged, outcome.Converged ? 1 : 0);
            if (!outcome.Converged)
            {
                results.Warn($"The fire sale has not converged after {model.Rounds} rounds. The figure is the sum of those rounds, and so too low.", period);
            }
        }
    }

    /// <summary>Equation (4), and Figures 2, 7, 13 and 17.</summary>
    private void WriteClasses(Sale sale, bool isLatest)
    {
        foreach (var (k, part) in sale.Outcome.AssetClasses.Index())
        {
            void Add(Metric metric, double value) => results.Add(sale.Period, classes[k].Entity, metric, value);
            Add(SaleMetrics.PortfolioShare, part.PortfolioShare);
            Add(SaleMetrics.Systemicness, part.Systemicness);
            if (isLatest)
            {
                Add(SaleMetrics.Shock, sale.Model.Shocks[k]);
                Add(SaleMetrics.PriceImpact, sale.Model.PriceImpacts[k] * SaleHistory.StatedSale);
                Add(SaleMetrics.Sales, part.Sales);
                Add(SaleMetrics.PriceFall, part.PriceFall);
                Add(SaleMetrics.Spillover, part.Spillover);
            }
        }
    }

    /// <summary>Equation (3), and Figure 16.</summary>
    private void WriteFirms(Sale sale, bool isLatest)
    {
        foreach (var (seller, part) in sale.Sellers.Zip(sale.Outcome.Banks))
        {
            void Add(Metric metric, double value) => results.Add(sale.Period, seller.Id, metric, value);
            results.Firm(seller.Id, seller.Name, seller.Key);
            Add(SaleMetrics.Systemicness, part.Systemicness);
            if (detail == Detail.Brief)
            {
                continue;
            }

            Add(SaleMetrics.Size, part.Size);
            Add(SaleMetrics.RelativeLeverage, part.RelativeLeverage);
            Add(SaleMetrics.IlliquidityLinkage, part.IlliquidityLinkage);
            Add(SaleMetrics.Exposure, part.Exposure);
            if (seller.Bank.Equity > 0)
            {
                Add(SaleMetrics.Vulnerability, part.SpilloverLoss / seller.Bank.Equity);
            }
            else
            {
                results.Undefined("A firm without equity has no vulnerability of its own.", sale.Period);
            }

            if (isLatest)
            {
                Add(SaleMetrics.TotalAssets, seller.Bank.Assets);
                Add(SaleMetrics.Equity, seller.Bank.Equity);
                Add(SaleMetrics.Leverage, Leverage(seller));
                Add(SaleMetrics.DirectLosses, part.DirectLoss);
                Add(SaleMetrics.SpilloverLosses, part.SpilloverLoss);
                Add(SaleMetrics.Sales, part.Sales);
            }
        }
    }

    /// <summary>Figures 6 and 15.</summary>
    private void WriteSizeGroups(Sale sale)
    {
        var banks = sale.Outcome.Banks;
        foreach (var (start, end) in settings.SizeGroups.Prepend(0).Zip(settings.SizeGroups.Append(int.MaxValue)).Where(group => group.First < banks.Count))
        {
            bool isLast = end == int.MaxValue;
            string entity = isLast ? $"size:{start + 1}-up" : $"size:{start + 1}-{end}";
            double systemicness = banks.Take(start..end).Sum(bank => bank.Systemicness);
            results.Name(entity, isLast ? $"Ranks {start + 1} and below" : start == 0 ? $"Largest {end}" : $"Ranks {start + 1} to {end}");
            results.Add(sale.Period, entity, SaleMetrics.ShareOfVulnerability, systemicness / sale.Outcome.AggregateVulnerability);
        }
    }

    /// <summary>Figures 8 and 19.</summary>
    private void WriteCorrelations(Sale sale)
    {
        double[] Ranks(Func<BankOutcome, double> value) => sale.Outcome.Banks.Select(value).Ranks();
        double[] size = Ranks(bank => bank.Size), leverage = Ranks(bank => bank.RelativeLeverage), linkage = Ranks(bank => bank.IlliquidityLinkage);
        (Metric Metric, double[] X, double[] Y)[] pairs =
        [
            (SaleMetrics.CorrelationSizeLeverage, size, leverage),
            (SaleMetrics.CorrelationSizeLinkage, size, linkage),
            (SaleMetrics.CorrelationLeverageLinkage, leverage, linkage),
        ];
        foreach (var (metric, x, y) in pairs)
        {
            if (x.Length >= 3 && Moments.Correlation(x, y) is { } correlation)
            {
                results.Add(sale.Period, metric, correlation);
            }
            else
            {
                results.Undefined("A rank correlation needs at least three firms that differ.", sale.Period);
            }
        }
    }

    /// <summary>Tables 1 and 2, across the firms of one period.</summary>
    private void WriteDistributions(Sale sale)
    {
        void Add(string entity, Distribution metrics, Func<Seller, double> value) => metrics.Write(sale.Period, entity, [.. sale.Sellers.Select(value)], results);

        Add(Entities.System, SaleMetrics.TotalAssetsAcrossFirms, seller => seller.Bank.Assets);
        Add(Entities.System, SaleMetrics.LeverageAcrossFirms, Leverage);
        foreach (var (k, assetClass) in classes.Index())
        {
            Add(assetClass.Entity, SaleMetrics.PortfolioShareAcrossFirms, seller => seller.Bank.Holdings[k] / seller.Bank.Assets);
        }
    }

    private double Leverage(Seller seller) => Math.Min(seller.Bank.Leverage, settings.LeverageCap);
}
