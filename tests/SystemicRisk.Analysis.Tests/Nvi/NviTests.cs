using SystemicRisk.Analysis.Tests.Banking;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Tests.Nvi;

/// <summary>Expected values are worked by hand from equations (3) to (6) of Duarte and Jones (2017).</summary>
public class NviTests
{
    private const string Now = "2016Q4";

    // Liabilities 900: repos 90, long-term debt 60, domestic deposits 500 of which 350 insured, foreign deposits 180.
    private static TestFiler Large => new(1, 1000, 100) { ["BHCKB989"] = 80, ["BHCK3163"] = 40, ["BHCKB995"] = 90, ["BHCK2333"] = 60, ["BHCB2389"] = 500, ["BHFN6636"] = 180 };

    private static TestFiler Middle => new(2, 500, 100) { ["BHCKB995"] = 40 };

    private static TestFiler Small => new(3, 100, 20) { ["BHCKB995"] = 4 };

    [Theory]
    [InlineData("benchmark", 900, 270.0, 0)]
    [InlineData("bankruptcy-cost-5", 900, 270.0, 0.05)]
    [InlineData("bankruptcy-cost-10", 900, 270.0, 0.1)]
    [InlineData("bankruptcy-cost-20", 900, 270.0, 0.2)]
    [InlineData("bankruptcy-cost-30", 900, 270.0, 0.3)]
    [InlineData("unclear-0", 920, 240.0, 0)]
    [InlineData("unclear-25", 910, 255.0, 0)]
    [InlineData("unclear-75", 890, 285.0, 0)]
    [InlineData("unclear-100", 880, 300.0, 0)]
    [InlineData("beta-second", 900, 90.0, 0)]
    [InlineData("beta-third", 900, 45.0, 0)]
    [InlineData("uninsured-20", 900, 150.0, 0)]
    [InlineData("no-insured-deposits", 900, 620.0, 0)]
    [InlineData("foreign-deposits-half", 900, 360.0, 0)]
    public void Each_variant_changes_what_it_says(string variant, double outsideAssets, double betaTimes900, double cost)
    {
        double index = ((0.01 * outsideAssets) + (0.02 * 500) + (0.05 * 100)) / (outsideAssets + 600) / (1 - ((1 + cost) * betaTimes900 / 900));

        var result = Banks().Run($"nvi:{variant}");

        result.Has(index, Now, "nvi");
        result.Has((1 + cost) * index, Now, "nvi_with_direct_costs");
    }

    [Theory]
    [InlineData("edf-quarter-end", 0.015)]
    [InlineData("edf-prior-version", 0.04)]
    [InlineData("fixed-pd-6", 0.06)]
    [InlineData("benchmark", 0.01)]
    public void The_probability_comes_from_the_variants_source(string variant, double probability) => new BankInputs()
        .Y9c(Now, Large)
        .File("edf.csv", "date,rssd,pd,model_version", "2016-09-30,1,0.3,EDF9", "2016-10-31,1,0.005,EDF9", "2016-12-30,1,0.015,EDF9", "2016-12-30,1,0.04,EDF8")
        .Run($"nvi:{variant}")
        .Has(probability, Now, "weighted_pd");

