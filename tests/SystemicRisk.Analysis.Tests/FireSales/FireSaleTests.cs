using SystemicRisk.Analysis.Tests.Banking;
using SystemicRisk.Sources;
using static SystemicRisk.Analysis.Tests.FireSales.TwoBanks;

namespace SystemicRisk.Analysis.Tests.FireSales;

public class FireSaleTests
{
    private const string Key = "fire-sale:benchmark";

    [Fact]
    public void The_benchmark_and_its_parts_are_as_worked_by_hand()
    {
        var result = Inputs().Run(Key);

        result.Has(Av, Anchor, "av");
        result.Has(0.15, Anchor, "relative_size");
        result.Has(12 * 11, Anchor, "leverage_factor");
        result.Has(0.12, Anchor, "direct_loss_share");
        result.Has(7290 / 125_000.0, Anchor, "systemicness", "1");
        result.Has(4750 / 25_000.0, Anchor, "vulnerability", "2");
        result.Has(729 / 125_000.0, Anchor, "systemicness", "asset:cash");
        result.Has(0.0081, Anchor, "price_fall", "asset:treasuries");
        Assert.DoesNotContain(result.Notices, notice => notice.Kind != NoticeKind.Undefined);
    }

    [Theory]
    [InlineData("liquidity-lcr", 4750 / 0.35)]
    [InlineData("liquidity-nsfr", ((7290 * 0.05) + (4750 * 0.75)) / 0.35)]
    [InlineData("liquid-first", 4750)]
    [InlineData("liquid-last", 8100 + 4750)]
    [InlineData("no-mark-to-market", 7290)]
    [InlineData("half-mark-to-market", 7290 + 2375)]
    [InlineData("equity-shock", (7290 * 1.5) + (4750 * 0.75))]
    [InlineData("rounds-2", (819_000 * 0.0081) + (405_000 * 0.0095) + ((819_000 - 53_734.59) * 53_734.59e-7) + ((405_000 - 73_102.5) * 73_102.5e-7))]
    public void Each_variant_changes_what_it_says(string variant, double losses) => Inputs().Run($"fire-sale:{variant}").Has(losses / 125_000, Anchor, "av");

    [Theory]
    [InlineData("capital-lcr", 1e-7 / 0.35)]
    [InlineData("capital-nsfr", 0.75e-7 / 0.35)]
    public void Under_a_capital_requirement_banks_sell_cash_first_and_cover_their_own_discount(string variant, double impact)
    {
        double sold = (1 - Math.Sqrt(1 - (4 * impact * 95_000))) / (2 * impact);

        Inputs().Run($"fire-sale:{variant}").Has(500_000 * impact * sold / 125_000, Anchor, "av");
    }

    [Theory]
    [InlineData("cash", 0, 0, 0)]
    [InlineData("treasuries", 10, 0, 1.4)]
    [InlineData("repo-and-fed-funds", 10, 1.4, 2.9)]
    [InlineData("agency-mbs agency-securities", 10, 4.3, 4.3)]
    [InlineData("abs-and-other-debt", 10, 10, 10)]
    [InlineData("equities", 10, 14.3, 15.7)]
    [InlineData("municipal-securities residential-real-estate", 10, 28.6, 17.1)]
    [InlineData("non-agency-mbs", 10, 28.6, 18.6)]
    [InlineData("commercial-and-industrial commercial-real-estate consumer-loans leases other-real-estate residual-loans", 10, 28.6, 21.4)]
    [InlineData("residual-assets residual-securities", 10, 28.6, 28.6)]
    public void Price_impacts_are_those_of_Table_3(string classes, double benchmark, double lcr, double nsfr)
    {
        var context = Inputs().Context();

        foreach (var (variant, basisPoints) in new[] { ("benchmark", benchmark), ("liquidity-lcr", lcr), ("liquidity-nsfr", nsfr) })
        {
            var result = context.Run($"fire-sale:{variant}");
            Assert.All(classes.Split(' '), name => Assert.Equal(basisPoints, 1e4 * result.At(Anchor, "price_impact", $"asset:{name}")!.Value, 1));
        }
    }

