using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Trading;

/// <summary>The daily equity input on one calendar, which <c>merton</c> and <c>market</c> share.</summary>
internal sealed class TradingPanel
{
    // The median step between dates. Weekly or monthly prices would be annualized wrongly.
    private const int LongestTypicalStep = 2;

    private TradingPanel(Dataset data, int longestCarry)
    {
        var valued = data.Equity.Where(firm => firm.MarketCap.HasValues).ToList();
        if (valued.Count == 0)
        {
            throw new VariantSkippedException("Supply market values (market_cap) with the equity prices.");
        }

        Calendar = new TradingCalendar(valued, longestCarry);
        int[] steps = [.. Calendar.Dates.Zip(Calendar.Dates.Skip(1), (before, after) => after.DayNumber - before.DayNumber).Order()];
        if (steps.Length > 0 && steps[steps.Length / 2] > LongestTypicalStep)
        {
            throw new VariantSkippedException($"Supply daily equity prices: these are typically {steps[steps.Length / 2]} days apart.");
        }

        var books = data.BalanceSheets.ToDictionary(history => history.Firm);
        Firms = Cores.Map(valued, firm => new ListedFirm(firm, books.GetValueOrDefault(firm.Firm), Calendar, longestCarry));
        List<int> indexCarried = [];
        if (data.MarketIndex is { } index)
        {
            (double[] levels, indexCarried) = Calendar.Align(index.Dates, index.Values.AsSpan(), 0, Calendar.Dates.Length);
            IndexReturns = new DailySeries(0, Calendar.LogReturns(levels, 0));
        }

        Notices = TradingChecks.Run(this, data, indexCarried);
    }

    public static Uses Uses { get; } = Uses.Inputs(InputKind.Equity, InputKind.BalanceSheets, InputKind.Market);

    public TradingCalendar Calendar { get; }

    /// <summary>The firms with market values, in order of id.</summary>
    public IReadOnlyList<ListedFirm> Firms { get; }

    /// <summary>The market index's log returns.</summary>
    public DailySeries? IndexReturns { get; }

    public IReadOnlyList<Notice> Notices { get; }

    /// <param name="context">The run, which must have equity prices.</param>
    /// <param name="longestCarry">The most trading days in a row for which an earlier price stands in.</param>
    /// <exception cref="VariantSkippedException">The prices are not daily, or come without market values.</exception>
    public static TradingPanel Of(RunContext context, int longestCarry) =>
        context.SharedBetweenRuns(Uses, longestCarry, static (data, _, _, carry) => new TradingPanel(data, carry), key: longestCarry);
}
