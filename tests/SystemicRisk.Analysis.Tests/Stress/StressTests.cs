using SystemicRisk.Analysis.Tests.Banking;
using SystemicRisk.Sources;
using SystemicRisk.TestSupport;

namespace SystemicRisk.Analysis.Tests.Stress;

public class StressTests
{
    private const string Now = "2022Q4", Stress = "stress:benchmark", Runs = "runs:benchmark";

    /// <summary>On a ten-year bond, when the yield is 5% and has been 1% for the 47 months before.</summary>
    private static readonly double BondLoss = LossAt(0.05);

    [Fact]
    public void Each_class_of_loans_loses_at_its_rate()
    {
        var context = new BankInputs().Banks(Now, Lender(1), new(2, 3000, 300), new(3, 500, 1) { Class = "OI" }, new(4, 500, 1)).Failures((4, "2022-12-31")).Context();

        // 100 x 16% + 200 x 8% + 50 x 19% + 30 x 10% + 220 x 7% is 59.9, and half of 20 + 4, less reserves of 10, is 2.
        var result = context.Run(Stress);
        result.Has((80 - 61.9) / 1000, Now, "capital_ratio", "bank:1");
        result.Has((40 - 18.1) / 4000, Now, "capital_gap");
        result.Has(2, Now, "banks");
        result.Has(0.25, Now, "assets_below_minimum");
        result.Has((80 - 40 - 2) / 59.9, Now, "breaking_multiple", "bank:1");
        context.Run("stress:property").Has((80 - 16 - 2) / 1000.0, Now, "capital_ratio", "bank:1");
    }

    [Fact]
    public void A_holding_company_with_the_same_books_has_the_same_capital() => new BankInputs().Y9c(Now, Filer(1)).Run("stress:holding-companies").Has((80 - 61.9) / 1000, Now, "capital_ratio", "1");

    [Fact]
    public void A_missing_field_leaves_out_the_quarter_or_the_bank_by_name()
    {
        new BankInputs().Banks(Now, field => field != "LNRECONS", [Lender(1)]).Run(Stress).IsSkipped("the files lack LNRECONS");
        new BankInputs().Y9c(Now, code => code != "BHCK3123", Filer(1)).Run("stress:holding-companies").IsSkipped("BHCK3123");

        var result = new BankInputs()
            .Banks(Now, field => field != "LNCI", [Lender(1), Lender(2), With(Lender(3), "RBCT1J", double.NaN), With(Lender(4), "LNLSGR", double.NaN)], "most.csv")
            .Banks(Now, field => field == "LNCI", [Lender(1), Lender(3), Lender(4)], "business.csv")
            .Run(Stress);

        result.Has(1, Now, "banks");
        result.Says("lack LNCI are left out: Bank No 2.");
        result.Says("tier 1 capital are left out: Bank No 3.");
        result.Says("total loans are left out: Bank No 4.");
    }

    [Fact]
    public void A_run_realizes_the_loss_on_what_is_sold()
    {
        var context = new BankInputs().Banks(Now, Investor(1)).Yields().Context();

        // Of 300 that leave, cash pays 100.
        double realized = 200 / (1 - BondLoss) * BondLoss;
        var result = context.Run(Runs);
        result.Has((80 - realized) / 1000, Now, "capital_ratio", "bank:1");
        result.Has(realized / 80, Now, "loss_share");
        Assert.Equal((100 + (40 * (1 - BondLoss) / BondLoss)) / 300, result.At(Now, "breaking_run", "bank:1")!.Value, 7);
        context.Run("runs:half").Has(realized / 4, Now, "losses");
        context.Run("runs:mark-to-market").Has(600 * BondLoss, Now, "losses");
        context.Run("runs:rates-up-200").Has(600 * LossAt(0.07), Now, "securities_losses");
    }

    [Fact]
    public void Sales_by_a_weak_bank_take_another_under()
    {
        // The second is a hair above the minimum at market value, and the third far above.
        var context = new BankInputs().Banks(Now, Investor(1), With(Investor(2), "RBCT1J", 40.1 + (600 * BondLoss)), With(Investor(3), "RBCT1J", 500)).Yields();

        context.Run("runs:cascade").Has(1, Now, "banks_run");
        var result = context.Run("runs:cascade", """{"fire-sale": {"price_impact": 0.1}}""");
        result.Has(2, Now, "banks_run");
        result.Has(400 * 1e-5, Now, "price_fall");
        result.Has(0.5, Now, "capital_ratio", "bank:3");
    }

