using SystemicRisk.Measures.FireSales;

namespace SystemicRisk.Measures.Tests.FireSales;

public class FeedbackTests
{
    [Fact]
    public void With_one_asset_it_is_the_price_impact_times_leverage_times_assets() => Assert.Equal(
        1e-4 * ((9 * 100) + (30 * 200)),
        Feedback.SpectralRadius([new([50, 0], 5), new([50, 0], 5), new([200, 0], 1)], Model([1e-4, 0])),
        1e-12);

    [Fact]
    public void It_is_the_rate_at_which_price_falls_grow_from_round_to_round() => Seeds.ForAll(20, random =>
    {
        Bank[] banks = [.. Enumerable.Range(0, 6).Select(_ => new Bank([.. Enumerable.Range(0, 4).Select(_ => 10 + (100 * random.NextDouble()))], 5 + (20 * random.NextDouble())))];
        double[] impacts = [0, 1e-5, 3e-5, 1e-4 * random.NextDouble()], falls = [1, 1, 1, 1];
        double growth = 0;
        for (int round = 0; round < 200; round++)
        {
            double Sold(Bank bank) => Math.Min(bank.Leverage, 30) * bank.Holdings.ToArray().Zip(falls, (held, fall) => held * fall).Sum();
            double[] next = [.. impacts.Select((impact, k) => impact * banks.Sum(bank => Sold(bank) * bank.Holdings[k] / bank.Assets))];
            growth = next.Sum() / falls.Sum();
            falls = [.. next.Select(fall => fall / growth)];
        }

        Assert.Equal(growth, Feedback.SpectralRadius(banks, Model(impacts)), 1e-9);
    });

    private static FireSaleModel Model(double[] impacts) => new() { Shocks = impacts, PriceImpacts = impacts, OutsideWealth = 1, LeverageCap = 30 };
}
