using SystemicRisk.Analysis.Tests.Banking;
using SystemicRisk.Sources;
using SystemicRisk.TestSupport;

namespace SystemicRisk.Analysis.Tests.Clearing;

/// <summary>On the star of Glasserman and Young (2013), Figure 2(a), given as nodes and exposures.</summary>
public class ClearingTests
{
    private const string Now = "2016Q4";
    private const string Key = "clearing:benchmark";
    private const string FewDraws = """{"clearing": {"draws": 20000}}""";

    private static readonly string[] Spokes = ["2016-12-31,C,P1,10", "2016-12-31,C,P2,10", "2016-12-31,C,P3,10", "2016-12-31,C,P4,10"];

    [Fact]
    public void A_scenario_on_reported_exposures_gives_the_papers_cascade()
    {
        var result = Star(Spokes).Run(Key, """{"clearing": {"scenario_loss": 0.6, "draws": 100}}""");

        result.Has(0, Now, "network_is_estimated");
        result.Has(90, Now, "scenario_shock", "C");
        result.Has(5, Now, "scenario_defaults", "C");
        result.Has(2, Now, "default_wave", "C>P3");
        result.Has((80 / 14.0) - 5, Now, "shortfall", "C>P3");
        result.Has(9 / 7.0, Now, "scenario_depth", "C");
        result.Has(0, Now, "scenario_cohesiveness", "C");
        result.Has(1, Now, "scenario_least_depth", "C");
        result.Has(7 / 5.0, Now, "scenario_greatest_depth", "C");
        result.Has(170, Now, "scenario_disconnected_loss", "C");
        result.Has(170 + (4 * ((80 / 14.0) - 5)), Now, "scenario_total_loss", "C");
    }

    [Fact]
    public void Where_every_firm_owes_the_same_share_within_the_default_set_both_bounds_are_the_depth()
    {
        var result = new BankInputs()
            .File("nodes.csv", BankInputs.NodesHeader, "2016-12-31,A,A,101,76,1,0.25,", "2016-12-31,B,B,101,76,1,0.25,")
            .File("exposures.csv", "date,debtor,creditor,amount", "2016-12-31,A,B,25", "2016-12-31,B,A,25")
            .Run(Key);

        result.Has(0.25, Now, "scenario_cohesiveness", "A");
        Assert.All(["scenario_least_depth", "scenario_depth", "scenario_greatest_depth"], metric => result.Has(4 / 3.0, Now, metric, "A"));
    }

    [Theory]
    [InlineData("benchmark", 1, 47)]
    [InlineData("bankruptcy-cost-10", 1, 51.7)]
    [InlineData("bankruptcy-cost-50", 5, 70.5)]
    [InlineData("mark-to-market", 1, 49.5)]
    public void A_shock_of_57_spreads_only_with_bankruptcy_costs_of_a_half(string variant, int defaults, double shortfall)
    {
        var result = Star(Spokes).Run($"clearing:{variant}", """{"clearing": {"scenario_loss": 0.38, "draws": 100}}""");

        result.Has(defaults, Now, "scenario_defaults", "C");
        result.Has(shortfall, Now, "scenario_shortfall", "C");
    }

    [Fact]
    public void The_simulation_matches_the_default_probability_and_stays_below_the_bound()
    {
        var result = Star(Spokes).Run(Key, FewDraws);

        double shape = result.At(Now, "shock_shape")!.Value;
        Assert.Equal(0.05, ((150 * Math.Pow(14.0 / 15, shape)) + (200 * Math.Pow(0.9, shape))) / 350, 1e-9);
        result.Has(1 + (0.05 / (5.0 / 7)), Now, "loss_ratio_bound");
        Assert.Equal(
            1 + (((150 * Math.Pow(14.0 / 15, shape + 1)) + (200 * Math.Pow(0.9, shape + 1))) / 350),
            result.At(Now, "disconnected_loss_ratio")!.Value,
            4 * result.At(Now, "loss_ratio_standard_error")!.Value);
        Assert.InRange(result.At(Now, "loss_ratio")!.Value, result.At(Now, "disconnected_loss_ratio")!.Value, 1.07);
        Assert.Equal(result.Rows, Star(Spokes).Run(Key, FewDraws).Rows);
    }

    [SharedFact]
    public void The_shocks_match_the_networks_own_firms_and_not_the_sectors_of_the_NVI()
    {
        var context = BankInputs.Shared("data/paper-2016q4");

        var result = context.Run(Key);

        result.Has(context.Run("nvi:banks-only").At(Now, "weighted_pd")!.Value, Now, "weighted_pd");
        Assert.Equal(1.0179, result.At(Now, "loss_ratio_bound")!.Value, 4);
    }

