using SystemicRisk.Analysis.Tests.Banking;
using SystemicRisk.Analysis.Tests.FireSales;
using SystemicRisk.Sources;
using SystemicRisk.TestSupport;

namespace SystemicRisk.Analysis.Tests.Samples;

public class LikeForLikeTests
{
    private const string Suffix = "_like_for_like_change";

    /// <summary>Two commercial banks. Their NVI is 1% × 2.</summary>
    private static readonly string[] Banks = ["A,Alder,1000000,800000,100000,0.5,0.01", "B,Birch,500000,400000,50000,0.4,0.01"];

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void Adding_or_removing_a_firm_changes_no_figure_like_for_like(int seed)
    {
        var random = new Random(seed);
        var (world, enters, withIndex) = (new TwinPeriods(random), seed % 2 == 0, seed < 4);
        var context = world.Without(random.Next(TwinPeriods.Firms), enters ? TwinPeriods.First : TwinPeriods.Second, withIndex);

        var results = Runner.RunAll(context, [.. Catalog.Variants.Where(variant => variant.Measure is not ("clearing" or "early-warning"))], (_, fault) => Assert.Null(fault));
        var changes = (
            from result in results
            from metric in result.Rows.Metrics.Where(metric => metric.EndsWith(Suffix, StringComparison.Ordinal))
            let figure = metric[..^Suffix.Length]
            select (Result: result, Figure: figure, History: result.Series(figure), LikeForLike: result.Series(metric).Single().Value)).ToList();

        string[] expected =
        [
            "nvi nvi", "contagion largest_index_to_net_worth", "contagion multiplier", "fair-value loss_share",
            "fire-sale av", "repo-fire-sale av", "granger dgc", "granger edf_influence_weighted", "market srisk", "market delta_covar",
        ];
        var benchmarks = changes.Where(change => Catalog.IsBenchmark(change.Result.Measure, change.Result.Variant)).ToList();
        Assert.Superset(expected.Concat(withIndex ? ["merton score"] : []).ToHashSet(), benchmarks.Select(change => $"{change.Result.Measure} {change.Figure}").ToHashSet());
        Assert.InRange(benchmarks.Count(change => change.History[1].Value != change.History[0].Value), benchmarks.Count - 3, benchmarks.Count);
        Assert.All(changes, change =>
        {
            var (result, figure, history, likeForLike) = change;
            double tolerance = 1e-9 * history.Max(point => Math.Abs(point.Value));
            Assert.True(Math.Abs(likeForLike) <= tolerance, $"{result.Key} {figure}: {likeForLike}");
            Assert.Equal(history[1].Value - history[0].Value, result.Series($"{figure}_sample_change").Single().Value, tolerance);
        });
    }

    [Fact]
    public void Dealers_that_join_between_two_identical_quarters_raise_the_index_but_not_like_for_like()
    {
        var result = Nodes(("2008Q4", Banks), ("2009Q1", [.. Banks, "G,Ginkgo,900000,600000,60000,0.8,0.04", "M,Maple,600000,200000,50000,0.6,0.04"]));

        // With the first dealer the index is 2% × 5, and with both 2.2% × 5.
        result.Has(0.11, "2009Q1", "nvi");
        result.Has(0, "2009Q1", "nvi_like_for_like_change");
        result.Has(0.08, "2009Q1", "nvi_entry", "G");
        result.Has(0.01, "2009Q1", "nvi_entry", "M");
        Assert.Equal(NoticeTopic.SampleChange, result.Says("Ginkgo and Maple entered the sample.").Topic);
    }

    [Fact]
    public void Across_a_gap_the_change_and_its_causes_are_those_of_the_firms_in_both()
    {
        string[] riskier = ["A,Alder,1000000,800000,100000,0.75,0.02", "B,Birch,500000,400000,50000,0.4,0.02"];

        var result = Nodes(("2018Q3", [.. Banks, "L,Larch,200000,200000,10000,0.3,0.36"]), ("2019Q1", Banks), ("2019Q3", riskier));

        // The year before is preferred to the value before. Then the index was 6% × 2 with Larch and 1% × 2 without; now it is 2% × 4.
        result.Has(0.08 - 0.02, "2019Q3", "nvi_like_for_like_change");
        result.Has(0.01 * 3, "2019Q3", "nvi_like_for_like_default_risk");
        result.Has(2 * 0.015, "2019Q3", "nvi_like_for_like_connectivity");
        result.Has(-0.10, "2019Q3", "nvi_exit", "L");
        result.Has(-0.10, "2019Q3", "nvi_sample_change");
    }

