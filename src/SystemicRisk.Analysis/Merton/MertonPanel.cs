using SystemicRisk.Analysis.Trading;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Merton;

/// <summary>The daily inversion of every listed firm, done once for all the variants that use it.</summary>
internal sealed class MertonPanel
{
    private MertonPanel(RunContext context)
    {
        Settings = context.Settings.Get<MertonSettings>();
        var trading = TradingPanel.Of(context, Settings.LongestCarryDays);
        Market = new MertonMarket(
            trading.Calendar,
            trading.IndexReturns ?? throw new VariantSkippedException("Supply a daily market index (market_index)."),
            context.Data.RiskFree ?? throw new VariantSkippedException("Supply a risk-free rate (risk_free)."),
            Settings);
        Firms = Cores.Map(trading.Firms.Where(firm => firm.Books is not null).ToList(), firm => new MertonFirm(firm, Market, Settings));
        if (Firms.Count == 0)
        {
            throw new VariantSkippedException("Supply balance sheets under the same tickers as the equity prices, or a firms file that links them.");
        }

        if (Firms.All(firm => firm.MeanProbabilities.Count == 0))
        {
            throw new VariantSkippedException(
                $"Supply {Settings.VolatilityDays + Settings.ReturnDays + 1} consecutive trading days of prices, with balance sheets, a risk-free rate and a daily "
                + $"market index for the last {Settings.ReturnDays + 1}. No firm has them; the prices cover {trading.Calendar.Dates.Length} days.");
        }

        var unlinked = trading.Firms.Where(firm => firm.Books is null).Select(firm => firm.Firm);
        var leftOut = FirmNotices.LeftOut(unlinked, names => $"Left out for want of balance sheets: {names}.");
        Notices = [.. trading.Notices, .. Market.Notices, .. leftOut];
    }

    public static Uses Uses { get; } = TradingPanel.Uses + Uses.Section<MertonSettings>();

    public static IReadOnlyList<Need> Needs { get; } = [InputKind.Equity, InputKind.BalanceSheets, InputKind.Market];

    public MertonSettings Settings { get; }

    public MertonMarket Market { get; }

    /// <summary>The firms with prices and balance sheets, in order of id.</summary>
    public IReadOnlyList<MertonFirm> Firms { get; }

    public IReadOnlyList<Notice> Notices { get; }

    /// <exception cref="VariantSkippedException">The inputs give no firm a default probability.</exception>
    public static MertonPanel Of(RunContext context) => context.Shared(Uses, view => new MertonPanel(view));
}
