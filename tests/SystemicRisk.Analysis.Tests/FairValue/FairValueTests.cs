using SystemicRisk.Analysis.Tests.Banking;
using SystemicRisk.Analysis.Tests.FireSales;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Tests.FairValue;

public class FairValueTests
{
    private const string Key = "fair-value:benchmark";
    private const string Now = "2022Q4";

    [Fact]
    public void Losses_on_securities_for_sale_count_once()
    {
        // Each has lost 30 on securities held to maturity and 10 on those for sale. The second's tier 1 capital already shows the 10.
        var result = new BankInputs().Y9c(Now, Bank(1, 1000, 70, optsOut: 1), Bank(2, 1030, 90, optsOut: 0)).Run(Key);

        result.Has(30 / 970.0, Now, "capital_ratio", "1");
        result.Has(60 / 1000.0, Now, "capital_ratio", "2");
        result.Has(70, Now, "unrecognized_losses");
        result.Has(70 / 160.0, Now, "loss_share");
        result.Has(1, Now, "firms_below_minimum");
        result.Has((0.04 * 970) - 30, Now, "capital_shortfall");
    }

    [Fact]
    public void Losses_from_before_a_move_to_held_to_maturity_count_unless_tier_1_has_them()
    {
        TestFiler[] banks = [Bank(1, 1000, 70, optsOut: 1), Bank(2, 1030, 90, optsOut: 0)];
        Array.ForEach(banks, bank => bank["BHCAP848"] = -20);

        var result = new BankInputs().Y9c(Now, banks).Run(Key);

        result.Has(10 / 970.0, Now, "capital_ratio", "1");
        result.Has(60 / 1000.0, Now, "capital_ratio", "2");
        result.Has(30 + 20 + 30, Now, "held_to_maturity_losses");
    }

    [Fact]
    public void Filings_without_the_column_for_moved_securities_say_what_they_miss() =>
        new BankInputs().Y9c(Now, code => code != "BHCAP848", Bank(1, 1000, 70, optsOut: 1)).Run(Key).Says("lack BHCAP848, so losses on securities that were moved");

    [Theory]
    [InlineData("1998Q4", "BHCK8551", "BHCK8552")]
    [InlineData("2008Q4", "BHCK1771", "BHCK1772")]
    public void Earlier_forms_have_their_own_items_and_no_election(string quarter, string heldValue, string forSaleCost) => new BankInputs()
        .Y9c(quarter, code => code != "BHCAP838", new TestFiler(1, 1000, 80) { ["BHCK1754"] = 100, [heldValue] = 104, ["BHCK1773"] = 200, [forSaleCost] = 220 })
        .Run(Key)
        .Has(16, quarter, "unrecognized_losses");

    [Theory]
    [InlineData("BHCK1771")]
    [InlineData("BHCK1772")]
    [InlineData("BHCK1754")]
    [InlineData("BHCK1771 BHCK1772 BHCK1754 BHCK1773")]
    public void A_filer_that_lacks_an_item_is_left_out_and_never_counts_as_having_no_losses(string codes)
    {
        var lacking = Bank(2, 2000, 500, optsOut: 1);
        Array.ForEach(codes.Split(' '), code => lacking.Remove(code));

        var result = new BankInputs().Y9c(Now, Bank(1, 1000, 80, optsOut: 1), lacking).Run(Key);

        result.Has(0.5, Now, "loss_share");
        Assert.Null(result.At(Now, "capital_ratio", "2"));
        Assert.Equal("2", Assert.Single(result.Says("their losses are unknown").Firms).Key);
    }

    [Fact]
    public void A_filer_with_only_one_portfolio_is_in_the_sample() => new BankInputs()
        .Y9c(Now, new TestFiler(1, 1000, 80) { ["BHCK1773"] = 200, ["BHCK1772"] = 220, ["BHCAP838"] = 1 }).Run(Key).Has(0.25, Now, "loss_share");

    [Theory]
    [InlineData("BHCK1771")]
    [InlineData("BHCAP838")]
    public void Filings_without_a_column_give_no_figure(string code) => new BankInputs().Y9c(Now, other => other != code, Bank(1, 1000, 70, optsOut: 1)).Run(Key).IsSkipped(code);

    [Fact]
    public void Only_a_large_firm_below_the_minimum_is_marked()
    {
        var result = new BankInputs().Y9c(Now, Bank(1, 500_000, 10_000, optsOut: 1), Bank(2, 1000, 50, optsOut: 1), Bank(3, 400_000, 40_000, optsOut: 1)).Run(Key);

        result.Has(2, Now, "firms_below_minimum");
        Assert.Equal(["1", "system"], result.CrossSection(Period.Parse(Now), "large_firms_below_minimum").Select(row => row.Entity).Order());
    }

    [Fact]
    public void Uninsured_deposits_are_set_against_liquid_assets_only_where_insured_ones_are_given()
    {
        TestFiler[] banks = [Bank(1, 1000, 70, optsOut: 1), Bank(2, 1100, 70, optsOut: 1)];
        Array.ForEach(banks, bank => (bank["BHCB2389"], bank["BHCK0081"]) = (800, 40));

        var result = new BankInputs().Y9c(Now, banks).File("fdic.csv", "REPDTE,CERT,RSSDHCR,DEPINS", "20221231,5,1,100000").Run(Key);

        result.Has(700 / (40 + 270 + 190.0), Now, "uninsured_deposits_to_liquid_assets", "1");
        Assert.Null(result.At(Now, "uninsured_deposits_to_liquid_assets", "2"));
    }

    [Theory]
    [InlineData("fire-sale:fair-value", null)]
    [InlineData("fire-sale:constant-wealth", """{"fire-sale": {"fair_value": true}}""")]
    public void In_a_fire_sale_a_bank_without_capital_at_fair_value_sells_at_the_cap(string key, string? settings)
    {
        // The investor's Treasuries cost 110,000 more than they are worth, which leaves it capital of -10,000.
        var (investor, lender) = (TwoBanks.Investor, TwoBanks.Lender);
        (investor["BHCK1772"], lender["BHCK1772"], lender["BHCK1773"]) = (1_010_000, 0, 0);

        var result = new BankInputs().Y9c(TwoBanks.Anchor, investor, lender).Accounts(TwoBanks.Series, (TwoBanks.Anchor, 11_500_000)).Run(key, settings);

        result.Has(((900_000 * 270_000.0 * 1e-7) + 4750) / 15_000, TwoBanks.Anchor, "av");
        result.Says("sell at the leverage cap: Bank 1");
    }

    private static TestFiler Bank(int rssd, double assets, double capital, int optsOut) =>
        new(rssd, assets, capital) { ["BHCK1754"] = 300, ["BHCK1771"] = 270, ["BHCK1772"] = 200, ["BHCK1773"] = 190, ["BHCAP838"] = optsOut };
}