    [Fact]
    public void Rounds_say_whether_they_converged()
    {
        var cutShort = Inputs().Run("fire-sale:rounds-all", """{"fire-sale": {"most_rounds": 3}}""");

        Inputs().Run("fire-sale:rounds-all").Has(1, Anchor, "converged");
        cutShort.Has(0, Anchor, "converged");
        cutShort.Says("has not converged after 3 rounds");
    }

    [Theory]
    [InlineData("benchmark", "1 2")]
    [InlineData("with-foreign", "1 2 3606542 5 6")]
    [InlineData("with-dealers", "1 2 2380443")]
    [InlineData("top-500", "1 2 8")]
    public void The_sample_is_the_largest_domestic_banks_with_capital(string variant, string firms)
    {
        var marked = LenderOf(5, 5e5, 5e4);
        marked["RSSD9325"] = 4;
        var inputs = Inputs(LenderOf(3606542, 6e5, 5e4), LenderOf(2380443, 7e5, 5e4), marked, LenderOf(6, 8e5, 5e4), LenderOf(7, 9e5, -1), LenderOf(8, 100, 10))
            .File("firms.csv", "rssd,name,foreign_owned", "6,Sixth,true");
        int size = variant == "top-500" ? 2 : firms.Split(' ').Length;

        var result = inputs.Run($"fire-sale:{variant}", $$$"""{"fire-sale": {"largest_firms": {{{size}}}}}""");

        Assert.Equal(firms.Split(' '), result.FirmKeys.Keys.Order(StringComparer.Ordinal));
        result.Says("tier 1 capital below their total assets are left out: Bank 7 (7)");
    }

    [Fact]
    public void A_balanced_panel_leaves_out_a_bank_that_joins_later() => Inputs(LenderOf(3, 1e5, 1e4))
        .Y9c("2011Q2", Investor, Lender)
        .Run("fire-sale:balanced-panel")
        .Has(Av, Anchor, "av");

    [Fact]
    public void Impacts_fall_as_outside_wealth_grows_and_it_is_carried_for_two_quarters()
    {
        var inputs = Inputs().Y9c("2011Q4", Investor, Lender).Y9c("2012Q2", Investor, Lender).Y9c("2012Q3", Investor, Lender).Accounts(Series, ("2011Q4", 21_500_000));

        var result = inputs.Run(Key);

        result.Has(Av / 2, "2011Q4", "av");
        result.Has(-Av / 2, "2011Q4", "av_change");
        result.Has(-Av / 2, "2011Q4", "av_change_size");
        result.Has(0, "2011Q4", "av_change_illiquidity");
        result.Has(Av / 2, "2012Q2", "av");
        Assert.Null(result.At("2012Q2", "av_change"));
        Assert.Null(result.At("2012Q3", "av"));
        Assert.Equal([BankInputs.Q("2012Q2")], result.Says("rests on the nearest level").Periods);
        Assert.Equal([BankInputs.Q("2012Q3")], result.Says("Without a recent level").Periods);
        inputs.Run("fire-sale:constant-wealth").Has(Av, "2012Q3", "av");
    }

    [Fact]
    public void Without_filings_for_the_anchor_the_nearest_share_stands_in()
    {
        var result = new BankInputs().Y9c("2016Q4", Investor, Lender).Accounts(Series, (Anchor, 10_000_000), ("2016Q4", 15_000_000)).Run(Key);

        result.Has(Av * 9 / 13.5, "2016Q4", "av");
        result.Says("share of the financial sector in 2016Q4 stands in");
    }

    [Fact]
    public void A_report_from_before_the_anchor_takes_its_published_level()
    {
        var inputs = new BankInputs().Y9c("2007Q4", Investor, Lender).Accounts(Series, ("2007Q4", 60_000_000));

        var result = inputs.Run(Key);

        result.Has(Av * 72_979_337 / 60_000_000, "2007Q4", "av");
        result.Says("Its published level");
        inputs.Run(Key, """{"fire-sale": {"anchor": "2012Q1"}}""").IsSkipped("for 2012Q1");
    }

    [Fact]
    public void GDP_in_billions_can_stand_for_outside_wealth()
    {
        var result = Inputs().Y9c("2011Q4", Investor, Lender).File("gdp.csv", "observation_date,GDP", "2011-04-01,14000", "2011-07-01,15000", "2011-10-01,20000").Run("fire-sale:gdp-wealth");

        result.Has(0.1, Anchor, "relative_size");
        result.Has(Av * 0.75, "2011Q4", "av");
    }

