using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FireSales;

/// <summary>The price impact of <c>fire-sale</c>, for the sales that a run or a scenario sets off.</summary>
internal sealed class BankPriceImpact
{
    private readonly FireSaleSettings _settings;
    private readonly List<Marketplace> _markets;
    private readonly OutsideWealth? _wealth;
    private readonly IReadOnlyList<Notice> _ofAnchor = [];

    public BankPriceImpact(RunContext context, IBankSource source)
    {
        _settings = context.Settings.Get<FireSaleSettings>();
        _markets =
        [
            .. from banks in source.Quarters
               let sellers = banks.Filers.Where(filer => filer is { IsForeignOwned: false, IsDealer: false }).Select(filer => filer.Seller).OfType<Seller>().Take(_settings.LargestFirms).ToList()
               where sellers.Count > 0
               select new Marketplace(banks.Quarter, sellers, [], [], []),
        ];
        try
        {
            var notices = ResultWriter.Discarding();
            var series = WealthSeries.Of(context.Data, _settings, Buyers.FinancialSector);
            _wealth = _markets.Count == 0 ? null : new(series, Buyers.FinancialSector, _markets, _settings.Anchor, _settings.PublishedAnchorWealth, notices);
            _ofAnchor = notices.Finish().Notices;
        }
        catch (VariantSkippedException)
        {
            // Without wealth for the anchor, PerMillionSold holds the impact constant and says so.
        }
    }

    /// <summary>The fall in a price for each USD million sold.</summary>
    /// <param name="quarter">The quarter.</param>
    /// <param name="notices">Takes what stood in for missing data.</param>
    /// <param name="topic">Of those notices.</param>
    public double PerMillionSold(Quarter quarter, ResultWriter notices, NoticeTopic topic = NoticeTopic.General)
    {
        var own = ResultWriter.Discarding();
        double? outside = _markets.Find(market => market.Period == quarter) is { } market ? _wealth?.In(market, own) : null;
        IEnumerable<Notice> assumed = outside is null
            ? [new(NoticeKind.Assumption, $"Without a recent level of the Financial Accounts, sales move prices as much as in {_settings.Anchor}. That overstates it in later years.", [quarter])]
            : [.. _ofAnchor, .. own.Finish().Notices];
        notices.Add(assumed.Select(notice => notice with { Topic = topic }));
        return _settings.PriceImpact / SaleHistory.StatedSale * (_wealth?.AtAnchor / outside ?? 1);
    }
}
