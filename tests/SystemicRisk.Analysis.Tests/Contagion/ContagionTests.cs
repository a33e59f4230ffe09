using SystemicRisk.Analysis.Tests.Banking;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Tests.Contagion;

public class ContagionTests
{
    private const string Key = "contagion:benchmark";

    [Fact]
    public void A_filing_is_sorted_into_inside_and_outside()
    {
        var filer = new TestFiler(1, 1000, 100) { ["BHCKB989"] = 80, ["BHCK3163"] = 40, ["BHCKB995"] = 90, ["BHCK2333"] = 60, ["BHCB2389"] = 500, ["BHFN6636"] = 200 };

        var result = new BankInputs().Y9c("2016Q4", filer).File("fdic.csv", "REPDTE,CERT,RSSDHCR,DEPINS", "20161231,5,1,300000", "20161231,6,1,50000").Run(Key);

        result.Has(1000 - 80 - 20, "2016Q4", "outside_assets", "1");
        result.Has((90 + 30 + 150) / 900.0, "2016Q4", "connectivity", "1");
        result.Has(0.3 * 800, "2016Q4", "contagion_index", "1");
        result.Has(0.3 * 900, "2016Q4", "contagion_index_ifr", "1");
        Assert.DoesNotContain(result.Notices, notice => notice.Kind != NoticeKind.Undefined);
    }

    [Fact]
    public void An_insured_share_stands_in_for_eight_quarters_and_then_one_half()
    {
        var filer = new TestFiler(1, 1100, 100) { ["BHCB2389"] = 1000 };

        var result = new BankInputs().Y9c("2014Q1", filer).Y9c("2016Q1", filer).Y9c("2016Q2", filer)
            .File("fdic.csv", "REPDTE,CERT,RSSDHCR,DEPINS", "20140331,5,1,800000").Run(Key);

        result.Has(0.2, "2016Q1", "connectivity", "1");
        result.Has(0.5, "2016Q2", "connectivity", "1");
        Assert.Equal([BankInputs.Q("2016Q1")], result.Says("latest insured share").Periods);
        Assert.Equal([BankInputs.Q("2016Q2")], result.Says("50% of their domestic deposits").Periods);
    }

    [Fact]
    public void Old_forms_are_split_by_the_firms_later_fractions_else_by_the_mean_of_all()
    {
        static TestFiler Old(int rssd) => new(rssd, 1000 + rssd, 100) { ["BHCK3537"] = 200 };
        static TestFiler New(int rssd, double structured) => new(rssd, 1000 + rssd, 100) { ["BHCKG383"] = structured, ["BHCKG386"] = 100 - structured };

        var result = new BankInputs().Y9c("2005Q1", Old(1), Old(3)).Y9c("2009Q2", New(1, 10), New(2, 60)).Y9c("2010Q1", New(1, 30)).Y9c("2010Q2", New(1, 90))
            .Run(Key, """{"checks": {"missing_share": 1}}""");

        result.Has(1001 - (0.2 * 200), "2005Q1", "outside_assets", "1");
        result.Has(1003 - (0.4 * 200), "2005Q1", "outside_assets", "3");
    }

    [Fact]
    public void Without_later_filings_the_default_fractions_split_old_forms_with_a_notice()
    {
        var result = new BankInputs().Y9c("2002Q1", new TestFiler(1, 1000, 100) { ["BHCK3537"] = 200 }).Run(Key);

        result.Has(1000 - (0.03 * 200), "2002Q1", "outside_assets", "1");
        result.Says("Without filings from 2009Q2 to 2010Q1");
    }

    [Fact]
    public void The_multiplier_takes_the_most_connected_of_the_largest_firms_and_needs_no_probability()
    {
        var result = new BankInputs()
            .File("nodes.csv", BankInputs.NodesHeader, "2016-12-31,A,Alder,100,80,10,0.5,", "2016-12-31,B,Birch,50,40,5,0.6,", "2016-12-31,S,Small,10,8,1,0.9,")
            .Run(Key, """{"nvi": {"largest_firms": 2}}""");

        result.Has(2.5, "2016Q4", "multiplier");
        result.Has(0.6, "2016Q4", "beta_plus", "B");
    }

