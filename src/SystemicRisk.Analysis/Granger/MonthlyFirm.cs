using SystemicRisk.Analysis.Merton;
using SystemicRisk.Measures.Granger;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Granger;

/// <summary>One firm of the EDF input, or of the Merton inversion, by month. A month's value is its last observation.</summary>
internal sealed class MonthlyFirm
{
    private readonly int _first;
    private readonly int _months;

    public MonthlyFirm(EdfHistory history, BalanceSheetHistory? books, EquityHistory? equity, int longestCarry)
    {
        (Id, Firm) = (history.Id, history.Firm);
        _first = Month.Of(history.Dates[0]).Index;
        _months = Month.Of(history.Dates[^1]).Index - _first + 1;
        Edf = ByMonth(history, history.Probability);
        Volatility = ByMonth(history, history.AssetVolatility);
        var defaultPoint = ByMonth(history, history.DefaultPoint);
        Leverage = Combine(defaultPoint, ByMonth(history, history.AssetValue), Ratio);

        var ownAssets = ByMonth(history, history.TotalAssets);
        var bookAssets = books is null ? MonthlySeries.Empty : ByMonth(books, books.TotalAssets, longestCarry);
        var liabilities = books is null ? MonthlySeries.Empty : ByMonth(books, books.TotalLiabilities, longestCarry);
        ReportedAssets = ownAssets;
        Assets = Either(Either(ownAssets, bookAssets), ByMonth(history, history.TotalAssets, longestCarry));

        BookCapital = new(
            Combine(liabilities, bookAssets, (debt, assets) => 1 - Ratio(debt, assets)),
            Combine(defaultPoint, Assets, (debt, assets) => 1 - Ratio(debt, assets)));
        MarketCapital = new(
            equity is null ? MonthlySeries.Empty : Combine(ByMonth(equity, equity.MarketCap), liabilities, (value, debt) => Ratio(value, value + debt)),
            Leverage with { Values = Array.ConvertAll(Leverage.Values, leverage => 1 - leverage) });
    }

    /// <summary>Its asset volatility and leverage are those of the inversion, at each month's last trading day. It has no EDF.</summary>
    private MonthlyFirm(MertonFirm firm, MertonPanel panel, int longestCarry)
    {
        (Id, Firm) = (firm.Listed.Id, firm.Listed.Firm);
        var calendar = panel.Market.Calendar;
        _first = Month.Of(calendar.Dates[0]).Index;
        _months = Month.Of(calendar.Dates[^1]).Index - _first + 1;
        MonthlySeries AtMonthEnds(Func<MertonState, double> value)
        {
            double[] values = [.. Enumerable.Repeat(double.NaN, _months)];
            foreach (var month in calendar.Months)
            {
                values[month.Month.Index - _first] = firm.AtMonthEnd(month.LastDay) is { } state ? value(state) : double.NaN;
            }

            return new(_first, values);
        }

        Nearness = AtMonthEnds(state => -state.DistanceToDefault(panel.Settings));
        Volatility = AtMonthEnds(state => state.Implied.Volatility);
        Leverage = AtMonthEnds(state => Ratio(state.Observed.Debt, state.Implied.Value));

        var books = firm.Listed.Books!;
        ReportedAssets = Assets = ByMonth(books, books.TotalAssets, longestCarry);
        BookCapital = new(Combine(ByMonth(books, books.TotalLiabilities, longestCarry), Assets, (debt, assets) => 1 - Ratio(debt, assets)), MonthlySeries.Empty);
        MarketCapital = new(AtMonthEnds(state => Ratio(state.Observed.Equity, state.Observed.Equity + state.Observed.Debt)), MonthlySeries.Empty);
    }

    public string Id { get; }

    public Firm Firm { get; }

    public MonthlySeries Edf { get; } = MonthlySeries.Empty;

    /// <summary>Minus the distance to default, so that it rises with risk as an EDF does.</summary>
    public MonthlySeries Nearness { get; } = MonthlySeries.Empty;

    public MonthlySeries Volatility { get; }

    /// <summary>The default point over the market value of assets.</summary>
    public MonthlySeries Leverage { get; }

    /// <summary>Book assets in the months in which the EDF input gives them.</summary>
    public MonthlySeries ReportedAssets { get; }

    /// <summary>Book assets: those of the EDF input, else of the latest balance sheet, else of an earlier month.</summary>
    public MonthlySeries Assets { get; }

    public CapitalRatio BookCapital { get; }

    public CapitalRatio MarketCapital { get; }

    /// <summary>Every firm of the EDF input, in order of id.</summary>
    public static IReadOnlyList<MonthlyFirm> All(RunContext context) => context.Shared<IReadOnlyList<MonthlyFirm>>(() =>
    {
        var books = context.Data.BalanceSheets.ToDictionary(history => history.Firm);
        var equity = context.Data.Equity.ToDictionary(history => history.Firm);
        int longestCarry = context.Settings.Get<GrangerSettings>().LongestCarryMonths;
        return [.. context.Data.Edf.Select(history => new MonthlyFirm(history, books.GetValueOrDefault(history.Firm), equity.GetValueOrDefault(history.Firm), longestCarry))];
    });

    /// <summary>Every firm with prices and balance sheets, in order of id.</summary>
    /// <exception cref="VariantSkippedException">The inputs give no firm a distance to default.</exception>
    public static IReadOnlyList<MonthlyFirm> Listed(RunContext context)
    {
        var panel = MertonPanel.Of(context);
        int longestCarry = context.Settings.Get<GrangerSettings>().LongestCarryMonths;
        return [.. panel.Firms.Select(firm => new MonthlyFirm(firm, panel, longestCarry))];
    }

    private static double Ratio(double part, double whole) => whole > 0 ? part / whole : double.NaN;

    private static MonthlySeries Either(MonthlySeries preferred, MonthlySeries other) =>
        preferred.Values.Length == 0 ? other : other.Values.Length == 0 ? preferred : Combine(preferred, other, (x, y) => double.IsNaN(x) ? y : x);

    /// <summary>Every series of a firm is empty or covers the same months.</summary>
    private static MonthlySeries Combine(MonthlySeries left, MonthlySeries right, Func<double, double, double> combine)
    {
        var values = new double[Math.Min(left.Values.Length, right.Values.Length)];
        for (int index = 0; index < values.Length; index++)
        {
            values[index] = combine(left.Values[index], right.Values[index]);
        }

        return left with { Values = values };
    }

    private MonthlySeries ByMonth(FirmHistory history, Column column, int carry = 0)
    {
        if (!column.HasValues)
        {
            return MonthlySeries.Empty;
        }

        var values = new double[_months];
        ReadOnlySpan<DateOnly> dates = history.Dates;
        var observed = column.AsSpan();
        for (int index = 0, row = 0, latest = -1; index < _months; index++)
        {
            var month = Month.FromIndex(_first + index);
            for (var lastDay = month.LastDay; row < dates.Length && dates[row] <= lastDay; row++)
            {
                latest = double.IsNaN(observed[row]) ? latest : row;
            }

            values[index] = latest >= 0 && month - Month.Of(dates[latest]) <= carry ? observed[latest] : double.NaN;
        }

        return new(_first, values);
    }
}

/// <summary>Equity over assets, from total liabilities, and with the default point standing in for them.</summary>
internal readonly record struct CapitalRatio(MonthlySeries FromLiabilities, MonthlySeries FromDefaultPoint);
