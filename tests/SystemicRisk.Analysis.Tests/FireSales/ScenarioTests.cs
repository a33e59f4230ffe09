using SystemicRisk.Analysis.Tests.Banking;
using SystemicRisk.Sources;
using static SystemicRisk.Analysis.Tests.FireSales.TwoBanks;

namespace SystemicRisk.Analysis.Tests.FireSales;

public class ScenarioTests
{
    private const string Entity = "scenario:test";

    [Theory]
    [InlineData("""{}""", 7290 + 4750, 125_000)]
    [InlineData("""{"asset_shocks": {"commercial-and-industrial": 0.02}}""", 7290 + 9500, 125_000)]
    [InlineData("""{"shock": 0, "asset_shocks": {"treasuries": 0.01}}""", 7290 * 0.9, 125_000)]
    [InlineData("""{"shocked_firms": ["2"]}""", 4750, 125_000)]
    [InlineData("""{"shocked_firms": ["aaa"]}""", 7290, 125_000)]
    [InlineData("""{"shocked_firms": ["bank 2"]}""", 4750, 125_000)]
    [InlineData("""{"price_impacts": {"treasuries": 0.0005}}""", 3645 + 4750, 125_000)]
    [InlineData("""{"leverage_cap": 9}""", 7290 + 2250, 150_000)]
    [InlineData("""{"injections": {"1": 100000}}""", 3240 + 4750, 225_000)]
    [InlineData("""{"mergers": [{"acquirer": "2", "target": "1"}]}""", 0.11e-7 * ((9e5 * 9e5) + (5e5 * 5e5)), 125_000)]
    public void A_scenario_is_answered_beside_the_benchmark(string scenario, double losses, double equity)
    {
        var result = Run(scenario);

        result.Has(losses / equity, Anchor, "av", Entity);
        result.Has((losses / equity) - Av, Anchor, "av_change", Entity);
        result.Has(equity - 125_000, Anchor, "injection", Entity);
        result.Has(Av, Anchor, "av");
    }

    [Theory]
    [InlineData("""{"shock": 0.005}""", 1, null)]
    [InlineData("""{"shocked_firms": ["2"]}""", 1, null)]
    [InlineData("""{"shock": 0.01, "leverage_cap": 9}""", 0, ((7290 + 2250) / 150_000.0) - Av)]
    [InlineData("""{"shock": 0.005, "leverage_cap": 9}""", 1, (((7290 + 2250) / 150_000.0) - Av) / 2)]
    [InlineData("""{"shocked_firms": ["2"], "leverage_cap": 9}""", 1, (2250 / 150_000.0) - (4750 / 125_000.0))]
    public void A_scenario_is_judged_against_its_own_shock(string scenario, int replacesShock, double? change)
    {
        var result = Run(scenario);

        result.Has(replacesShock, Anchor, "replaces_shock", Entity);
        Assert.Equal(change ?? double.NaN, result.At(Anchor, "av_change_same_shock", Entity) ?? double.NaN, 12);
    }

    [Fact]
    public void A_scenario_says_which_banks_sell_out()
    {
        // At a leverage of 19 the lender must sell 114% of its assets, and the investor, at 9, only 54%.
        var notice = Run("""{"shock": 0.06}""").Says("1 of 2 firms sells all that it holds: Bank 2.");

        Assert.Equal((NoticeTopic.Scenario, "2"), (notice.Topic, notice.Firms.Single().Key));
    }

    [Fact]
    public void The_best_injection_equates_the_banks_marginal_gains()
    {
        // Losses are g(a/e - 1), with g of 810 and 250, so equity ends in proportion to the root of g × a.
        double first = Math.Sqrt(810 * 1e6), second = Math.Sqrt(250 * 5e5);

        var result = Run("""{"best_injection": 75000}""");

        result.Has((200_000 * first / (first + second)) - 100_000, Anchor, "scenario_injection", $"{Entity}>1");
        result.Has((200_000 * second / (first + second)) - 25_000, Anchor, "scenario_injection", $"{Entity}>2");
    }

    [Fact]
    public void A_tenth_of_equity_is_shared_out_unless_that_is_turned_off()
    {
        Run("{}").Has(12_500, Anchor, "scenario_injection", "scenario:best-injection>2");
        Assert.Null(Inputs().Run("fire-sale:benchmark", """{"fire-sale": {"best_injection_share": 0}}""").At(Anchor, "av", "scenario:best-injection"));
    }

    [Theory]
    [InlineData("""{"asset_shocks": {"tresuries": 0.02}}""", "asset_shocks", "'tresuries'; the nearest is 'treasuries'. Valid: cash, treasuries")]
    [InlineData("""{"price_impacts": {"gold": 0.02}}""", "price_impacts", "unknown asset class 'gold'")]
    [InlineData("""{"asset_shocks": {"cash": 5}}""", "asset_shocks", "a fall of 5% is 0.05")]
    [InlineData("""{"shocked_firms": ["99"]}""", "shocked_firms", "unknown firm '99'")]
    [InlineData("""{"shocked_firms": []}""", "shocked_firms", "at least one firm")]
    [InlineData("""{"injections": {"Aldr": 1}}""", "injections", "the nearest is Alder (1). Valid: Alder (1) and BANK 2 (2).")]
    [InlineData("""{"injections": {"2": 500000}}""", "injections", "more than the debt of BANK 2 (2)")]
    [InlineData("""{"injections": {"2": -1}}""", "injections", "cannot be negative")]
    [InlineData("""{"best_injection": 25e9}""", "best_injection", "Amounts are USD millions")]
    [InlineData("""{"mergers": [{"acquirer": "1", "target": "AAA"}]}""", "mergers[0]", "cannot merge with itself")]
    [InlineData("""{"mergers": [{"acquirer": "1", "target": "7"}]}""", "mergers[0].target", "unknown firm '7'")]
    public void A_bad_scenario_is_refused_by_name(string scenario, string field, string cause)
    {
        var refusal = Assert.Throws<SettingsException>(() => Run(scenario));

        Assert.Equal($"fire-sale.scenarios.test.{field}", refusal.Field);
        Assert.Contains(cause, refusal.Cause);
    }

    [Fact]
    public void A_name_that_could_be_taken_for_a_link_is_refused() =>
        Assert.Equal("fire-sale.scenarios", Assert.Throws<SettingsException>(() => Settings.Load("""{"fire-sale": {"scenarios": {"a>b": {}}}}""")).Field);

    private static VariantResult Run(string scenario) =>
        Inputs().File("firms.csv", "rssd,ticker,name", "1,AAA,Alder").Run("fire-sale:benchmark", """{"fire-sale": {"scenarios": {"test": """ + scenario + "}}}");
}
