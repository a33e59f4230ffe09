using SystemicRisk.Analysis.Samples;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Trading;

/// <summary>One firm's market data on the common calendar, from its first trading day to its last.</summary>
internal sealed class ListedFirm
{
    private readonly TradingCalendar _calendar;

    public ListedFirm(EquityHistory equity, BalanceSheetHistory? books, TradingCalendar calendar, int longestCarry)
    {
        (Equity, Books, _calendar) = (equity, books, calendar);
        int first = calendar.FirstDayFrom(equity.Dates[0]);
        int end = calendar.FirstDayFrom(equity.Dates[^1].AddDays(1));
        if (calendar.Dates.Length - end <= longestCarry && !(Firm.BankruptcyDate <= calendar.Dates[^1]))
        {
            end = calendar.Dates.Length;
        }

        var (values, carriedValues) = calendar.Align(equity.Dates, equity.MarketCap.AsSpan(), first, end);
        var (prices, carriedPrices) = equity.Price.HasValues ? calendar.Align(equity.Dates, equity.Price.AsSpan(), first, end) : (values, carriedValues);
        MarketValue = new DailySeries(first, values);
        LogReturns = new DailySeries(first, calendar.LogReturns(prices, first));
        CarriedDays = [.. carriedValues.Union(carriedPrices).Order()];
        HasVolume = equity.TradedValue.HasValues;
    }

    public EquityHistory Equity { get; }

    public BalanceSheetHistory? Books { get; }

    public string Id => Equity.Id;

    public Firm Firm => Equity.Firm;

    /// <summary>Its name, fit to quote in a notice.</summary>
    public string Name => Spelling.Clip(Firm.Name);

    public DailySeries MarketValue { get; }

    /// <summary>Of the price, or of the market value where there is no price.</summary>
    public DailySeries LogReturns { get; }

    /// <summary>The days on which an earlier day's price or market value stands in.</summary>
    public IReadOnlyList<int> CarriedDays { get; }

    public bool HasVolume { get; }

    /// <summary>The latest balance sheet on or before a day.</summary>
    public BalanceSheet? BooksOn(int day) => Books?.LastRowThrough(_calendar.Dates[day]) is >= 0 and int row
        ? new BalanceSheet(Books.TotalAssets[row], Books.TotalLiabilities[row], _calendar.Dates[day].DayNumber - Books.Dates[row].DayNumber)
        : null;

    /// <summary>The firm in the sample of a figure that rests on its debt.</summary>
    public SampleFirm InSample(BalanceSheet books) => new(Id, NoticeFirm.Of(Firm), books.Assets) { Books = books.Liabilities };

    /// <summary>The latest total liabilities on each of the firm's days.</summary>
    public DailySeries DailyDebt()
    {
        var debt = new double[MarketValue.Values.Length];
        for (int i = 0, row = -1; i < debt.Length; i++)
        {
            while (row + 1 < Books?.Count && Books.Dates[row + 1] <= _calendar.Dates[MarketValue.First + i])
            {
                row++;
            }

            debt[i] = row < 0 ? double.NaN : Books!.TotalLiabilities[row];
        }

        return MarketValue with { Values = debt };
    }
}

/// <summary>Book totals in USD millions, and their age in calendar days.</summary>
internal readonly record struct BalanceSheet(double Assets, double Liabilities, int Age)
{
    /// <summary>Whether at least two quarterly reports have been missed.</summary>
    public bool IsOld => Age > 190;
}
