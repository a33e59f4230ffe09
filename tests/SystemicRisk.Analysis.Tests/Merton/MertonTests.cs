using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using SystemicRisk.Analysis.Tests.Markets;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Tests.Merton;

public class MertonTests
{
    private const string Last = "2014Q4";

    private static readonly Exchange Prices = new();
    private static readonly ResultSet Results = Prices.Context().ComputeAll("merton");

    [Fact]
    public void A_firms_rows_solve_the_model_for_its_last_130_returns_and_latest_debt()
    {
        var result = Results.Find("merton", "model-c")!;
        double[] prices = Prices.Prices[3][^131..];
        double sigma = prices.Zip(prices.Skip(1), (before, after) => Math.Log(after / before)).StandardDeviation() * Math.Sqrt(252);
        double equity = Prices.MarketValue(3, Exchange.Days.Length - 1), debt = 0.9 * Prices.Assets(3, Quarter.Parse(Last));
        double assets = result.Number(Last, "asset_value", "F3"), volatility = result.Number(Last, "asset_volatility", "F3");
        double D2(double drift) => (Math.Log(assets / debt) + drift - (volatility * volatility / 2)) / volatility;
        double delta = Normal.CDF(0, 1, D2(0.02) + volatility);

        Assert.Equal(equity, (assets * delta) - (debt * Math.Exp(-0.02) * Normal.CDF(0, 1, D2(0.02))), 1e-9 * equity);
        Assert.Equal(sigma, volatility * assets * delta / equity, 1e-10);
        Assert.Equal(Normal.CDF(0, 1, -D2(0.02 + (0.08 * result.Number(Last, "asset_beta", "F3")))), result.Number(Last, "pd", "F3"), 1e-12);
    }

    [Fact]
    public void Model_R_ranks_five_links_in_every_quarter_and_counts_those_above_the_threshold()
    {
        var result = Results.Find("merton", "model-r")!;
        var risks = result.CrossSection(Period.Parse(Last), "link_risk").OrderByDescending(link => link.Value).ToList();
        int strong = risks.Count(link => link.Value > 0.5);

        Assert.All(result.Series("score"), point => Assert.Equal([1.0, 2, 3, 4, 5], result.CrossSection(point.Period, "link_rank").Select(link => link.Value).Order()));
        Assert.Equal(1, result.Number(Last, "link_rank", risks[0].Entity));
        Assert.InRange(strong, 1, 30);
        Assert.Equal(strong, result.Number(Last, "links_above_threshold"));
        Assert.Equal(risks.Count(link => link.Value > 0.5 && link.Entity.Contains("F3", StringComparison.Ordinal)), result.Number(Last, "links_above_threshold", "F3"));
    }

    [Fact]
    public void The_Granger_network_on_distances_is_that_of_EDFs_which_are_a_linear_function_of_them()
    {
        const string Short = """{"granger": {"window_rows": 40, "pairs": [{"from": "F1", "to": "F2"}]}, "merton": {"volatility_days": 30, "return_days": 60}}""";
        var context = Prices.Context(Short);
        var distances =
            from firm in Analysis.Granger.MonthlyFirm.Listed(context)
            from month in Enumerable.Range(firm.Nearness.First, firm.Nearness.Values.Length)
            where double.IsFinite(firm.Nearness[month])
            select (firm.Id, Month: Month.FromIndex(month), Distance: -firm.Nearness[month]);
        string edfs = MarketInputs.Csv("date,ticker,pd", distances.Select(row => $"{row.Month.LastDay:O},{row.Id},{0.1 - (row.Distance / 1000)}"));

        var (onDistances, onEdfs) = (context.Compute("granger:merton-dd"), MarketInputs.Context([edfs], Short).Compute("granger:benchmark"));

        Assert.Equal(context.Compute("merton:model-c").Number(Last, "distance_to_default", "F3"), distances.Last(row => row.Id == "F3").Distance);
        Assert.Equal(onEdfs.Series("dgc"), onDistances.Series("dgc"));
        Assert.Equal(onEdfs.Number("2014-12", "pair_t", "F1>F2"), onDistances.Number("2014-12", "pair_t", "F1>F2"), 1e-6);
        Assert.DoesNotContain(onDistances.Rows.Metrics, metric => metric.StartsWith("edf", StringComparison.Ordinal));
        Assert.StartsWith("Supply a longer history of share prices", Prices.Context().Compute("granger:merton-dd").Reason);
    }

