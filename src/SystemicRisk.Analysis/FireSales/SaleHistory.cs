using SystemicRisk.Analysis.Banking;
using SystemicRisk.Measures.FireSales;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FireSales;

/// <summary>One period's fire sale: who sold, under which assumptions, and what came of it.</summary>
internal sealed record Sale(Period Period, IReadOnlyList<Seller> Sellers, FireSaleModel Model, FireSaleOutcome Outcome);

/// <summary>Runs one variant of either fire-sale measure over all its periods.</summary>
/// <param name="context">The run.</param>
/// <param name="measure">The measure's name, which is also its section of the settings.</param>
/// <param name="settings">That section.</param>
/// <param name="classes">The asset classes, in the order of the firms' holdings.</param>
/// <param name="parameters">The variant.</param>
/// <param name="detail">How much to write. All but the briefest also answer the scenarios.</param>
internal sealed class SaleHistory(RunContext context, string measure, SaleSettings settings, IReadOnlyList<AssetClass> classes, SaleParameters parameters, Detail detail)
{
    /// <summary>Price impacts are stated for a sale of $10 billion.</summary>
    public const double StatedSale = 10_000;

    private readonly WhatIf _whatIf = new(measure, settings, classes);

    /// <summary>The firms that are in every sample, where the variant asks for that.</summary>
    public IReadOnlyList<Marketplace> Panel(IReadOnlyList<Marketplace> markets)
    {
        if (!parameters.IsBalanced)
        {
            return markets;
        }

        var everPresent = markets.SelectMany(market => market.Sellers).CountBy(seller => seller.Id).Where(count => count.Value == markets.Count).Select(count => count.Key).ToHashSet();
        return everPresent.Count > 0
            ? [.. markets.Select(market => market with { Sellers = [.. market.Sellers.Where(seller => everPresent.Contains(seller.Id))] })]
            : throw new VariantSkippedException($"No firm is in the sample of every period from {markets[0].Period} to {markets[^1].Period}.");
    }

    /// <summary>Returns the periods that have a figure.</summary>
    public IReadOnlyList<Sale> Write(IReadOnlyList<Marketplace> markets, OutsideWealth wealth, ResultWriter results)
    {
        double? equityShock = parameters.ShocksEquity ? EquityShock(markets) : null;
        List<Sale> sales = [.. markets.Select(market => Run(market, wealth, equityShock, results)).OfType<Sale>()];
        if (sales.Count == 0)
        {
            throw results.Skip($"Supply the inputs for {markets[^1].Period}.");
        }

        var latest = sales[^1].Period.Quarter == context.Quarter ? sales[^1] : null;
        new SaleRows(settings, classes, detail, results).Write(sales, latest);
        Sale? Among(Period period, IReadOnlySet<string> ids) =>
            Run(markets.First(market => market.Period == period).Among(ids), wealth, equityShock, ResultWriter.Discarding());
        new SaleFigure(sales, Among).Write(wholeHistory: detail != Detail.Brief, results);
        if (equityShock is { } shock)
        {
            sales.ForEach(sale => results.Add(sale.Period, SaleMetrics.EquityShock, shock));
        }

        if (detail != Detail.Brief)
        {
            _whatIf.Write(latest, context, results);
        }

        return sales;
    }

    /// <summary>Null, with a notice, where the period has no figure.</summary>
    private Sale? Run(Marketplace market, OutsideWealth wealth, double? equityShock, ResultWriter notices)
    {
        if (market.Equity <= 0)
        {
            notices.Undefined("The firms have no equity at all, so there is no figure.", market.Period);
            return null;
        }

        if (wealth.In(market, notices) is not { } outside)
        {
            return null;
        }

        var model = Model(market, outside, wealth.AtAnchor, equityShock);
        return new Sale(market.Period, market.Sellers, model, FireSale.Run([.. market.Sellers.Select(seller => seller.Bank)], model));
    }

    /// <summary>g of Appendix A.1. Leverage is capped here too, or one dealer without haircuts would make it infinite.</summary>
    private double EquityShock(IReadOnlyList<Marketplace> markets) =>
        settings.Shock * markets.SelectMany(market => market.Sellers).Average(seller => 1 + Math.Min(seller.Bank.Leverage, settings.LeverageCap));

    private FireSaleModel Model(Marketplace market, double outsideWealth, double anchorWealth, double? equityShock)
    {
        double perMillion = settings.PriceImpact / StatedSale * anchorWealth / outsideWealth;
        double[] impacts = [.. market.Illiquidity.Select(illiquidity => illiquidity * perMillion)];
        return new FireSaleModel
        {
            Shocks = [.. market.Shocks.Select(multiple => multiple * settings.Shock)],
            BankShockScales = equityShock is { } share ? [.. market.Sellers.Select(seller => share * Math.Max(0, seller.Bank.Equity) / (settings.Shock * seller.Bank.Assets))] : null,
            PriceImpacts = impacts,
            OutsideWealth = outsideWealth,
            LeverageCap = settings.LeverageCap,
            Liquidation = parameters.Liquidation(market, impacts),
            Rounds = parameters.Rounds ?? settings.MostRounds,
        };
    }
}