    [Fact]
    public void Runs_have_no_figure_without_four_years_of_yields_or_an_estimate_of_deposits()
    {
        new BankInputs().Banks(Now, Investor(1)).Yields(months: 24).Run(Runs).IsSkipped("Treasury yields");
        new BankInputs().Banks(Now, With(With(Investor(1), "DEPUNA", 0), "ESTINS", 0)).Yields().Run(Runs).IsSkipped("uninsured deposits");
        new BankInputs().Banks(Now, Investor(1), With(Investor(2), "SCNM5T15", 0)).Yields().Run(Runs).Says("buckets of securities are left out: Bank No 2.");
    }

    [Fact]
    public void A_bank_goes_by_its_holding_company()
    {
        var result = new BankInputs().Y9c(Now, Filer(77)).Banks(Now, Lender(1, holder: 77), Lender(2)).Run(Stress);

        Assert.Equal(("77", "Bank No 1 (Bank 77)", "bank:2"), (result.FirmKeys["bank:1"], result.NameOf("bank:1"), result.FirmKeys["bank:2"]));
    }

    [Fact]
    public void A_scenario_with_a_variants_shock_gives_that_variant()
    {
        var context = new BankInputs().Banks(Now, Lender(1), Investor(2)).Yields().Context("""
            {"stress": {"scenarios": {"rates": {"rate_rise": 0.02, "run_share": 1}, "property": {"loss_rates": {"construction": 0.16}}, "alone": {"rate_rise": 0}}}}
            """);

        var result = context.Run(Stress);
        foreach (var (scenario, variant) in new[] { ("rates", "runs:rates-up-200"), ("property", "stress:property"), ("alone", "runs:mark-to-market") })
        {
            result.Has(context.Run(variant).At(Now, "losses")!.Value, Now, "losses", $"scenario:{scenario}");
        }

        Assert.Equal((80 - 40 - 2) / 16.0, result.At(Now, "breaking_multiple", "scenario:property>bank:1")!.Value, 7);
    }

    [Fact]
    public void A_merger_pools_cash_and_a_failure_takes_all_capital()
    {
        var result = new BankInputs().Banks(Now, Investor(1), new(2, 500, 50) { ["CHBAL"] = 200 }, Lender(3)).Yields().Run(Stress, """
            {"stress": {"scenarios": {"a": {"run_share": 1, "mergers": [{"acquirer": "bank:1", "target": "bank no 2"}], "failed_firms": ["bank:3"]}}}}
            """);

        result.Has(130 / 1500.0, Now, "capital_ratio", "scenario:a>bank:1");
        result.Has(1, Now, "insolvent_banks", "scenario:a");
        result.Has(40, Now, "capital_shortfall", "scenario:a");
        Assert.Null(result.At(Now, "capital_ratio", "scenario:a>bank:2"));
        result.Says("no second round through defaults");

        // The failed bank sells 920 in proportion: 400 of other assets, which the merged bank holds 600 of, and loans, which only it holds.
        double ofOthers = 0.92 * 400 * 1e-7, ofLoans = 0.92 * 1e-7 * ((100 * 100) + (200 * 200) + (50 * 50) + (30 * 30) + (220 * 220));
        result.Has((1000 * ofOthers) + ofLoans, Now, "fire_sale_losses", "scenario:a");
    }

    [Fact]
    public void A_failure_reaches_its_creditors_through_clearing()
    {
        var inputs = new BankInputs().Banks(Now, Lender(1, holder: 11), Lender(2, holder: 12))
            .File("nodes.csv", "date,rssd,name,total_assets,outside_assets,net_worth,connectivity,pd", "2022-12-31,11,A,1000,1000,80,0.5,0.01", "2022-12-31,12,B,1000,540,80,0,0.01")
            .File("exposures.csv", "date,debtor,creditor,amount", "2022-12-31,11,12,460");

        var result = inputs.Run(Stress, """{"clearing": {"scenario_loss": 0.3}, "stress": {"scenarios": {"a": {"failed_firms": ["11"]}}}}""");

        // A falls 220 short, and B holds half of its debt.
        result.Has(110, Now, "clearing_losses", "scenario:a");
        result.Has(1, Now, "clearing_defaults", "scenario:a");
    }

    [Fact]
    public void On_filers_a_scenario_says_what_it_could_not_do()
    {
        var result = new BankInputs().Y9c(Now, Filer(1)).Banks(Now, Lender(5)).Run("stress:holding-companies", """
            {"stress": {"scenarios": {"a": {"loss_rates": {"construction": 0.5}, "run_share": 0.5, "failed_firms": ["bank:5"]}}}}
            """);

        result.Has(52, Now, "losses", "scenario:a>1");
        result.Says("the run is left out");
        result.Says("nothing happens to Bank No 5");
    }