    [Fact]
    public void With_their_own_probabilities_firms_fail_as_often_as_those_say()
    {
        // A is the more leveraged and the safer, C has no probability, and D's net worth exceeds its outside assets.
        var inputs = new BankInputs().File(
            "nodes.csv",
            BankInputs.NodesHeader,
            "2016-12-31,A,A,400,300,15,0.3,0.01",
            "2016-12-31,B,B,200,100,30,0.2,0.1",
            "2016-12-31,C,C,150,100,10,0.2,",
            "2016-12-31,D,D,140,100,110,0.1,0.02");

        var (own, common) = (inputs.Run("clearing:own-probabilities"), inputs.Run(Key));

        (string Id, double Assets, double Worth, double Probability)[] firms = [("A", 300, 15, 0.01), ("B", 100, 30, 0.1), ("C", 100, 10, 0.03)];
        Assert.All(firms, firm => Assert.Equal(firm.Probability, own.At(Now, "direct_default_probability", firm.Id)!.Value, 4 * Math.Sqrt(firm.Probability / 50_000)));
        Assert.True(common.At(Now, "direct_default_probability", "A") > common.At(Now, "direct_default_probability", "B"));
        own.Says("cover 3 of the network's 4 firms");
        own.Says("fail less often: D");

        double[] shocks = [.. firms.Select(firm => firm.Assets / (1 + (Math.Log(firm.Probability) / Math.Log(1 - (firm.Worth / firm.Assets)))))];
        double allShocks = shocks.Sum() + (100 / (1 + common.At(Now, "shock_shape")!.Value));
        Assert.Equal(allShocks, own.At(Now, "expected_shock")!.Value, 0.02 * allShocks);
        own.Has(1 + (firms.Zip(shocks, (firm, shock) => firm.Probability * shock).Sum() / allShocks / 0.7), Now, "loss_ratio_bound");
        Assert.InRange(own.At(Now, "loss_ratio")!.Value, 1.001, own.At(Now, "loss_ratio_bound")!.Value);
    }

    [Fact]
    public void Without_exposures_the_network_is_an_estimate_and_says_so()
    {
        var result = Star().Run(Key, FewDraws);

        result.Has(1, Now, "network_is_estimated");
        Assert.Equal(10, result.At(Now, "exposure", "C>P2")!.Value, 0.11);
        result.Says("The network is an estimate");
    }

    [Fact]
    public void A_concentrated_network_has_the_same_claims_on_fewer_links()
    {
        var inputs = new BankInputs().File("nodes.csv", [BankInputs.NodesHeader, .. Enumerable.Range(1, 12).Select(i => $"2016-12-31,N{i},N{i},{100 + i},80,8,0.3,0.01")]);

        var (spread, concentrated) = (inputs.Run(Key, FewDraws), inputs.Run("clearing:concentrated-network", FewDraws));

        spread.Has(12 * 11, Now, "links");
        Assert.InRange(concentrated.At(Now, "links")!.Value, 12, 24);
        concentrated.Has(spread.At(Now, "claims_between_nodes")!.Value, Now, "claims_between_nodes");
    }

    [Fact]
    public void Without_default_probabilities_only_the_scenarios_run()
    {
        var inputs = new BankInputs().Y9c(Now, new TestFiler(1, 1000, 100), new TestFiler(2, 500, 20));

        var result = inputs.Run(Key);

        result.Has(300, Now, "scenario_shock", "1");
        Assert.Null(result.At(Now, "loss_ratio"));
        result.Says("there is no simulation");
        Assert.NotNull(inputs.Run(Key, """{"clearing": {"default_probability": 0.01, "draws": 100}}""").At(Now, "loss_ratio"));
    }

    [Fact]
    public void Mark_to_market_losses_have_no_bound()
    {
        var result = Star(Spokes).Run("clearing:mark-to-market", FewDraws);

        Assert.Null(result.At(Now, "loss_ratio_bound"));
        result.Says("does not bound");
    }

    [Theory]
    [InlineData("P1,P2,-1", "amount", "negative")]
    [InlineData("P1,p1,1", "creditor", "itself")]
    [InlineData("C,Z,101", "amount", "above its total liabilities of 140")]
    [InlineData("C,Z,5", "amount", "above its inside liabilities of 40")]
    [InlineData("Z,P1,51", "amount", "above its total assets of 60")]
    public void A_bad_exposure_is_refused_by_row(string row, string column, string cause)
    {
        var refusal = Assert.Throws<InputException>(() => Star([.. Spokes, $"2016-12-31,{row}"]).Run(Key));

        Assert.Equal(("exposures.csv", 6, column), (refusal.File, refusal.Line, refusal.Column));
        Assert.Contains(cause, refusal.Cause);
    }

    [Fact]
    public void Exposures_among_none_of_the_firms_are_refused_with_the_valid_ids() =>
        Assert.Contains("Valid: C, P1", Assert.Throws<InputException>(() => Star("2016-12-31,X,Y,1").Run(Key)).Cause);

    [Fact]
    public void A_party_without_a_balance_sheet_is_the_residual_node() =>
        Star([.. Spokes[..3], "2016-12-31,C,Z,10"]).Run(Key, FewDraws).Says("cannot default: Z");

    private static BankInputs Star(params string[] exposures)
    {
        var inputs = new BankInputs().File(
            "nodes.csv",
            [BankInputs.NodesHeader, $"2016-12-31,C,Centre,150,150,10,{2.0 / 7},0.05", .. Enumerable.Range(1, 4).Select(i => $"2016-12-31,P{i},P{i},60,50,5,0,0.05")]);
        return exposures.Length == 0 ? inputs : inputs.File("exposures.csv", ["date,debtor,creditor,amount", .. exposures]);
    }
}
