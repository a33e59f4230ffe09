using System.Text;
using SystemicRisk.Analysis.Tests.Banking;
using SystemicRisk.Analysis.Tests.FireSales;

namespace SystemicRisk.Analysis.Tests.Runs;

/// <summary>A run that takes over an earlier one's inputs must give what it would have given alone.</summary>
public class WhatIfTests
{
    private static readonly string[] Keys = ["nvi:benchmark", "contagion:benchmark", "fire-sale:benchmark"];

    [Theory]
    [InlineData("""{"nvi": {"bankruptcy_cost": 0.1}}""")]
    [InlineData("""{"nvi": {"assumed_insured_share": 0.9}}""")]
    [InlineData("""{"fire-sale": {"shock": 0.03}}""")]
    [InlineData("""{"fire-sale": {"dealers": ["1"]}}""")]
    public void Nothing_of_the_earlier_settings_carries_over(string changes)
    {
        var inputs = TwoBanks.Inputs(new TestFiler(3, 300_000, 30_000) { ["BHCK1763"] = 300_000, ["BHCK2122"] = 300_000, ["BHCB2210"] = 200_000 })
            .File("pd.csv", "date,rssd,pd", "2011-09-30,1,0.01", "2011-09-30,2,0.02", "2011-09-30,3,0.03");
        var first = inputs.Context();
        string before = Results(first), alone = Results(inputs.Context(changes));
        var second = first.WithSettings(Settings.Load(changes))!;

        Assert.Same(first.Data, second.Data);
        Assert.NotEqual(before, alone);
        Assert.Equal(alone, Results(second));
        Assert.Equal(before, Results(second.WithSettings(Settings.Default)!));
    }

    [Theory]
    [InlineData("""{"checks": {"missing_share": 0.5}}""")]
    [InlineData("""{"checks": {"complete_quarters": ["2011Q3"]}}""")]
    [InlineData("""{"links": {"automatic": false}}""")]
    public void Settings_that_bear_on_the_merge_need_a_new_one(string changes) => Assert.Null(TwoBanks.Inputs().Context().WithSettings(Settings.Load(changes)));

    [Fact]
    public void So_do_other_templates()
    {
        var templates = Templates.With(new Dictionary<string, byte[]> { ["mappings/foreign-owned.csv"] = Templates.Default.Bytes("mappings/foreign-owned.csv") });
        Assert.Null(TwoBanks.Inputs().Context().WithSettings(Settings.Load(null, templates)));
    }

    [Fact]
    public void Filers_too_small_for_any_sample_still_count_in_its_coverage()
    {
        // 600 lenders of 1,001 to 1,600 beside the two banks. A sample of 100 has the largest 98 of them, and one of 550 the largest 548.
        TestFiler[] lenders = [.. Enumerable.Range(1, 600).Select(size => TwoBanks.LenderOf(10 + size, 1000 + size, 100))];
        Templates.Default.ReadOptions.Y9cCodes.ToList().ForEach(code => lenders[0].TryAdd(code, 0));
        var context = TwoBanks.Inputs(lenders).Context();
        static double Assets(int lenders) => 1_500_000 + (lenders * (1600 + 1601 - lenders) / 2.0);

        context.Run("fire-sale:benchmark").Has(Assets(98) / Assets(600), TwoBanks.Anchor, "coverage");
        context.WithSettings(Settings.Load("""{"fire-sale": {"largest_firms": 550}}"""))!.Run("fire-sale:benchmark").Has(Assets(548) / Assets(600), TwoBanks.Anchor, "coverage");
    }

    private static string Results(RunContext context)
    {
        using var csv = new MemoryStream();
        VariantResult[] results = [.. Keys.Select(context.Run)];
        ResultsCsv.Write(results, csv);
        return Encoding.UTF8.GetString(csv.ToArray()) + string.Concat(results.SelectMany(result => result.Notices).Select(notice => notice.Text));
    }
}
