using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Tests.Markets;

/// <summary>What real price files are like. Each case runs every variant of <c>merton</c> and <c>market</c>.</summary>
public class UntidyPricesTests
{
    private readonly Exchange _exchange = new();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_defaulted_firm_leaves_whether_its_price_goes_to_zero_or_trades_on(bool zero)
    {
        _exchange.Prices[0].AsSpan(Exchange.Day("2014-05-16")).Fill(zero ? 0 : 0.05);
        var (merton, market) = Run(zero ? [] : ["ticker,name,bankruptcy_date\nF0,Gone,2014-05-15\n"]);
        Assert.Equal((6, 5), (merton.Number("2014Q1", "firms"), merton.Number("2014Q2", "firms")));
        Assert.Equal((6, 5), (market.Number("2014-04", "firms"), market.Number("2014-05", "firms")));
        Assert.False(merton.Has("2014Q2", "pd", "F0") || market.Has("2014-06", "mes", "F0"));
    }

    [Fact]
    public void A_late_listing_joins_each_measure_once_it_has_that_measures_window()
    {
        _exchange.Prices[5].AsSpan(0, Exchange.Day("2011-06-01")).Fill(double.NaN);
        var (merton, market) = Run();
        Assert.Equal((false, true), (merton.Has("2014Q3", "pd", "F5"), merton.Has("2014Q4", "pd", "F5")));
        Assert.Contains("F5", merton.Says("Large enough for the network").Text);
        Assert.Equal((true, false, true), (market.Has("2011-06", "market_value", "F5"), market.Has("2012-03", "mes", "F5"), market.Has("2012-06", "mes", "F5")));
    }

    [Fact]
    public void One_firms_holiday_takes_its_last_price()
    {
        int day = Exchange.Day("2014-11-11");
        _exchange.Prices[2][day] = _exchange.Prices[2][day - 1];
        var repeated = Run();
        _exchange.Prices[2][day] = double.NaN;
        var (merton, market) = Run();
        Assert.Equal(repeated.Merton.Rows, merton.Rows);
        Assert.Equal(repeated.Market.Number("2014-12", "covar"), market.Number("2014-12", "covar"));
        Assert.Equal([Period.Parse("2014Q4")], merton.Says("last price stands in for a few missing days of F2").Periods);
    }

    [Fact]
    public void A_stray_row_on_everyone_elses_holiday_changes_nothing()
    {
        int day = Exchange.Day("2014-12-25");
        Array.ForEach(_exchange.Prices, prices => prices[day] = double.NaN);
        var closed = Run();
        _exchange.Prices[0][day] = 1;
        var (merton, market) = Run();
        Assert.Equal(closed.Merton.Rows, merton.Rows);
        Assert.Equal(closed.Market.Rows, market.Rows);
        market.Says("taken for holidays");
    }

    [Fact]
    public void A_stale_price_is_flagged_and_is_never_read_as_a_riskless_firm()
    {
        int day = Exchange.Day("2014-02-03");
        _exchange.Prices[1].AsSpan(day).Fill(_exchange.Prices[1][day]);
        var (merton, market) = Run();
        Assert.Equal((true, false), (merton.Has("2014Q2", "pd", "F1"), merton.Has("2014Q3", "pd", "F1")));
        Assert.False(market.Has("2014-06", "realized_volatility", "F1"));
        Assert.All([merton, market], result => result.Says("The price of F1 is unchanged"));
    }

    [Fact]
    public void Negative_book_equity_costs_a_firm_only_its_own_book_leverage()
    {
        _exchange.Liabilities[0] = 1.2;
        var (merton, market) = Run();
        Assert.InRange(merton.Number("2014Q4", "pd", "F0"), 1e-6, 1);
        Assert.Equal((false, true), (market.Has("2014-12", "book_leverage", "F0"), market.Has("2014-12", "srisk", "F0")));
        Assert.Equal(21 / (2 - 0.2), market.Number("2014-12", "book_leverage"), 1e-9);
        market.Says("without positive book equity");
    }

    [Fact]
    public void No_return_spans_a_gap_in_the_data()
    {
        Array.ForEach(_exchange.Prices, prices => prices.AsSpan(Exchange.Day("2014-04-01")..Exchange.Day("2014-07-01")).Fill(double.NaN));
        var (merton, market) = Run();
        Assert.Equal(Period.Parse("2014Q1"), merton.Rows.Periods[^1]);
        Assert.Equal((false, false, true), (market.Has("2014-05", "firms"), market.Has("2014-12", "mes"), market.Has("2014-12", "realized_volatility")));
        merton.Says("resume after a gap");
    }

    [Fact]
    public void Two_listings_of_one_firm_leave_the_singular_measures_out_with_the_cause()
    {
        _exchange.Prices[1] = _exchange.Prices[0];
        var (merton, market) = Run();
        Assert.Equal(6, merton.Number("2014Q4", "firms"));
        Assert.DoesNotContain("turbulence", market.Rows.Metrics);
        Assert.Contains("duplicates another", market.Says("Turbulence needs").Text);
    }

    [Fact]
    public void A_negative_rate_is_ordinary_and_a_rate_in_percent_is_refused()
    {
        _exchange.RiskFree = -0.005;
        Assert.InRange(Run().Merton.Number("2014Q4", "score"), 1e-6, 1);
        _exchange.RiskFree = 1.7;
        Assert.Contains("looks like percent", Assert.Throws<InputException>(() => _exchange.Context()).Message);
    }

    [Fact]
    public void Too_few_days_skip_merton_with_the_number_that_it_needs()
    {
        var result = MarketInputs.Context(_exchange.Files(), quarter: "2012Q4").Compute("merton:model-c");
        Assert.Equal(VariantStatus.Skipped, result.Status);
        Assert.StartsWith("Supply 881 consecutive trading days", result.Reason);
    }

    private (VariantResult Merton, VariantResult Market) Run(params string[] more)
    {
        var results = _exchange.Context(null, more).ComputeAll("merton", "market");
        Assert.All(results, result => Assert.Equal(VariantStatus.Completed, result.Status));
        return (results.Find("merton", "model-c")!, results.Find("market")!);
    }
}
