using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FireSales;

/// <summary>Where the banks of a fire sale come from: FR Y-9C filings, a holdings file, or the FDIC's financials.</summary>
internal interface IBankSource
{
    BankAssetClasses Classes { get; }

    /// <summary>In order.</summary>
    IReadOnlyList<FilerQuarter> Quarters { get; }

    bool IsFromFilings { get; }

    /// <summary>
    /// Filings and holdings have different classes and cover different firms, so they are never mixed or spliced. Holdings are taken
    /// unless the filings reach a later quarter.
    /// </summary>
    static IBankSource Choose(RunContext context, ResultWriter results)
    {
        Quarter? lastFiling = context.Data.Y9c.Keys.Max(quarter => (Quarter?)quarter), lastHoldings = context.Data.Holdings.Keys.Max(quarter => (Quarter?)quarter);
        bool takesFilings = lastHoldings is null || lastFiling > lastHoldings;
        if (lastFiling is not null && lastHoldings is not null)
        {
            results.Warn(takesFilings
                ? $"The holdings end in {lastHoldings}, before the FR Y-9C filings do, so the fire sales run on the filings alone."
                : "The fire sales run on the holdings alone, and not on the FR Y-9C filings.");
        }

        return takesFilings ? BankPanel.Of(context) : PortfolioPanel.Of(context);
    }
}