    [Fact]
    public void Without_a_firm_in_both_samples_there_is_no_like_for_like_change()
    {
        var result = Nodes(("2019Q2", Banks[..1]), ("2019Q3", Banks[1..]));

        Assert.Null(result.At("2019Q3", "nvi_like_for_like_change"));
        result.Says("Too few firms are in both samples");
    }

    [Fact]
    public void A_firm_that_makes_up_most_of_a_figure_is_named_and_the_figure_given_without_it()
    {
        var result = TwoBanks.Inputs().Run("fire-sale:benchmark");

        // Alone, the lender leaves buyers 11 trillion and not 10, which lowers the price impact in proportion.
        result.Has(7290.0 / (7290 + 4750), TwoBanks.Anchor, "av_dominant_share", "1");
        result.Has(4750 / 1.1 / 25_000, TwoBanks.Anchor, "av_without_dominant");
        Assert.Null(result.At(TwoBanks.Anchor, "av_dominant_share", "2"));
    }

    [Fact]
    public void No_firm_is_dominant_among_equals() =>
        Assert.DoesNotContain("nvi_dominant_share", Nodes(("2019Q3", [.. Enumerable.Range(0, 5).Select(firm => $"F{firm},F,1000,800,100,0.5,0.01")])).Rows.Metrics);

    [SharedFact]
    public void When_Fannie_Maes_prices_stop_SRISK_falls_but_rises_for_the_others()
    {
        var result = Market("2019Q3", line => !line.Contains(",FNMA,", StringComparison.Ordinal) || string.CompareOrdinal(line, "2019-07") < 0);
        var (before, now) = (Period.Parse("2019-06"), Period.Parse("2019-09"));
        var earlier = result.CrossSection(before, "srisk").ToDictionary();
        double others = result.CrossSection(now, "srisk").Where(firm => firm.Entity != Entities.System).Sum(firm => Math.Max(0, firm.Value) - Math.Max(0, earlier[firm.Entity]));

        Assert.True(result.Value(now, "srisk") < earlier[Entities.System] && others > 0);
        Assert.Equal(469_900, result.Value(now, "srisk")!.Value, 50.0);
        result.Has(others, "2019-09", "srisk_like_for_like_change");
        result.Has(-earlier["FNMA"], "2019-09", "srisk_exit", "FNMA");
    }

    [SharedFact]
    public void Lehmans_exit_and_the_jump_in_the_agencies_books_are_notices()
    {
        var result = Market("2010Q2", _ => true);
        var jumps = result.Notices.Where(notice => notice.Topic == NoticeTopic.BookJump && notice.Periods.Contains(Period.Parse("2010-03")));

        Assert.Equal([Period.Parse("2008-09")], result.Says("Lehman Brothers failed").Periods);
        Assert.Equal(["FMCC", "FNMA"], jumps.SelectMany(notice => notice.Firms).Select(firm => firm.Key).Order());
    }

    private static VariantResult Market(string quarter, Func<string, bool> keepsPrice)
    {
        static string[] Lines(string file) => File.ReadAllLines(SharedData.PathOf($"data/us-2019/{file}.csv"));
        string[][] files = [Lines("firms"), [.. Lines("equity").Where(keepsPrice)], Lines("balance-sheets"), Lines("market")];
        return Markets.MarketInputs.Context(files.Select(lines => string.Join('\n', lines) + '\n'), quarter: quarter).Run("market:benchmark");
    }

    private static VariantResult Nodes(params (string Quarter, string[] Firms)[] quarters) => new BankInputs()
        .File("nodes.csv", [BankInputs.NodesHeader, .. quarters.SelectMany(quarter => quarter.Firms.Select(firm => $"{Quarter.Parse(quarter.Quarter).LastDay:O},{firm}"))])
        .Run("nvi:benchmark", """{"checks": {"missing_share": 1}}""");
}
