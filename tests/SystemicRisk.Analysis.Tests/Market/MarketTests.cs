using MathNet.Numerics.Statistics;
using SystemicRisk.Analysis.Tests.Markets;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Tests.Market;

public class MarketTests
{
    private const string Last = "2014-12";

    private static readonly Exchange Prices = new();
    private static readonly VariantResult Result = Prices.Context().Compute("market:benchmark");

    [Fact]
    public void A_firms_measures_use_the_windows_that_end_with_the_month()
    {
        double[] firm = LogReturns(Prices.Prices[2], 252), index = LogReturns(Prices.Index, 252), month = firm[^23..];
        double beta = firm.Covariance(index) / index.Variance();
        double value = Prices.MarketValue(2, Exchange.Days.Length - 1), debt = 0.9 * Prices.Assets(2, new Quarter(2014, 4));

        Assert.Equal(-firm.Zip(index).OrderBy(day => day.Second).Take(13).Average(day => Math.Exp(day.First) - 1), Result.Number(Last, "mes", "F2"), 1e-12);
        Assert.Equal(1 - Math.Exp(firm.Order().ElementAt(12)), Result.Number(Last, "var", "F2"), 1e-12);
        Assert.Equal((0.08 * debt) - (0.92 * Math.Pow(0.6, beta) * value), Result.Number(Last, "srisk", "F2"), 1e-6);
        Assert.Equal(month.StandardDeviation() * Math.Sqrt(252), Result.Number(Last, "realized_volatility", "F2"), 1e-12);
        Assert.Equal(1 + (debt / value), Result.Number(Last, "market_leverage", "F2"), 1e-9);

        // A million shares trade each day, so the day's volume in USD millions is the price.
        Assert.Equal(month.Zip(Prices.Prices[2][^23..], (move, price) => Math.Abs(Math.Exp(move) - 1) / price).Average(), Result.Number(Last, "amihud", "F2"), 1e-14);
    }

    [Fact]
    public void The_systems_measures_are_built_from_the_firms()
    {
        double[] Firms(string metric) => [.. Result.CrossSection(Period.Parse(Last), metric).Where(row => Result.IsFirm(row.Entity)).Select(row => row.Value)];
        Assert.All(["covar", "delta_covar", "mes", "realized_volatility", "amihud"], metric => Assert.Equal(Firms(metric).Average(), Result.Number(Last, metric), 1e-12));
        Assert.Equal(Firms("srisk").Sum(amount => Math.Max(0, amount)), Result.Number(Last, "srisk"), 1e-6);
        Assert.Equal(Firms("spillover_to").Sum(), Result.Number(Last, "spillover"), 1e-12);
        Assert.Equal(Firms("dci_in").Average(), Result.Number(Last, "dci"), 1e-12);
        Assert.Equal(Firms("market_value").Sum(value => value * value) / Math.Pow(Firms("market_value").Sum(), 2), Result.Number(Last, "herfindahl"), 1e-12);
    }

    [Theory]
    [InlineData("delta_covar", Last, 2)]
    [InlineData("mes", Last, 2)]
    [InlineData("realized_volatility", Last, 1.5)]
    [InlineData("turbulence", "2014-07", 2)]
    [InlineData("absorption_ratio", Last, 1.5)]
    [InlineData("spillover", Last, 1.5)]
    public void A_planted_crisis_shows(string metric, string month, double timesTheCalm) =>
        Assert.InRange(Result.Number(month, metric) / Result.Number("2014-06", metric), timesTheCalm, 100);

    [Fact]
    public void No_month_depends_on_later_data()
    {
        var earlier = MarketInputs.Context(Prices.Files(), quarter: "2014Q2").Compute("market:benchmark");
        string[] ofTheLatestMonth = [.. Result.Rows.Metrics.Where(metric => Result.Series(metric).Count == 1 || metric.EndsWith("_firm_effect", StringComparison.Ordinal))];
        Assert.Equal(Result.Rows.Where(row => row.Period <= Period.Parse("2014-06")), earlier.Rows.Where(row => !ofTheLatestMonth.Contains(row.Metric)));
    }

    [Fact]
    public void Prices_alone_give_what_they_can_and_say_what_the_rest_needs()
    {
        var result = MarketInputs.Context(Prices.Files()[..1]).Compute("market:benchmark");
        Assert.Equal(Result.Number(Last, "covar"), result.Number(Last, "covar"));
        Assert.DoesNotContain("srisk", result.Rows.Metrics);
        result.Says("SRISK needs balance sheets");
        result.Says("Without a daily market index");
    }

    private static double[] LogReturns(double[] prices, int days) => [.. prices[^(days + 1)..].Zip(prices[^days..], (before, after) => Math.Log(after / before))];
}
