using SystemicRisk.Analysis.Tests.Banking;
using SystemicRisk.TestSupport;

namespace SystemicRisk.Analysis.Tests.Replication;

/// <summary>For 2002Q1, Duarte and Jones give JPMorgan outside assets of 511.327 billion, net worth of 46.7254 and connectivity of 0.6342.</summary>
public class ReplicationTests
{
    private const string Key = "contagion:benchmark";
    private const string Then = "2002Q1";
    private const string Id = "1039502";
    private const string Differ = "published series differ";

    [SharedTheory]
    [InlineData("y9c-2016q4", Id, 1)]
    [InlineData("paper-2016q4", "JPM", 4)]
    public void The_real_figures_of_2016Q4_agree(string set, string id, int banks)
    {
        var context = BankInputs.Shared($"data/{set}");

        var result = context.Run(Key);

        result.Has(1_682_566.5, "2016Q4", "published_outside_assets", id);
        Assert.Equal(3 * banks, result.Rows.Count(row => row.Metric.EndsWith("_gap", StringComparison.Ordinal)));
        Assert.DoesNotContain(result.Notices, notice => notice.Text.Contains(Differ, StringComparison.Ordinal));
        context.Run("nvi:benchmark").Has(0.015239, "2016Q4", "published_nvi");
    }

    [Fact]
    public void A_gap_above_the_tolerance_is_a_notice_on_that_figure()
    {
        var result = Filing(assets: 530_000, insideLiabilities: 306_500).Run(Key);

        result.Has((530_000 / 511_327.0) - 1, Then, "published_outside_assets_gap", Id);
        var notice = result.Says(Differ);
        Assert.Contains("outside assets", notice.Text);
        Assert.Equal(Id, Assert.Single(notice.Firms).Key);
    }

    [Theory]
    [InlineData(200_000, null, false)]
    [InlineData(200_000, 180_000, true)]
    [InlineData(60_000, null, true)]
    public void Connectivity_may_differ_by_what_assumed_insured_deposits_explain(double deposits, int? insured, bool differs)
    {
        var inputs = Filing(assets: 511_327, insideLiabilities: 120_000, deposits);
        if (insured is not null)
        {
            inputs.File("fdic.csv", "REPDTE,CERT,RSSDHCR,DEPINS", $"20020331,5,{Id},{insured * 1000}");
        }

        Assert.Equal(differs, inputs.Run(Key).Notices.Any(notice => notice.Text.Contains("on the connectivity", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("C,Centre")]
    [InlineData("1039502,Alder (synthetic)")]
    public void A_lone_ticker_and_an_invented_firm_are_not_compared(string firm) => Assert.DoesNotContain(
        "published_net_worth",
        new BankInputs().File("nodes.csv", BankInputs.NodesHeader, $"2016-12-31,{firm},100,80,10,0.5,").Run(Key).Rows.Metrics);

    private static BankInputs Filing(double assets, double insideLiabilities, double deposits = 0) =>
        new BankInputs().Y9c(Then, new TestFiler(int.Parse(Id), assets, 46_725) { ["BHCKB995"] = insideLiabilities, ["BHCB2389"] = deposits });
}