    [Fact]
    public void Size_groups_and_rank_correlations_describe_the_cross_section()
    {
        var result = Inputs(LenderOf(3, 100_000, 4000)).Run(Key, """{"fire-sale": {"size_groups": [1, 5]}}""");

        result.Has(7290 / (7290 + (600_000 * 119_000e-7)), Anchor, "share_of_av", "size:1-1");
        Assert.Null(result.At(Anchor, "share_of_av", "size:6-up"));
        result.Has(-1, Anchor, "correlation_size_leverage");
        result.Has(19, Anchor, "leverage_median");
    }

    [Theory]
    [InlineData("1996Q4", "BHCK0277", "repo-and-fed-funds", 0.3)]
    [InlineData("1997Q1", "BHCK0277", "repo-and-fed-funds", 0)]
    [InlineData("1997Q1", "BHCK1350", "repo-and-fed-funds", 0.3)]
    [InlineData("2000Q4", "BHCK1773", "abs-and-other-debt", 0.3)]
    [InlineData("2001Q1", "BHCK1773", "residual-securities", 0.3)]
    [InlineData("2006Q4", "BHDM1415", "commercial-real-estate", 0.3)]
    [InlineData("2007Q1", "BHDM1415", "commercial-real-estate", 0)]
    [InlineData("2007Q4", "BHCK3531", "treasuries", 0.3)]
    [InlineData("2008Q1", "BHCM3531", "treasuries", 0.3)]
    [InlineData("2010Q4", "BHCKG324", "agency-mbs", 0.15)]
    [InlineData("2010Q4", "BHCKG324", "non-agency-mbs", 0.15)]
    public void Old_forms_follow_Appendix_E(string quarter, string code, string assetClass, double share) => new BankInputs()
        .Y9c(quarter, new TestFiler(1, 1000, 100) { [code] = 300 })
        .Run("fire-sale:constant-wealth")
        .Has(share, quarter, "portfolio_share", $"asset:{assetClass}");

    [Fact]
    public void Forms_before_1996_give_no_figure() => new BankInputs().Y9c("1995Q4", Investor).Run("fire-sale:constant-wealth").IsSkipped("not covered");

    [Fact]
    public void A_filer_whose_classes_miss_its_assets_is_named_and_scaled()
    {
        var result = Inputs(new TestFiler(3, 1000, 100) { ["BHCK0081"] = 300, ["BHCK1763"] = 900, ["BHCK2122"] = 900 }).Run(Key);

        result.Has(0.2, Anchor, "reconciliation_gap", "3");
        result.Has(1000, Anchor, "total_assets", "3");
        result.Says("by more than 5%, and are scaled to fit: Bank 3 (3, +20.0%)");
    }

    [Fact]
    public void A_change_of_form_surfaces_and_is_never_a_silent_zero()
    {
        var result = Inputs().Y9c("2011Q4", code => code != "BHCK1287", Investor, Lender).Run(Key);

        Assert.Equal([BankInputs.Q("2011Q4")], result.Says("count as zero: BHCK1287").Periods);
        result.Says("does not name: Bank 1 (1, 90%)");
        result.Says("residual classes grow from 0% to 60%");
    }

    [Fact]
    public void An_extract_without_most_items_gives_no_figure() => new BankInputs()
        .Y9c(Anchor, code => code is "BHCK2170" or "BHCK2948" or "BHCK8274" or "BHCK0081", Investor)
        .Run("fire-sale:constant-wealth")
        .IsSkipped("lack most of the items");

    [Theory]
    [InlineData("mappings/y9c-asset-classes.csv", "cash,cash", "kash,cash", "class")]
    [InlineData("mappings/y9c-asset-classes.csv", "rest of loans", "rest of lones", "group")]
    [InlineData("mappings/asset-class-weights.csv", "Agency MBS,1,0.15", "Agency MBS,1,15", "lcr_haircut")]
    public void A_mistake_in_a_mapping_is_refused_with_its_place(string mapping, string oldText, string newText, string column)
    {
        var refusal = Assert.Throws<InputException>(() => Inputs().Template(mapping, oldText, newText).Run(Key));

        Assert.Equal(($"templates/{mapping}", column), (refusal.File, refusal.Column));
    }
}