    [Fact]
    public void Merton_probabilities_are_those_of_the_daily_inversion()
    {
        var random = new Random(1);
        double price = 100;
        string[] days = [.. Enumerable.Range(0, 1461).Select(day => new DateOnly(2013, 1, 1).AddDays(day)).Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)).Select(day => $"{day:O}")];
        var context = new BankInputs().Y9c(Now, Large, Middle)
            .File("firms.csv", "ticker,rssd,name", "AAA,1,Alder")
            .File("equity.csv", ["date,ticker,price,market_cap", .. days.Select(day => $"{day},AAA,{price *= Math.Exp(0.12 * (random.NextDouble() - 0.5))},{price}")])
            .File("books.csv", ["date,ticker,total_assets,total_liabilities", .. Enumerable.Range(0, 17).Select(age => $"{(BankInputs.Q(Now) - age).LastDay:O},AAA,1000,900")])
            .File("market.csv", ["date,risk_free,market_index", .. days.Select(day => $"{day},0.01,{2000 + random.Next(200)}")])
            .Context();

        var result = context.Run("nvi:merton-pd");

        double probability = Assert.Single(Analysis.Merton.MertonProbabilities.Of(context).Firms).ByQuarter[context.Quarter];
        Assert.InRange(probability, 1e-4, 0.2);
        result.Has(probability, Now, "weighted_pd");
        result.Says("leaves them out: Bank 2 (2)");
        context.Run("nvi:benchmark").IsSkipped("EDFs");
    }

    [Fact]
    public void Only_the_largest_nodes_set_the_highest_connectivity()
    {
        var inputs = Nodes([.. Enumerable.Range(1, 21).Select(rank => $"2016-12-31,N{rank},N{rank},{1000 - rank},800,50,{rank / 25.0},0.01")]);

        inputs.Run("nvi:benchmark").Has(0.8, Now, "beta_plus", "N20");
        inputs.Run("nvi:beta-all-firms").Has(0.84, Now, "beta_plus");
    }

    [Fact]
    public void A_sector_is_one_node_net_of_its_firms_that_are_nodes_themselves()
    {
        var inputs = Banks()
            .File("firms.csv", "rssd,name,sector", "2,Birch,dealers")
            .File("dealers.csv", "date,id,pd,industry,total_assets", "2016-12-30,X,0.1,SECURITY BROKERS & DEALERS,300", "2016-12-30,Y,0.02,SECURITY BROKERS & DEALERS,100")
            .Accounts("664090005", (Now, 3000)).Accounts("662051003", (Now, 800)).Accounts("663064103", (Now, 400)).Accounts("644090005", (Now, 1000));

        var result = inputs.Run("nvi:benchmark");

        result.Has(3000 - 800 - 200 - 500, Now, "outside_assets", "sector:dealers");
        result.Has(0.08, Now, "pd", "sector:dealers");
        result.Has(0.75, Now, "weight_in_dealers", "X");
        result.Has((24 + (0.08 * 1500)) / 3000, Now, "weighted_pd");
        result.Has((1600 + 400) / 5100.0, Now, "coverage_firms");
        result.Has((1600 + 2500) / 5100.0, Now, "coverage_sectors");
        result.Has(result.CrossSection(BankInputs.Q(Now), "contribution").Where(row => !result.IsFirm(row.Entity)).Sum(row => row.Value), Now, "nvi");
        result.Says("in which no firm has a default probability are left out: reits");
        result.Says("without total assets in the Financial Accounts are left out: insurance, other");
        result.Says("count as outside where the Financial Accounts lack their series: 663020003");
        inputs.Run("nvi:banks-only").Has(24 / 1500.0, Now, "weighted_pd");
        inputs.Run("nvi:banks-plus-dealers").Has(0.048, Now, "weighted_pd");
        inputs.Run("nvi:banks-plus-reits").IsSkipped("'reits'");
    }

    [Fact]
    public void Items_make_up_the_inside_and_the_outside()
    {
        var result = Banks().Run("nvi:benchmark");

        result.Has(150 / 314.0, Now, "share_of_inside", "liability:uninsured-deposits");
        result.Has(350 / (1380 - 314.0), Now, "share_of_outside", "liability:insured-deposits");
        result.Has(0.2, Now, "share_of_inside", "asset:goodwill");
        Assert.Equal("Trading non-agency MBS", result.NameOf("asset:trading-non-agency-mbs"));
        Assert.Equal("Longer-term debt", result.NameOf("liability:longer-term-debt"));
        Assert.Equal(2, result.CrossSection(BankInputs.Q(Now), "share_of_outside").Sum(row => row.Value), 1e-12);
    }

    [Fact]
    public void The_change_is_split_exactly_and_never_across_a_gap()
    {
        var result = Nodes("2016-03-31,A,A,100,80,10,0.1,0.05", "2016-09-30,A,A,100,80,10,0.5,0.01", "2016-12-31,A,A,100,80,10,0.75,0.02").Run("nvi:benchmark");

        result.Has(0.06, Now, "nvi_change");
        result.Has(0.01 * 3, Now, "nvi_change_default_risk");
        result.Has(2 * 0.015, Now, "nvi_change_connectivity");
        Assert.Null(result.At("2016Q3", "nvi_change"));
    }

    [Fact]
    public void An_undefined_bound_has_a_notice_and_no_row()
    {
        var result = Nodes("2016-12-31,A,A,100,80,10,0.8,0.01").Run("nvi:bankruptcy-cost-30");

        Assert.Null(result.At(Now, "nvi"));
        result.Has(0.8, Now, "beta_plus");
        Assert.Equal(NoticeKind.Undefined, result.Says("The bound is undefined").Kind);
    }

    [Fact]
    public void A_large_firm_that_loses_its_EDF_or_vanishes_is_named_beside_the_index()
    {
        var result = new BankInputs().Y9c("2016Q3", Large, Middle, Small).Y9c(Now, Large, Middle)
            .File("edf.csv", "date,rssd,pd", "2016-09-30,1,0.01", "2016-09-30,2,0.01", "2016-09-30,3,0.01", "2016-12-30,2,0.01", "2016-12-30,11,0.01")
            .Run("nvi:benchmark", """{"checks": {"missing_share": 1}}""");

        Assert.EndsWith("Bank 1 (1).", result.Says("lost their link to a default probability").Text);
        Assert.Equal(["1", "3"], result.Says("Bank 1 and Bank 3 left the sample.").Firms.Select(firm => firm.Key));
    }

    [Fact]
    public void A_large_member_of_a_sector_that_loses_its_EDF_is_named() => Nodes("2016-09-30,A,A,100,80,10,0.5,0.01", "2016-12-31,A,A,100,80,10,0.5,0.01")
        .File("edf.csv", "date,id,name,pd,sic,total_assets", "2016-09-30,X,Yew Trust,0.1,6798,300", "2016-09-30,Y,Oak,0.1,6798,100", "2016-12-30,Y,Oak,0.1,6798,100")
        .Accounts("644090005", ("2016Q3", 1000), (Now, 1000))
        .Run("nvi:benchmark")
        .Says("Yew Trust left the sample.");

    [Fact]
    public void Balanced_variants_leave_out_a_firm_that_joins_later()
    {
        var inputs = Nodes("2016-09-30,A,A,100,80,10,0.5,0.01", "2016-12-31,A,A,100,80,10,0.5,0.01", "2016-12-31,B,B,100,80,10,0.75,0.03");

        inputs.Run("nvi:benchmark").Has(0.08, Now, "nvi");
        inputs.Run("nvi:balanced-beta").Has(0.04, Now, "nvi");
        inputs.Run("nvi:balanced-panel").Has(0.02, Now, "nvi");
    }

    [Theory]
    [InlineData("y15-beta", 24 / 1500.0, 0.2)]
    [InlineData("y15-only", (7.5 + 8) / 1150, 0.2)]
    [InlineData("y15-panel", 19 / 1400.0, 0.3)]
    [InlineData("y15-deposits", 24 / 1500.0, (90 + 30 + 60) / 900.0)]
    [InlineData("y15-off-balance", 19 / 1400.0, 370 / 1000.0)]
    public void The_FR_Y15_replaces_what_each_variant_says(string variant, double probability, double connectivity)
    {
        var result = Banks().File(
            "y15.csv",
            "NAME,ID_RSSD,AsOfDate,RISKM362,RISKM370,RISKM363,RISKM364,RISKM365,RISKM368",
            "A,1,12/31/2016,250000,180000,45000,15000,70000,30000",
            "B,2,12/31/2016,100000,20000,0,0,0,0").Run($"nvi:{variant}");

        result.Has(probability, Now, "weighted_pd");
        result.Has(connectivity, Now, "beta_plus");
    }

    [Theory]
    [InlineData("y15-beta", 0.75)]
    [InlineData("y15-only", 0.75)]
    [InlineData("y15-panel", 0.3)]
    public void Connectivity_from_the_FR_Y15_is_the_highest_of_all_its_filers(string variant, double connectivity) => Banks()
        .File("y15.csv", "NAME,ID_RSSD,AsOfDate,RISKM362,RISKM370", "A,1,12/31/2016,250000,180000", "C,3,12/31/2016,10000,60000")
        .Run($"nvi:{variant}", """{ "nvi": { "largest_firms": 1 } }""")
        .Has(connectivity, Now, "beta_plus");

    [Fact]
    public void Sectors_have_their_share_of_assets_and_a_history_under_the_other_samples()
    {
        var inputs = Banks().Y9c("2016Q3", Large, Middle, Small)
            .File("insurers.csv", "date,ticker,pd,total_assets", "2016-09-30,I,0.03,50", "2016-12-30,I,0.04,50")
            .File("earlier.csv", "date,rssd,pd", "2016-09-30,1,0.01", "2016-09-30,2,0.02", "2016-09-30,3,0.05")
            .File("firms.csv", "ticker,sector", "I,insurance")
            .Accounts("514090005", ("2016Q3", 300), (Now, 300)).Accounts("544090005", ("2016Q3", 100), (Now, 100)).Accounts("644090005", (Now, 200));
        double filers = new[] { Large, Middle, Small }.Sum(filer => filer["BHCK2170"]);

        inputs.Run("nvi:benchmark").Has(200 / (filers + 600), Now, "asset_share", "sector:reits");
        inputs.Run("nvi:balanced-panel").Has(0.03, "2016Q3", "pd", "sector:insurance");
    }

    [Fact]
    public void A_public_FR_Y15_snapshot_cannot_serve_the_deposit_variant() =>
        Banks().File("y15.csv", "NAME,ID_RSSD,AsOfDate,RISKM362,RISKM370", "A,1,12/31/2016,250000,180000").Run("nvi:y15-deposits").IsSkipped("M363 and M364");

    [Fact]
    public void EDFs_that_reach_no_filer_say_how_to_link_them() =>
        new BankInputs().Y9c(Now, Large).File("edf.csv", "date,ticker,pd", "2016-12-30,AAA,0.01").Run("nvi:benchmark").IsSkipped("by RSSD id");

    private static BankInputs Nodes(params string[] rows) => new BankInputs().File("nodes.csv", [BankInputs.NodesHeader, .. rows]);

    private static BankInputs Banks() => new BankInputs()
        .Y9c(Now, Large, Middle, Small)
        .File("fdic.csv", "REPDTE,CERT,RSSDHCR,DEPINS", "20161231,5,1,350000")
        .File("edf.csv", "date,rssd,pd", "2016-12-30,1,0.01", "2016-12-30,2,0.02", "2016-12-30,3,0.05");
}
