using SystemicRisk.Analysis.Tests.Banking;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Tests.FireSales;

/// <summary>
/// One dealer with 60,000 of Treasuries at a haircut of 2%, and 20,000 each of corporate bonds at 5% and equities at 9%,
/// so equity of 4,000 and leverage of 24. Equities rescale to 4%, and the impacts are 0.16, 1 and 0.64 of 1e-7.
/// </summary>
public class RepoFireSaleTests
{
    private const string Anchor = "2011-08";
    private const string Key = "repo-fire-sale:benchmark";
    private const string Header = "date,dealer,asset_class,collateral,loan";

    // Holdings times sales of 24% times impact, in the three classes.
    private const double Treasuries = 60_000 * 14_400 * 0.16e-7;
    private const double Bonds = 20_000 * 4800 * 1e-7;
    private const double Equities = Bonds * 0.64;
    private const double Av = (Treasuries + Bonds + Equities) / 4000;

    [Theory]
    [InlineData("benchmark", Av)]
    [InlineData("constant-wealth", Av)]
    [InlineData("volatility-shock", Av)]
    [InlineData("treasuries-as-cash", 0.4 * (Bonds + Equities) / 4000)]
    [InlineData("flight-to-quality", -0.2 * (Bonds + Equities) / 4000)]
    [InlineData("raw-equity-haircuts", (Treasuries + Bonds + (Bonds * 3.24)) / 4000)]
    [InlineData("liquid-first", 60_000 * 24_000 * 0.16e-7 / 4000)]
    [InlineData("liquid-last", 20_000 * (20_000 + (4000 * 0.64)) * 1e-7 / 4000)]
    public void Each_variant_changes_what_it_says(string variant, double av) => Inputs(Book("2011-08-15")).Run($"repo-fire-sale:{variant}").Has(av, Anchor, "av");

    [Theory]
    [InlineData("volatility-shock", 0.1451 / 0.0526)]
    [InlineData("tail-shock", 0.7447 / 0.2078)]
    public void Scaled_shocks_keep_the_benchmarks_direct_losses(string variant, double equitiesOverTreasuries)
    {
        var result = Inputs([.. Book("2011-08-15"), "2011-08-15,B,residual-securities,5000,4000"]).Run($"repo-fire-sale:{variant}");

        result.Has(1050, Anchor, "direct_losses");
        result.Has(equitiesOverTreasuries * result.At(Anchor, "shock", "asset:treasuries")!.Value, Anchor, "shock", "asset:equities");
        result.Says("take the benchmark's shock");
    }

    [Fact]
    public void Days_are_averaged_with_zero_for_a_class_that_is_absent()
    {
        var result = Inputs([.. Book("2011-08-15"), "2011-08-16,A,treasuries,100000,97000", "2011-08-16,B,treasuries,1000,1000"]).Run(Key);

        result.Has(100_000, Anchor, "total_assets", "A");
        result.Has(3500, Anchor, "equity", "A");
        result.Has(100, Anchor, "leverage", "B");
        result.Has(2100 / 81_000.0, Anchor, "haircut", "asset:treasuries");
        Assert.Null(result.At(Anchor, "vulnerability", "B"));
    }

    [Fact]
    public void Only_the_largest_dealers_count()
    {
        var result = Inputs([.. Book("2011-08-15"), "2011-08-15,B,treasuries,25000,20000"]).Run(Key, """{"repo-fire-sale": {"largest_firms": 1}}""");

        result.Has(Av, Anchor, "av");
        result.Has(0.8, Anchor, "coverage");
    }

    [Fact]
    public void Wealth_is_interpolated_by_month_and_the_change_is_on_three_months_before()
    {
        var result = Inputs([.. Book("2011-08-15"), .. Book("2011-09-15"), .. Book("2011-11-15"), .. Book("2011-12-30")]).Run(Key);

        result.Has(100_000 / 10e6, Anchor, "relative_size");
        result.Has(Av * 10 / 11, "2011-09", "av");
        result.Has((Av * 10 / 13) - Av, "2011-11", "av_change");
        Assert.Null(result.At("2011-09", "av_change"));
    }