    [Theory]
    [InlineData("""{"failed_firms": ["Bank No 11"]}""", "failed_firms: unknown firm 'Bank No 11' in 2022Q4; the nearest is Bank No 1 (bank:1)")]
    [InlineData("""{"rate_rise": 2}""", "two points are 0.02")]
    [InlineData("""{"loss_rates": {"card": 0.1}}""", "cards")]
    [InlineData("""{"loss_rates": {"cards": 10}}""", "8% is 0.08")]
    [InlineData("""{"mergers": [{"acquirer": "bank:1", "target": "Bank No 1"}]}""", "cannot merge with itself")]
    public void An_impossible_scenario_is_refused(string scenario, string cause) => Assert.Contains(
        cause, Assert.Throws<SettingsException>(() => new BankInputs().Banks(Now, Lender(1)).Run(Stress, """{"stress": {"scenarios": {"a": """ + scenario + "}}}")).Message);

    [Fact]
    public void The_record_counts_hits_misses_and_false_alarms()
    {
        // Capital rises with the certificate. Of the twelve that fail, eight are among the ten weakest; one more fails too late.
        TestBank[] banks = [.. Enumerable.Range(1, 200).Select(cert => With(With(Lender(cert), "RBCT1J", 50 + cert), "EQ", 100))];
        int[] failing = [1, 2, 3, 4, 5, 6, 7, 8, 197, 198, 199, 200];
        var result = new BankInputs().Banks("2020Q3", hasColumn: field => true, banks.Select(Filled)).Banks(Now, Lender(100))
            .Failures([(900, "2020-07-01"), .. failing.Select(cert => (cert, "2022-09-30")), (9, "2022-10-01")]).Run("early-warning:failures");

        result.Has(12, "2020Q3", "failures");
        result.Has(8 / 12.0, "2020Q3", "auc_stress");
        result.Has(0.5, "2020Q3", "auc_texas");
        result.Has(8 / 12.0, "2020Q3", "caught_by_stress");
        result.Has(2, "2020Q3", "false_alarms_of_stress");

        static TestBank Filled(TestBank bank) => new[] { "LNREMULT", "LNRENRES", "LNCI", "INTAN" }.Aggregate(bank, (filled, field) => With(filled, field, 1));
    }

    [SharedFact]
    public void In_2022Q3_runs_rank_two_of_the_next_years_three_large_failures_weakest()
    {
        var context = BankInputs.Shared("data/banks-1996-2025/fdic/financials-2022.zip", "data/banks-1996-2025/treasury-yields.csv");
        var result = context.Run(Runs);

        string[] weakest = [.. result.CrossSection(Quarter.Parse("2022Q3"), "capital_ratio")
            .Where(row => result.At(Now, "large_banks", row.Entity) == 1 && result.IsFirm(row.Entity)).OrderBy(row => row.Value).Take(5).Select(row => result.NameOf(row.Entity))];
        Assert.Equal(["Silicon Valley Bank", "First Republic Bank"], weakest[..2]);
        Assert.DoesNotContain("Signature Bank", weakest);
    }

    private static double LossAt(double yield) => (yield - (0.01 + (0.04 / 48))) * (1 - Math.Pow(1 + yield, -10)) / yield;

    private static TestBank With(TestBank bank, string field, double value)
    {
        bank[field] = value;
        return bank;
    }

    private static TestBank Lender(int cert, int holder = 0) => new(cert, 1000, 80)
    {
        Holder = holder,
        ["LNLSGR"] = 600,
        ["LNRECONS"] = 100,
        ["LNRERES"] = 200,
        ["LNCON"] = 80,
        ["LNCRCD"] = 50,
        ["LNATRES"] = 10,
        ["NCLNLS"] = 20,
        ["ORE"] = 4,
        ["LNOT3LES"] = 1e-3,
    };

    private static TestBank Investor(int cert) => new(cert, 1000, 80) { ["CHBAL"] = 100, ["SC"] = 600, ["SCNM5T15"] = 600, ["DEP"] = 900, ["DEPUNA"] = 300 };

    private static TestFiler Filer(int rssd) => new(rssd, 1000, 80)
    {
        ["BHCK2122"] = 600,
        ["BHCKF158"] = 100,
        ["BHDM5367"] = 200,
        ["BHCKB538"] = 50,
        ["BHCKK207"] = 30,
        ["BHCK3123"] = 10,
        ["BHCK1403"] = 20,
        ["BHCK2150"] = 4,
    };
}
