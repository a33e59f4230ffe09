using System.Net;
using SystemicRisk.Analysis;

namespace SystemicRisk.Reports.Tests;

/// <summary>A firm's name is text wherever it shows.</summary>
public class FirmNameTests
{
    [Theory]
    [InlineData("=SUM(A1)", "=SUM(A1)")]
    [InlineData("<b>Bold & Co</b>", "<b>Bold & Co</b>")]
    [InlineData("Two\r\n\r\nLines", "Two Lines")]
    [InlineData("{% 1+1 %} (a\\b) \"Q\"", "{% 1+1 %} (a\\b) \"Q\"")]
    [InlineData("Łódź Ærø Čeština Банк Τράπεζα", "Łódź Ærø Čeština Банк Τράπεζα")]
    public void A_name_stays_text_in_the_pdf_the_email_and_the_workbook(string name, string printed)
    {
        var run = WithLargestFirm(name);
        var (report, email) = (PrintedReport.Of(run), EmailBody.Create(run));
        using var book = WorkbookTests.Open(run);
        var cells = book.Worksheet("contagion").RowsUsed().Where(row => row.Cell(4).GetText() == "F0").Select(row => row.Cell(5)).ToList();

        Assert.Contains($"The failure of {printed} could", report.TextOf(1));
        Assert.Contains(report.Table("Firms by contagion index")!, line => line.Text.StartsWith($"1 {printed} ", StringComparison.Ordinal));
        Assert.Contains($"The failure of {printed} could", email.Text);
        Assert.Contains($"The failure of {WebUtility.HtmlEncode(printed)} could", email.Html);
        Assert.NotEmpty(cells);
        Assert.All(cells, cell => Assert.Equal((false, name.ReplaceLineEndings()), (cell.HasFormula, cell.Value.GetText().ReplaceLineEndings())));
    }

    [Fact]
    public void A_name_is_not_run_as_a_template() => Assert.Contains("The failure of {{ 1 + 1 }} could", EmailBody.Create(WithLargestFirm("{{ 1 + 1 }}")).Text);

    [Fact]
    public void Characters_that_cannot_be_shown_break_nothing()
    {
        var run = WithLargestFirm("中国 \u0001Bank 😀");
        using var book = WorkbookTests.Open(run);

        Assert.Contains("The failure of ?? Bank ? could", PrintedReport.Of(run).TextOf(1));
        Assert.Contains("The failure of 中国 Bank 😀 could", EmailBody.Create(run).Text);
        Assert.Contains(book.Worksheet("contagion").Column(5).CellsUsed(), cell => cell.GetText().StartsWith("中国", StringComparison.Ordinal));
    }

    // Renamed after reading, so that what a reader does to names cannot hide a fault here.
    private static RunRecord WithLargestFirm(string name) => Runs.Nodes(["First", "Second", "Third"], "2019Q3").Thinned((_, _) => true, old => old == "First" ? name : old);
}
