using System.Text.RegularExpressions;
using System.Xml.Linq;
using SystemicRisk.Reports;
using SystemicRisk.TestSupport;
using UglyToad.PdfPig;
using UglyToad.PdfPig.DocumentLayoutAnalysis.TextExtractor;

namespace SystemicRisk.Cli.Tests;

[Collection(nameof(DemoRun))]
public sealed class SheetAndExhibitTests(DemoRun demo) : IDisposable
{
    private readonly Workspace _work = new();

    [Fact]
    public async Task The_demos_exhibits_hold_its_results_and_its_widest_sheet_has_two_pages()
    {
        var systemicness = demo.Results.Where(row => row.Key.Split(',') is ["fire-sale", "benchmark", _, var entity, "systemicness"] && !entity.Contains(':')).ToList();
        string quarter = systemicness[^1].Key.Split(',')[2];
        var largest = systemicness.Where(row => row.Key.Contains($",{quarter},")).MaxBy(row => row.Value);
        string rssd = largest.Key.Split(',')[3];
        await ReportAsync(demo["drops"], "--exhibits", "--firm", rssd);

        string[] pages = Pages($"out/firms/{rssd}.pdf");
        Assert.Equal(2, pages.Length);
        Assert.All(pages, page => Assert.Contains("SYNTHETIC DATA", page));
        Assert.Matches($@"over system equity {100 * largest.Value:F2}% \S+ \S+ 1\sof", pages[0]);
        Assert.Contains("Fire sales in tri-party repo Loss that", pages[0]);
        Assert.Contains("It owes (estimated", pages[1]);

        string[] files = _work.FilesIn("out/exhibits");
        string report = string.Join(' ', Pages("out/report.pdf"));
        int numbered = Regex.Matches(report, @"(Chart|Table) \w+\.\d+\. ").Select(match => match.Value).Distinct().Count();
        Assert.Equal(2 * (numbered + 1), files.Length);
        Assert.DoesNotContain(files, file => file.Contains("-exhibit", StringComparison.Ordinal));
        Assert.All(files.Where(file => file.EndsWith(".svg", StringComparison.Ordinal)), file => Assert.Contains("SYNTHETIC DATA", XElement.Load(_work[$"out/exhibits/{file}"]).Value));
        Assert.All(files.Where(file => file.EndsWith(".csv", StringComparison.Ordinal)), file => Assert.All(Exhibit(file), row => Assert.Contains("synthetic", row["marks"])));

        var drawn = Exhibit("fair-value-history.csv");
        Assert.Equal(demo.Results.Keys.Count(key => key.Split(',') is ["fair-value", "benchmark", _, "system", "loss_share"]), drawn.Count);
        Assert.All(drawn, row => Assert.Equal(100 * demo.Results[$"fair-value,benchmark,{row["label"]},system,loss_share"], row.Number("value"), 1e-9));
        Assert.All(drawn, row => Assert.Equal("percent of tier 1 capital", row["unit"]));
    }

    [Fact]
    public async Task Ids_do_not_change_with_the_wording_and_a_later_run_removes_only_what_an_earlier_one_wrote()
    {
        _work.Write("words/report/fire-sale.txt", "[history_title]\nOur own title\n");
        await ReportAsync(demo["drops"], "--only", "fire-sale:constant-wealth", "--exhibits", "--templates", _work["words"]);
        var row = Exhibit("fire-sale-history.csv")[0];
        Assert.StartsWith("Our own title", row["title"]);
        Assert.Equal("synthetic stand-in", row["marks"]);

        _work.Write("out/exhibits/mine.svg", "<svg/>");
        await ReportAsync(demo["drops"], "--only", "fair-value:benchmark", "--no-pdf");
        Assert.Equal(["mine.svg"], _work.FilesIn("out/exhibits"));
    }

    [Theory]
    [InlineData("Citigroup Inc.", "Citigroup Inc")]
    [InlineData("../../etc/passwd", "etc-passwd")]
    [InlineData("=cmd|' /C calc'!A0", "cmd- -C calc-A0")]
    [InlineData("NUL", "firm-NUL")]
    [InlineData("<>", "firm")]
    public void A_firms_name_stays_text_in_a_files_name(string name, string file) => Assert.Equal(file, FirmSheets.FileName(name));

    [SharedFact]
    public async Task A_real_firm_has_a_sheet_while_it_is_there_and_afterwards_the_refusal_says_when_that_was()
    {
        string filings = SharedData.PathOf("data/us-2021-2025/y9c");
        await ReportAsync(filings, "--only", "fair-value", "--quarter", "2022Q4", "--firm", "SVB", "--firm", "1951350", "--exhibits");
        Assert.Contains("It is on the watch list. With securities at market value", Pages("out/firms/SVB.pdf")[0]);
        Assert.Matches("It is not on the watch list.*Citigroup Inc", Pages("out/firms/1951350.pdf")[0]);

        var later = await Workspace.RunAsync("report", filings, "--out", _work["later"], "--only", "fair-value", "--firm", "SVB");
        Assert.Equal(2, later.Code);
        Assert.Contains("It is in the inputs for 2021Q2 to 2022Q4.", later.Error);
        Assert.False(Directory.Exists(_work["later"]));
    }

    public void Dispose() => _work.Dispose();

    private async Task ReportAsync(params string[] args)
    {
        var outcome = await Workspace.RunAsync(["report", .. args, "--out", _work["out"]]);
        Assert.True(outcome.Code == 0, outcome.Error);
    }

    private List<Dictionary<string, string>> Exhibit(string file) => Table.Of(File.ReadAllText(_work[$"out/exhibits/{file}"]));

    private string[] Pages(string file)
    {
        using var pdf = PdfDocument.Open(_work[file]);
        return [.. pdf.GetPages().Select(page => Regex.Replace(ContentOrderTextExtractor.GetText(page), @"\s+", " "))];
    }
}