    [Fact]
    public void Liquidity_follows_the_square_of_haircuts_unless_it_is_held_constant()
    {
        var inputs = Inputs("2011-08-15,A,corporate-bonds,100000,95000", "2011-09-15,A,corporate-bonds,100000,90000");

        inputs.Run(Key).Has(4 * 0.001 * 10 / 11, "2011-09", "price_impact", "asset:corporate-bonds");
        inputs.Run("repo-fire-sale:constant-liquidity").Has(0.001 * 10 / 11, "2011-09", "price_impact", "asset:corporate-bonds");
    }

    [Fact]
    public void Without_August_2011_the_nearest_month_anchors_with_a_notice()
    {
        var result = Inputs([.. Book("2011-10-14"), .. Book("2011-12-15")]).Run(Key);

        result.Has(Av, "2011-10", "av");
        result.Says("anchored on corporate bonds in 2011-10");
    }

    [Fact]
    public void Without_corporate_bonds_there_is_no_anchor() => Inputs("2011-08-15,A,treasuries,100,98").Run(Key).IsSkipped("corporate-bonds");

    [Fact]
    public void Price_impacts_are_set_against_corporate_bonds_and_beside_outside_estimates()
    {
        var result = Inputs(Book("2011-08-15")).Run(Key, """{"repo-fire-sale": {"daily_sales": {"corporate-bonds": 200, "treasuries": 5000}}}""");

        result.Has(0.16, Anchor, "relative_price_impact", "asset:treasuries");
        result.Has(0.04, Anchor, "estimated_relative_price_impact", "asset:treasuries");
        Assert.Contains("needs corporate-bonds", Assert.Throws<SettingsException>(() => Inputs(Book("2011-08-15")).Run(Key, """{"repo-fire-sale": {"daily_sales": {"treasuries": 1}}}""")).Cause);
    }

    [Fact]
    public void The_summary_tables_pool_every_dealer_and_month_and_the_feedback_of_one_dealer_is_its_second_round_over_its_first()
    {
        var result = Inputs([.. Book("2011-08-15"), .. Book("2011-09-15"), "2011-09-15,B,treasuries,10000,9000"]).Run(Key);

        result.Has(105_000, "2011-09", "total_assets_panel_system");
        result.Has(70_000, "2011-09", "total_assets_panel_mean");
        result.Has(24, "2011-09", "leverage_panel_median");
        result.Has((0.6 + 0.6 + 1) / 3, "2011-09", "portfolio_share_panel_mean", "asset:treasuries");
        result.Has(24 * (Treasuries + Bonds + Equities) / 24_000, Anchor, "spectral_radius");
    }

    [Fact]
    public void Scenarios_name_dealers_and_classes_of_collateral()
    {
        const string Settings = """{"repo-fire-sale": {"scenarios": {"stocks": {"shock": 0, "asset_shocks": {"equities": 0.1}, "shocked_firms": ["a"]}}}}""";

        Inputs(Book("2011-08-15")).Run(Key, Settings).Has(2 * Av, Anchor, "av", "scenario:stocks");
    }

    [Theory]
    [InlineData("2011-08-15,Birch,treasuries,100,101", "loan", "above its collateral, 100, for Birch in treasuries")]
    [InlineData("2011-08-15,Birch,gold,100,90", "asset_class", "Valid: agency-mbs, treasuries")]
    public void A_bad_position_is_refused_by_row(string row, string column, string cause)
    {
        var refusal = Assert.Throws<InputException>(() => Inputs([.. Book("2011-08-15"), row]).Run(Key));

        Assert.Equal(("repo.csv", 5, column), (refusal.File, refusal.Line, refusal.Column));
        Assert.Contains(cause, refusal.Cause);
    }

    private static string[] Book(string date) => [$"{date},A,treasuries,60000,58800", $"{date},A,corporate-bonds,20000,19000", $"{date},A,equities,20000,18200"];

    // Outside wealth is ten trillion in August, and grows by one a month.
    private static BankInputs Inputs(params string[] rows) =>
        new BankInputs().File("repo.csv", [Header, .. rows]).Accounts(TwoBanks.Series, ("2011Q2", 8_100_000), ("2011Q3", 11_100_000), ("2011Q4", 14_100_000));
}
