using SystemicRisk.Analysis;
using SystemicRisk.Reports.Composition;
using SystemicRisk.Reports.Content;
using SystemicRisk.Sources;
using UglyToad.PdfPig.Core;

namespace SystemicRisk.Reports.Tests;

/// <summary>Short histories, gaps, few firms, awkward names and missing measures.</summary>
public class DegradedTests
{
    private static readonly string[] ThreeFirms = ["First Invented Bank", "Second Invented Bank", "Third Invented Bank"];

    [Fact]
    public void One_quarter_of_three_firms_has_no_changes_and_claims_no_calm()
    {
        var report = PrintedReport.Of(Runs.Nodes(ThreeFirms, "2019Q3"));

        // The probability of 0.4% over one less the highest connectivity, one half.
        Assert.Contains("Network Vulnerability Index † 0.80% – – – No history", report.TextOf(1));
        Assert.Contains("is an upper bound, not a forecast", report.TextOf(1));
        Assert.Contains("First Invented Bank is first in ", report.Text);
        Assert.Contains("All the figures have too little comparable history to raise an alert", report.TextOf(1));
        Assert.DoesNotContain("No figure raises an alert", report.TextOf(1));
        Assert.Empty(report.Flaws());
    }

    [Fact]
    public void A_single_firm_gives_a_report() => Assert.Empty(PrintedReport.Of(Runs.Nodes(["Only Invented Bank"], "2019Q2", "2019Q3")).Flaws());

    [Fact]
    public void Nothing_is_compared_or_drawn_across_a_gap()
    {
        var report = PrintedReport.Of(Runs.Nodes(ThreeFirms, "2017Q4", "2018Q1", "2018Q2", "2018Q3", "2019Q3"), "nvi");
        var title = report.Lines.Single(line => line.Text.EndsWith(". Network Vulnerability Index", StringComparison.Ordinal));
        var slopes = report.Pages[title.Page - 1].Paths.Where(path => path.IsStroked).SelectMany(path => path).SelectMany(path => path.Commands).OfType<PdfSubpath.Line>()
            .Where(line => line.To.Y < title.Baseline && line.To.Y > title.Baseline - 130 && line.From.X != line.To.X && line.From.Y != line.To.Y);

        Assert.Contains("Network Vulnerability Index † 1.60% +0.20 pp – +0.20 pp", report.TextOf(1));
        Assert.Contains("rose to 1.60% in 2019Q3, from 1.40% in 2018Q3. Default risk contributed +0.20 pp and connectivity 0.00 pp.", report.Text);
        Assert.Contains("Like for like is on 2018Q3.", report.TextOf(1));
        Assert.Equal(3, slopes.Count());
        Assert.Empty(report.Flaws());
    }

    [Fact]
    public void Very_long_names_spoil_no_page()
    {
        var report = PrintedReport.Of(Runs.Demo.Thinned((_, _) => true, name => $"{name.ToUpperInvariant()} {Specimens.LongName} {new string('W', 70)}"));

        Assert.Empty(report.Flaws());
        Assert.Contains("Łódź-Großbritannien", report.Text);
    }

    [Fact]
    public void Every_measure_with_its_last_period_alone_gives_clean_pages() =>
        Assert.Empty(PrintedReport.Of(Runs.Demo.Thinned((result, row) => row.Period == result.Rows.Periods[^1])).Flaws());

    [Fact]
    public void A_missing_measure_has_no_chapter_and_the_report_says_what_to_supply()
    {
        var report = PrintedReport.Of(Runs.Nodes(ThreeFirms, "2019Q3"));

        Assert.DoesNotContain(report.Bookmarks, mark => mark.Title.Contains("Fire sales"));
        Assert.Contains("no figure on a recession, runs, fire sales by banks, repo and share prices", report.TextOf(1));
        Assert.Contains(report.Table("Variants without results")!, line => line.Text.StartsWith("repo-fire-sale", StringComparison.Ordinal) && line.Text.Contains("Supply"));
    }

