using System.Text.RegularExpressions;
using SystemicRisk.Analysis;
using SystemicRisk.Reports.Composition;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Pdf;
using SystemicRisk.TestSupport;

namespace SystemicRisk.Reports.Tests;

public class LayoutTests
{
    private static PrintedReport Demo => PrintedReport.Of("demo");

    [Fact]
    public void The_demo_is_under_forty_clean_pages_of_text_and_vectors()
    {
        Assert.Empty(Demo.Flaws());
        Assert.InRange(Demo.Pages.Count, 25, 40);
        Assert.InRange(Demo.Bytes.Length, 1, 5_000_000);
        Assert.Equal(0, Demo.Images);
    }

    [SharedTheory]
    [InlineData("paper-2016q4")]
    [InlineData("y9c-2016q4")]
    [InlineData("us-2019")]
    [InlineData("us-2025")]
    public void Real_data_gives_clean_pages_without_the_synthetic_mark(string name)
    {
        Assert.Empty(PrintedReport.Of(name).Flaws());
        Assert.DoesNotContain("SYNTHETIC", PrintedReport.Of(name).TextOf(1));
        Assert.DoesNotContain("Nested holding companies", PrintedReport.Of(name).TextOf(1));
    }

    [Fact]
    public void Every_page_has_the_synthetic_mark_and_its_number() => Assert.All(Demo.Pages, page =>
    {
        Assert.Contains("SYNTHETIC DATA", Demo.TextOf(page.Number));
        Assert.EndsWith($"{page.Number} / {Demo.Pages.Count}", Demo.TextOf(page.Number));
    });

    [Fact]
    public void Contents_bookmarks_and_running_heads_lead_to_each_chapter()
    {
        var headings = Demo.Lines.Where(line => line.Words[0].Size > 14 && line.Page > 1 && line.Text != "Contents").Select(line => (Title: line.Text, line.Page)).ToList();
        var contents = Demo.Lines.Select(line => Regex.Match(line.Text, @"^(.*?) ?\.{5,} ?(\d+)$")).Where(match => match.Success);

        Assert.Equal(1 + Catalog.Measures.Count + 4, headings.Count);
        Assert.Equal(headings, contents.Select(match => (match.Groups[1].Value, int.Parse(match.Groups[2].Value))));
        Assert.Equal(headings, Demo.Bookmarks.Skip(2));
        Assert.All(Demo.Pages.Skip(2), page =>
        {
            var first = Demo.Lines.First(line => line.Page == page.Number);
            string chapter = headings.Last(heading => heading.Page < page.Number || heading == (first.Text, page.Number)).Title;
            Assert.EndsWith(chapter[chapter.IndexOf(' ')..], Demo.AllLines.First(line => line.Page == page.Number && line.Text.StartsWith("Systemic Risk Report", StringComparison.Ordinal)).Text);
        });
    }

    [Fact]
    public void Every_chart_states_its_units()
    {
        var charts = Composer.Compose(new Edition(Runs.Demo, null)).Chapters.SelectMany(chapter => chapter.Elements).OfType<Chart>().ToList();

        Assert.Single(charts.OfType<NetworkMap>());
        Assert.All(charts.Where(chart => chart is not (NetworkMap or Strip)), chart => Assert.NotEmpty(Drawing.Plot.For(chart).Unit));
        Assert.All(charts.OfType<ScatterChart>(), chart => Assert.NotEmpty(chart.X.Label));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Awkward_exhibits_stay_inside_the_page_and_long_tables_repeat_their_header(bool a4)
    {
        var report = new PrintedReport(PdfRenderer.Render(Specimens.Document() with { Paper = a4 ? Paper.A4 : Paper.Letter }));
        var pages = report.Lines.Where(line => line.Text.Contains("Invented Bank") && line.Words[0].Size is > 7.1 and < 8).Select(line => line.Page).Distinct().ToList();

        Assert.Equal(a4 ? 595 : 612, report.Pages[0].Width);
        Assert.DoesNotContain(report.Flaws(), flaw => !flaw.StartsWith("The summary", StringComparison.Ordinal));
        Assert.True(pages.Count > 1);
        Assert.All(pages, page => Assert.Contains("Rank Firm", report.TextOf(page)));
    }

    [Fact]
    public void A_heading_stays_with_its_table_wherever_the_page_ends()
    {
        // Each chapter is one line longer, so that a heading falls at every height.
        var chapters = Enumerable.Range(30, 26).Select(lines =>
            new Chapter($"{lines}", "Chapter", [new Bullets([.. Enumerable.Repeat("A line.", lines)]), new Heading("A heading"), Specimens.Table(6)]) { StartsPage = true });

        var report = new PrintedReport(PdfRenderer.Render(new("Title", "", "", [.. chapters])));

        Assert.Empty(report.Flaws());
    }

    [Fact]
    public void Reports_written_at_the_same_time_are_the_same()
    {
        var run = Runs.Nodes(["First", "Second", "Third"], "2019Q2", "2019Q3");

        Assert.Single(Enumerable.Range(0, 4).AsParallel().Select(_ => PrintedReport.Of(run).Text).Distinct());
    }
}
