using System.Text.RegularExpressions;
using SystemicRisk.Analysis;
using SystemicRisk.Reports.Composition;
using SystemicRisk.Reports.Content;
using SystemicRisk.Sources;
using SystemicRisk.TestSupport;

namespace SystemicRisk.Reports.Tests;

/// <summary>Right numbers from which a wrong conclusion could be drawn.</summary>
public class ConclusionTests
{
    private static readonly string[] Prices = ["us-2019/firms.csv", "us-2019/equity.csv", "us-2019/balance-sheets.csv", "us-2019/market.csv"];
    private static readonly string[] Banks = ["A,Alder,1000000,800000,100000,0.5,0.01", "B,Birch,500000,400000,50000,0.4,0.01"];

    [Fact]
    public void Dealers_that_join_between_identical_quarters_do_not_make_the_index_rise()
    {
        string[] joined = [.. Banks, "G,Ginkgo,900000,600000,60000,0.8,0.04", "M,Maple,600000,200000,50000,0.6,0.04"];
        var run = Runs.NodeRows([.. Banks.Select(firm => $"2008-12-31,{firm}"), .. joined.Select(firm => $"2009-03-31,{firm}")]);

        string page = PrintedReport.Of(run).TextOf(1);

        Assert.DoesNotContain("marked rise", page);
        Assert.Contains("The NVI was unchanged like for like from 2008Q4 to 2009Q1. With entry and exit it went from 2.00% to 11.00%.", PrintedReport.Of(run).Text);
        Assert.Contains("Network Vulnerability Index: Ginkgo entered (+8.00 pp) and Maple entered (+1.00 pp).", page);
        Assert.DoesNotMatch("rose|risen", page);
        Assert.Equal([new Quarter(2009, 1)], Exhibits(run, "nvi").OfType<TimeChart>().First().Breaks.Select(period => period.Quarter));
    }

    [Fact]
    public void Without_a_like_for_like_change_there_is_no_verb()
    {
        string text = PrintedReport.Of(Runs.NodeRows([$"2019-06-30,{Banks[0]}", $"2019-09-30,{Banks[1]}"]), "nvi").Text;

        Assert.Contains("The NVI was 1.67% in 2019Q3, against 2.00% in 2019Q2.", text);
        Assert.DoesNotMatch("fell|fallen", text);
    }

    [SharedFact]
    public void When_Fannie_Maes_prices_stop_the_report_says_that_SRISK_rose()
    {
        var run = Runs.Shared(Prices, ["market"], quarter: "2019Q3", keepsLine: line => !Regex.IsMatch(line, @"^2019-(0[7-9]|1\d)-\d\d,FNMA,"));

        string page = PrintedReport.Of(run).TextOf(1);

        Assert.Matches(@"SRISK rose by \$[\d.]+ bn like for like from June 2019 to September 2019\. With entry and exit it went from \$684\.3 bn to \$469\.9 bn\.", PrintedReport.Of(run).Text);
        Assert.Matches(@"\(SRISK\): Fannie Mae left \(−\$2\d\d\.\d bn\)", page);
        Assert.DoesNotMatch("fell|fall", page);
    }

    [SharedFact]
    public void A_jump_in_the_books_is_on_page_one_and_a_failed_firm_is_not_one_to_watch()
    {
        string jump = EmailBody.Create(Runs.Shared(Prices, ["market"], quarter: "2010Q1")).Text;
        string crisis = EmailBody.Create(Runs.Shared([.. Prices, "us-2019/edf-from-cds.csv"], ["market", "granger:benchmark"], quarter: "2008Q3")).Text;

        Assert.Matches("The books of (Fannie Mae and Freddie Mac|Freddie Mac and Fannie Mae) jump", jump);
        Assert.Contains("(SRISK): Lehman Brothers failed", crisis);
        Assert.DoesNotContain("Lehman", crisis.Split("FIRMS TO WATCH")[1]);
    }

    [SharedFact]
    public void Each_headline_says_what_it_covers_and_who_dominates_it()
    {
        var report = PrintedReport.Of("us-2019");
        var srisk = CsvResults.Of("us-2019").Ranked("market:benchmark", "srisk").ConvertAll(firm => Math.Max(0, firm.Value) / 1000);

        Assert.Contains("12 firms (63% of the assets filed) and no non-bank sectors", report.Text);
        Assert.Contains($"Fannie Mae and Freddie Mac make up {srisk.Take(2).Sum() / srisk.Sum():0%} of it. Without them it is ${srisk.Skip(2).Sum():0.0} bn.", report.TextOf(1));
        Assert.DoesNotContain("as in the paper", report.Text);
    }

    [SharedFact]
    public void A_current_stand_in_leads_where_the_benchmark_is_years_old()
    {
        var filings = Directory.GetFiles(SharedData.PathOf("data/us-2025")).Select(path => $"us-2025/{Path.GetFileName(path)}");
        var run = Runs.Shared([.. filings, "us-2019/all_sectors_levels_q.csv"], ["fire-sale:benchmark", "fire-sale:constant-wealth"]);

        var headline = Assert.Single(Headlines.Of(run));

        Assert.Equal(("constant-wealth", "2025Q3", null), (headline.Variant, $"{headline.Period}", headline.Percentile));
        Assert.Contains("the benchmark ends in 2021Q1", PrintedReport.Of(run).Text);
        Assert.Equal("benchmark", Assert.Single(Headlines.Of(run.With("""{"report": {"stale_quarters": 18}}"""))).Variant);
    }