    [Fact]
    public void Constant_wealth_is_never_shown_as_the_benchmark()
    {
        var run = Runs.Demo.Only(result => result.Key == "fire-sale:constant-wealth").With("""{"report": {"alert_levels": {"fire-sale": {"av": 0}}}}""");
        var chapter = Composer.Compose(new Edition(run, null)).Chapters.Single(chapter => chapter.Title == "Fire sales by banks");
        var headline = Assert.Single(Headlines.Of(run));

        Assert.Contains("Not adjusted for the growth of markets", PrintedReport.Of(run).TextOf(1));
        Assert.Contains("Not adjusted for the growth of markets", EmailBody.Create(run).Text);
        Assert.All(chapter.Elements.OfType<Exhibit>(), exhibit => Assert.EndsWith("(not adjusted for the growth of markets)", exhibit.Title));
        Assert.EndsWith("(Not adjusted for the growth of markets.)", chapter.Elements.OfType<Bullets>().Single().Items[0]);
        Assert.Contains("Not adjusted", headline.Label);
        Assert.Null(headline.Alert);
    }

    [Fact]
    public void A_benchmark_that_stops_early_is_dated()
    {
        var run = Runs.Demo.Only(result => result.Measure == "fire-sale").Thinned((result, row) => result.Variant != "benchmark" || row.Period.Quarter < new Quarter(2014, 3));

        var report = PrintedReport.Of(run);

        Assert.Contains("As of 2014Q2", report.TextOf(1));
        Assert.Contains("The latest value is for 2014Q2, before the report quarter.", report.Text);
    }

    [Fact]
    public void Page_one_holds_a_crisis_with_failures_and_doubtful_inputs()
    {
        var crisis = new Quarter(2008, 4);
        var run = Runs.Demo.Thinned((_, row) => row.Period.Quarter <= crisis);
        run = run with
        {
            Quarter = crisis,
            Notices = [.. Enumerable.Range(0, 5).Select(index => new Notice(NoticeKind.DataQuality, $"Firm {index} vanished. {Specimens.LongName} {Specimens.LongName}", [crisis]))],
            Results = new(run.Results.Select(result => result.Measure == "clearing" ? VariantResult.Failed(result.Measure, result.Variant, "It broke.") : result)),
        };

        var report = PrintedReport.Of(run);

        Assert.Empty(report.Flaws());
        Assert.All(["Alert since", "7 calculations failed", "Firm 0 vanished.", "The danger lies in", "Firms to watch", "does not cover"], text => Assert.Contains(text, report.TextOf(1)));
    }

    [Fact]
    public void An_assumption_is_marked_on_page_one_and_stated_under_its_figure()
    {
        var run = Runs.Demo.Only(result => result.Key == "nvi:benchmark");
        string[] texts = [.. Enumerable.Range(0, 12).Select(index => $"Assumption {index} stands in for a file that was not supplied, and takes a whole line to say so.")];
        run = run with { Results = new(run.Results.Select(result => result with { Notices = [.. texts.Select(text => new Notice(NoticeKind.Assumption, text, [run.Quarter]))] })) };

        var report = PrintedReport.Of(run);
        string beneath = report.Text.Split("Chart 2.1. Network Vulnerability Index")[1].Split("Table 2.1.")[0];

        Assert.Contains("Network Vulnerability Index †", report.TextOf(1));
        Assert.All(texts, text => Assert.Contains(text.TrimEnd('.'), beneath));
    }

    [Fact]
    public void An_assumption_on_capital_ratios_stands_under_their_chart_and_not_the_headline()
    {
        var charts = Composer.Compose(new Edition(Runs.Demo, ["granger"])).Chapters.SelectMany(chapter => chapter.Elements).OfType<Chart>();

        var chart = Assert.Single(charts, chart => chart.Caveats?.Contains("default point stands in") == true);

        Assert.StartsWith("Capital of firms", chart.Title);
    }

    [Fact]
    public void Any_choice_of_variants_and_periods_can_be_worded_and_drawn()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 6; trial++)
        {
            var variants = Runs.Demo.Results.Where(_ => random.Next(4) == 0).Select(result => result.Key).ToHashSet();
            var quarters = Enumerable.Range(0, 52).Where(_ => random.Next(1 + (4 * trial)) == 0).Select(back => Runs.Demo.Quarter - back).ToHashSet();
            var run = Runs.Demo.Only(result => variants.Contains(result.Key)).Thinned((_, row) => quarters.Contains(row.Period.Quarter));

            Assert.DoesNotContain("NaN", EmailBody.Create(run).Text);
            Assert.Empty(PrintedReport.Of(run).Flaws());
        }
    }
}