    [Fact]
    public void The_FR_Y15_gives_its_own_filers_inside_totals()
    {
        TestFiler[] filers = [new(1, 1000, 100), new(2, 500, 100) { ["BHCKB989"] = 50 }, new(3, 400, 40)];

        var result = new BankInputs().Y9c("2016Q4", filers)
            .File("y15.csv", "NAME,ID_RSSD,AsOfDate,RISKM362,RISKM370", "A,1,12/31/2016,250000,180000", "B,2,12/31/2016,,40000").Run("contagion:y15");

        result.Has(0.2 * (750 - 100), "2016Q4", "contagion_index", "1");
        result.Has(0.1 * (450 - 100), "2016Q4", "contagion_index", "2");
        result.Has(2, "2016Q4", "firms");
        result.Says("lacks intra-financial assets");
    }

    [Fact]
    public void Forms_before_2002_give_no_figure() => new BankInputs().Y9c("2001Q4", new TestFiler(1, 1000, 100)).Run(Key).IsSkipped("not covered");

    [Fact]
    public void A_mapped_column_that_has_gone_is_named() =>
        new BankInputs().Y9c("2016Q4", code => code != "BHCKB995", new TestFiler(1, 1000, 100)).Run(Key).Says("count as zero: BHCKB995");

    [Fact]
    public void An_insolvent_node_is_left_out_by_name()
    {
        var result = new BankInputs().File("nodes.csv", BankInputs.NodesHeader, "2016-12-31,A,Alder,100,80,10,0.5,", "2016-12-31,B,Birch,50,40,-1,0.5,").Run(Key);

        result.Has(35, "2016Q4", "contagion_index", "A");
        Assert.Null(result.At("2016Q4", "contagion_index", "B"));
        result.Says("left out: Birch (B)");
    }

    [Fact]
    public void The_largest_firms_are_tested_against_consecutive_pairs_as_in_the_EBA_table()
    {
        static string Row(string id, double assets, double exposure, double equity) => $"2010-12-31,{id},{id},{assets},{assets - exposure},{equity},{exposure / (assets - equity)},";

        var result = new BankInputs().File(
            "nodes.csv",
            BankInputs.NodesHeader,
            Row("BNP", 1_998_157, 90_328, 55_352),
            Row("DB", 1_905_630, 194_399, 30_361),
            Row("HSBC", 1_783_199, 212_092, 86_900),
            Row("SG", 1_051_323, 100_013, 27_824),
            Row("LLOY", 1_006_082, 29_233, 47_984)).Run(Key);

        Assert.Equal(18.64, result.At("2010Q4", "weak_ratio", "BNP>DB+HSBC")!.Value, 2);
        Assert.Equal(1, result.At("2010Q4", "impossible", "BNP>DB+HSBC"));
        Assert.Null(result.At("2010Q4", "likelihood_ratio", "BNP>DB+HSBC"));
        Assert.Equal(7.70, result.At("2010Q4", "likelihood_ratio", "BNP>SG+LLOY")!.Value, 2);
        result.Has(3, "2010Q4", "pairs_tested", "BNP");
        result.Has(result.At("2010Q4", "weak_ratio", "BNP>DB+HSBC")!.Value * (1 - (55_352 / 1_907_829.0)), "2010Q4", "weak_ratio_ifr", "BNP>DB+HSBC");
        result.Has(1, "2010Q4", "pairs_possible", "BNP");
    }

    [Theory]
    [InlineData("1.01")]
    [InlineData("-0.01")]
    public void Connectivity_outside_0_to_1_is_refused_by_row(string connectivity)
    {
        var inputs = new BankInputs().File("nodes.csv", BankInputs.NodesHeader, "2016-12-31,A,Alder,100,80,10,0.5,", $"2016-12-31,B,Birch,50,40,5,{connectivity},");

        var refusal = Assert.Throws<InputException>(() => inputs.Run(Key));

        Assert.Equal(("nodes.csv", 3, "connectivity"), (refusal.File, refusal.Line, refusal.Column));
    }

    [Theory]
    [InlineData("asset,full,unconsolidated", "asset,ful,unconsolidated", "inside")]
    [InlineData("BHCK2130", "2130", "codes")]
    [InlineData("2009Q1,F1,", "2009Q1,F9,", "fraction")]
    public void A_mistake_in_the_mapping_is_refused_with_its_place(string oldText, string newText, string column)
    {
        var inputs = new BankInputs().Y9c("2016Q4", new TestFiler(1, 1000, 100)).Template("mappings/y9c-inside.csv", oldText, newText);

        var refusal = Assert.Throws<InputException>(() => inputs.Run(Key));

        Assert.Equal(("templates/mappings/y9c-inside.csv", column), (refusal.File, refusal.Column));
    }
}