    [Fact]
    public void MES_BE_follows_a_rise_in_volatility_and_never_looks_ahead()
    {
        const string SmallFall = """{"market": {"mes_be": {"market_fall": 0.008}}}""";
        var result = Prices.Context(SmallFall).Compute("market:benchmark");

        // Each firm's beta is one, so it loses what the market does beyond that fall: 1.2% when calm. The models of 2013 have seen
        // no wild spell, so the one in 2014 shows only through the variance of the whole window.
        Assert.Equal(0.012, result.Number("2014-06", "mes_be"), 0.002);
        Assert.InRange(result.Number("2014-12", "mes_be"), 0.017, 0.037);
        Assert.Equal(result.Number("2014-06", "mes_be", "F2"), MarketInputs.Context(Prices.Files(), SmallFall, "2014Q2").Compute("market:benchmark").Number("2014-06", "mes_be", "F2"));
    }

    [Theory]
    [InlineData("model-c")]
    [InlineData("model-d")]
    [InlineData("model-g")]
    public void Institution_risks_sum_to_the_score_in_every_quarter(string variant)
    {
        var result = Results.Find("merton", variant)!;
        Assert.Equal(7, result.Series("score").Count);
        Assert.All(result.Series("score"), point => Assert.Equal(point.Value, result.CrossSection(point.Period, "institution_risk").Sum(firm => firm.Value), 1e-12 * point.Value));
    }

    [Fact]
    public void Model_Rs_institution_risk_is_a_firms_own_expected_loss_plus_its_link_risks()
    {
        var result = Prices.Context("""{"merton": {"links": 30}}""").Compute("merton:model-r");
        double links = result.CrossSection(Period.Parse(Last), "link_risk").Where(link => link.Entity.StartsWith("F2>", StringComparison.Ordinal)).Sum(link => link.Value);
        Assert.Equal(result.Number(Last, "institution_risk", "F2"), (result.Number(Last, "pd", "F2") * result.Number(Last, "asset_value", "F2")) + links, 1e-6);
        Assert.Equal(20, Prices.Context("""{"merton": {"link_threshold": 1e9}}""").Compute("merton:model-r").CrossSection(Period.Parse(Last), "link_risk").Count);
    }

    [Fact]
    public void The_network_is_the_largest_firms_by_book_assets()
    {
        var result = Prices.Context("""{"merton": {"firms": 2}}""").Compute("merton:model-c");
        Assert.Equal(["F4", "F5"], result.CrossSection(Period.Parse(Last), "pd").Select(firm => firm.Entity));
        Assert.Equal(11 / 21.0, result.Number(Last, "asset_share"), 1e-12);
    }

    [Fact]
    public void Leaving_out_debt_jumps_matters_only_where_debt_jumps()
    {
        static double Change(ResultSet results) =>
            results.Find("merton", "no-debt-jumps")!.Number(Last, "weighted_correlation") - results.Find("merton", "model-c")!.Number(Last, "weighted_correlation");
        Assert.Equal(0, Change(new Exchange { DebtSteps = false }.Context().ComputeAll("merton:model-c", "merton:no-debt-jumps")), 1e-12);
        Assert.InRange(Change(Results), -1, -0.01);
    }

    [Fact]
    public void Higher_probabilities_and_correlations_raise_every_models_score() => Assert.All(Results, result =>
    {
        Assert.InRange(result.Number(Last, "sensitivity_pd_small"), 1e-6, result.Number(Last, "sensitivity_pd_large"));
        Assert.InRange(result.Number(Last, "own_response", "F5"), result.Number(Last, "largest_other_response", "F5"), double.MaxValue);
        Assert.Equal(result.Variant != "model-g", result.Value(Period.Parse(Last), "sensitivity_correlation_up") > 0);
        Assert.Equal(result.Variant != "model-g", result.Value(Period.Parse(Last), "sensitivity_correlation_down") < 0);
    });
}
