using MathNet.Numerics.Distributions;
using SystemicRisk.Measures.Market;
using SystemicRisk.Measures.Tests.Econometrics;

namespace SystemicRisk.Measures.Tests.Market;

public class DynamicShortfallTests
{
    private const int Days = 20_000;

    [Fact]
    public void The_fits_recover_the_parameters_that_made_the_returns_and_the_shortfall_is_that_of_normal_shocks()
    {
        var (truth, link) = (new Garch(0.03, 0.1, 0.9), new DynamicCorrelation(0.04, 0.93));
        var (market, firm, marketVolatility, firmVolatility, correlation) = Simulate(new Random(1), truth, link);
        double fall = 1.5 * marketVolatility;

        var marketModel = Garch.Fit(market);
        var today = new DynamicShortfall(marketModel, market, fall);
        var model = today.Fit(firm);

        Assert.All([marketModel, model.Volatility], fitted =>
        {
            Assert.Equal(truth.Alpha, fitted.Alpha, 0.015);
            Assert.Equal(truth.Gamma, fitted.Gamma, 0.025);
            Assert.Equal(truth.Beta, fitted.Beta, 0.015);
        });
        Assert.Equal(link.A, model.Correlation.A, 0.01);
        Assert.Equal(link.B, model.Correlation.B, 0.02);

        // For normal shocks, E[ε | ε < -k] = -φ(k) / Φ(-k), and the firm's own shock has a mean of zero.
        double exact = firmVolatility * correlation * Normal.PDF(0, 1, 1.5) / Normal.CDF(0, 1, -1.5);
        Assert.Equal(exact, today.Of(firm, model), 0.08 * exact);
    }

    [Fact]
    public void A_firm_that_is_the_market_loses_at_least_the_fall_even_where_no_day_has_come_near_it()
    {
        double[] calm = new Random(2).Normals(500, 0.001);
        var today = new DynamicShortfall(Garch.Fit(calm), calm, fall: 0.02);

        Assert.Equal(0.02, today.Of(calm, today.Fit(calm)), 1e-4);
    }

    /// <summary>Also gives the true volatilities and correlation of the day after the last.</summary>
    private static (double[] Market, double[] Firm, double MarketVolatility, double FirmVolatility, double Correlation) Simulate(Random random, Garch garch, DynamicCorrelation link)
    {
        const double MarketVariance = 1e-4, FirmVariance = 4e-4, UsualCorrelation = 0.6;
        double Next(double usual, double variance, double move) =>
            (usual * (1 - garch.Alpha - (garch.Gamma / 2) - garch.Beta)) + ((garch.Alpha + (move < 0 ? garch.Gamma : 0)) * move * move) + (garch.Beta * variance);
        double Moved(double usual, double last, double product) => ((1 - link.A - link.B) * usual) + (link.A * product) + (link.B * last);

        double[] market = random.Normals(Days), firm = random.Normals(Days);
        double marketVariance = MarketVariance, firmVariance = FirmVariance, ofMarket = 1, ofFirm = 1, joint = UsualCorrelation;
        for (int day = 0; day < Days; day++)
        {
            double correlation = joint / Math.Sqrt(ofMarket * ofFirm);
            double common = market[day], shock = (correlation * common) + (Math.Sqrt(1 - (correlation * correlation)) * firm[day]);
            (market[day], firm[day]) = (common * Math.Sqrt(marketVariance), shock * Math.Sqrt(firmVariance));
            (marketVariance, firmVariance) = (Next(MarketVariance, marketVariance, market[day]), Next(FirmVariance, firmVariance, firm[day]));
            (ofMarket, ofFirm, joint) = (Moved(1, ofMarket, common * common), Moved(1, ofFirm, shock * shock), Moved(UsualCorrelation, joint, common * shock));
        }

        return (market, firm, Math.Sqrt(marketVariance), Math.Sqrt(firmVariance), joint / Math.Sqrt(ofMarket * ofFirm));
    }
}