    [Fact]
    public void A_figure_that_drifts_with_size_is_placed_only_where_it_is_scaled()
    {
        var scaled = CsvResults.Of("demo").Series("market:benchmark", "srisk_to_assets");
        var unscaled = Runs.Demo.Only(result => result.Key is "market:benchmark" or "fire-sale:constant-wealth").Thinned((_, row) => row.Metric != "srisk_to_assets");

        double below = scaled.Count(point => point.Value < scaled[^1].Value) + ((scaled.Count(point => point.Value == scaled[^1].Value) - 1) / 2.0);
        Assert.Equal(below / (scaled.Count - 1), Headlines.Of(Runs.Demo).Single(headline => headline.Metric == "srisk").Percentile);
        Assert.Equal([null, null], Headlines.Of(unscaled).Select(headline => headline.Percentile));
        Assert.Contains("Not comparable over time", EmailBody.Create(unscaled).Text);
    }

    [SharedFact]
    public void A_scenario_with_its_own_shock_shows_no_gain_and_says_who_sells_out()
    {
        const string Scenarios = """{"fire-sale": {"scenarios": {"crash": {"shock": 0.3}, "mild": {"shock": 0.001}, "merger": {"mergers": [{"acquirer": "1119794", "target": "1069778"}]}}}}""";
        var run = Runs.Shared(["us-2019/bhcf1909.txt", "us-2019/all_sectors_levels_q.csv"], ["fire-sale:benchmark"], Scenarios);

        var table = Exhibits(run, "fire-sale").OfType<Table>().Single(table => table.Title.StartsWith("Scenarios", StringComparison.Ordinal));
        Cell At(string scenario, string header) => table.Rows.Single(row => row[0].Text == $"{scenario} (its own shock)")[table.Columns.Index().Single(column => column.Item.Header == header).Index];

        Assert.Equal((null, null), (At("mild", "Change").Number, At("crash", "Change").Number));
        Assert.Equal((0, run.Results.Single().Value(run.Quarter, "firms_sold_out", "scenario:crash")), (At("mild", "Firms that sell out").Number, At("crash", "Firms that sell out").Number));
        Assert.Contains("is no improvement", table.Note);
        Assert.Matches(@"In the scenario crash \d+ of 100 firms sell all that they hold", table.Caveats);

        // No bank has tier 1 capital of 30% of its assets, and each has more than a thousandth.
        Assert.Equal((0, 100), (At("mild", "Insolvent at once").Number, At("crash", "Insolvent at once").Number));
        Assert.Contains("In the scenario merger firms merge. In this model", table.Caveats);
    }

    [Fact]
    public void Risk_neutral_probabilities_are_marked_wherever_they_show()
    {
        var run = Runs.Nodes(["First", "Second", "Third"], "2019Q2", "2019Q3");
        Notice[] fromSpreads = [new(NoticeKind.Assumption, "From spreads.") { Topic = NoticeTopic.RiskNeutral }];
        run = run with { Results = new(run.Results.Select(result => result.Measure == "nvi" ? result with { Notices = fromSpreads } : result)) };

        var firms = Exhibits(run, "nvi").OfType<Table>().Single(table => table.Title.StartsWith("Firms that contribute", StringComparison.Ordinal));

        Assert.Contains("One figure uses probabilities that include a premium for risk", EmailBody.Create(run).Text);
        Assert.Equal(["Network Vulnerability Index (Risk-neutral probabilities)", "Largest contagion index"], Headlines.Of(run).Select(headline => headline.Label));
        Assert.Equal(["Contribution", "Default probability"], firms.Columns.Where(column => column.Format?.Unit.Contains("risk-neutral") == true).Select(column => column.Header));
    }

    [Fact]
    public void Three_isolated_dots_are_a_table()
    {
        var exhibits = Exhibits(Runs.Nodes(["First", "Second", "Third"], "2018Q3", "2019Q1", "2019Q3"), "nvi");

        Assert.Empty(exhibits.OfType<TimeChart>());
        Assert.Equal(["Network Vulnerability Index", "0.80%", "1.00%", "1.20%"], exhibits.OfType<Table>().First().Rows.Single().Select(cell => cell.Text));
    }

    [Fact]
    public void Months_are_words_and_short_histories_one_notice()
    {
        string text = PrintedReport.Of("demo").Text;

        Assert.DoesNotMatch(@"(?<![\w-])(19|20)\d\d-(0[1-9]|1[0-2])(?![\w-])", text);
        Assert.InRange(Regex.Count(text.Split("Undefined")[^1], @"needs? \d+ (consecutive )?months|longer history"), 0, 1);
    }

    private static List<Exhibit> Exhibits(RunRecord run, string section) =>
        [.. Composer.Compose(new Edition(run, [section])).Chapters.SelectMany(chapter => chapter.Elements).OfType<Exhibit>()];
}
