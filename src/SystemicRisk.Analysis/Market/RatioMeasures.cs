using SystemicRisk.Measures.Market;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Market;

/// <summary>The measures that need only the month itself: size, leverage, volatility and illiquidity.</summary>
internal static class RatioMeasures
{
    // A month cut short by a gap in the data says little about volatility.
    private const int FewestDays = 10;

    public static void Add(MarketMonth month)
    {
        AddSize(month);
        AddLeverage(month);
        if (month.Calendar.Days >= FewestDays)
        {
            var firms = month.Estimated(month.Calendar.Days);
            month.AddWithMean(MarketMetrics.RealizedVolatility, firms.Select(one => (one.Firm, (double?)MarketRatios.RealizedVolatility(one.Returns.Span, month.Settings.DaysPerYear))));
            month.AddWithMean(MarketMetrics.Amihud, firms.Select(one => (one.Firm, Illiquidity(month, one))));
        }
    }

    private static void AddSize(MarketMonth month)
    {
        double[] values = [.. month.Firms.Select(firm => firm.MarketValue[month.Day])];
        if (values.Length == 0)
        {
            return;
        }

        month.Add(MarketMetrics.Firms, values.Length);
        month.Add(MarketMetrics.MarketValue, values.Sum());
        month.Add(MarketMetrics.Herfindahl, MarketRatios.Herfindahl(values));
        foreach (var (firm, value) in month.Firms.Zip(values))
        {
            month.Add(firm, MarketMetrics.MarketValue, value);
        }
    }

    private static void AddLeverage(MarketMonth month)
    {
        var firms = (
            from firm in month.Firms
            let books = firm.BooksOn(month.Day)
            where books is not null
            select (Firm: firm, Books: books.Value, Value: firm.MarketValue[month.Day])).ToList();
        if (firms.Count == 0)
        {
            return;
        }

        foreach (var (firm, books, value) in firms)
        {
            month.Add(firm, MarketMetrics.BookLeverage, MarketRatios.BookLeverage(books.Assets, books.Liabilities));
            month.Add(firm, MarketMetrics.MarketLeverage, MarketRatios.MarketLeverage(value, books.Liabilities));
        }

        var largest = firms.Take(month.Settings.Firms).ToList();
        double liabilities = largest.Sum(one => one.Books.Liabilities);
        month.Add(MarketMetrics.BookLeverage, MarketRatios.BookLeverage(largest.Sum(one => one.Books.Assets), liabilities));
        month.Add(MarketMetrics.MarketLeverage, MarketRatios.MarketLeverage(largest.Sum(one => one.Value), liabilities));
        var withOldBooks = firms.Where(one => one.Books.IsOld).Select(one => one.Firm);
        month.Note(NoticeKind.Assumption, NoticeTopic.General, "A balance sheet more than two quarters old stands in for leverage and SRISK", withOldBooks);
        if (month.Calendar.EndsQuarter && firms.Any(one => one.Books.Assets <= one.Books.Liabilities))
        {
            month.Note(NoticeKind.Undefined, "A firm without positive book equity has no book leverage of its own. It still counts in the system's.");
        }
    }

    private static double? Illiquidity(MarketMonth month, FirmReturns firm)
    {
        var equity = firm.Firm.Equity;
        double TradedOn(int day)
        {
            var date = month.Panel.Trading.Calendar.Dates[day];
            return equity.LastRowThrough(date) is >= 0 and int row && equity.Dates[row] == date ? equity.TradedValue[row] : 0;
        }

        return firm.Firm.HasVolume
            ? MarketRatios.Illiquidity(MarketPanel.SimpleReturns(firm.Returns.Span), [.. Enumerable.Range(month.Calendar.FirstDay, month.Calendar.Days).Select(TradedOn)])
            : null;
    }
}
