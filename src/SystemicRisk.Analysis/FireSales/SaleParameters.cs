using SystemicRisk.Measures.FireSales;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FireSales;

/// <summary>Whose wealth absorbs the sales: Duarte and Eisenbach (2015), Appendix A.3.</summary>
internal enum Buyers
{
    FinancialSector,
    WholeEconomy,
    Constant,
}

/// <summary>Chooses how firms sell, given the period and its price impacts.</summary>
internal delegate ILiquidationRule Liquidation(Marketplace market, IReadOnlyList<double> priceImpacts);

/// <summary>The ways in which a variant of either fire-sale measure can differ from its benchmark.</summary>
internal abstract record SaleParameters
{
    public static Liquidation LiquidFirst { get; } = (market, _) => new WaterfallLiquidation(market.SaleOrder);

    public static Liquidation LiquidLast { get; } = (market, _) => new WaterfallLiquidation([.. market.SaleOrder.Select(rank => -rank)]);

    public Buyers Buyers { get; init; }

    /// <summary>Null to go on until the rounds add nothing.</summary>
    public int? Rounds { get; init; } = 1;

    public Liquidation Liquidation { get; init; } = (_, _) => ProportionalLiquidation.Instance;

    /// <summary>Whether every firm loses the same share of its equity, and not of its assets: Appendix A.1.</summary>
    public bool ShocksEquity { get; init; }

    /// <summary>Whether only the firms that are in every period's sample count: Appendix A.4.</summary>
    public bool IsBalanced { get; init; }

    /// <summary>The firms' balance sheets, and the source of the buyers' wealth.</summary>
    public Need[] Needs(Need firms) => Buyers switch
    {
        Buyers.FinancialSector => [firms, InputKind.FinancialAccounts],
        Buyers.WholeEconomy => [firms, new Need(InputKind.Series, InputKind.FinancialAccounts)],
        _ => [firms],
    };

    /// <summary>What it reads of the buyers' wealth.</summary>
    public Uses UsesOfWealth(SaleSettings settings) => Uses.Inputs(InputKind.FinancialAccounts) + Uses.Series(Buyers == Buyers.WholeEconomy ? settings.GdpSeries.Keys : []);
}
