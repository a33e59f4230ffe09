using ClosedXML.Excel;
using SystemicRisk.Analysis;

namespace SystemicRisk.Reports.Tests;

public class WorkbookTests
{
    [Fact]
    public void Each_measure_has_a_sheet_of_real_numbers_and_dates_marked_as_synthetic()
    {
        var run = Runs.Demo.Thinned((result, row) => row.Entity == "system" && row.Period == result.Rows.Periods[^1]);

        using var book = Open(run);

        Assert.All(book.Worksheets, sheet => Assert.Contains(sheet.Row(1).CellsUsed(), cell => cell.GetText().StartsWith("SYNTHETIC", StringComparison.Ordinal)));
        Assert.All(Catalog.Measures, measure =>
        {
            var rows = book.Worksheet(measure.Name).RowsUsed().Skip(1).ToList();
            Assert.Equal(run.Results.Of(measure.Name).Sum(result => result.Rows.Count), rows.Count);
            Assert.All(rows, row => Assert.Equal(
                CsvResults.Of("demo").Value($"{measure.Name}:{row.Cell(1).GetText()}", row.Cell(2).GetText(), row.Cell(6).GetText()), row.Cell(7).Value.GetNumber()));
        });
        Assert.Equal(new DateTime(2014, 12, 31), book.Worksheet("nvi").Cell("C2").Value.GetDateTime());
    }

    [Fact]
    public void Every_metric_in_the_workbook_is_defined_in_it()
    {
        var run = Runs.Nodes(["First", "Second", "Third"], "2019Q3");

        using var book = Open(run);
        var defined = book.Worksheet("definitions").RowsUsed().Skip(1).ToDictionary(row => (row.Cell(1).GetText(), row.Cell(2).GetText()));

        Assert.Equal(run.Results.SelectMany(result => result.Rows.Metrics, (result, metric) => (result.Measure, metric)).ToHashSet(), [.. defined.Keys]);
        Assert.Equal(["USD millions", "lower"], defined[("contagion", "net_worth")].Cells(4, 5).Select(cell => cell.GetText()));
    }

    [Fact]
    public void A_measure_too_long_for_a_sheet_goes_on_in_the_next()
    {
        var run = Runs.Nodes(["First", "Second", "Third"], "2019Q3").Only(result => result.Key == "contagion:benchmark");

        using var book = Open(run, sheetRows: 11);
        var sheets = book.Worksheets.Where(sheet => sheet.Name.StartsWith("contagion", StringComparison.Ordinal)).ToList();

        Assert.Equal("contagion (2)", sheets[1].Name);
        Assert.Equal(run.Results.Single().Rows.Select(row => row.Value), sheets.SelectMany(sheet => sheet.RowsUsed().Skip(1)).Select(row => row.Cell(7).Value.GetNumber()));
    }

    internal static XLWorkbook Open(RunRecord run, int sheetRows = 1_048_576)
    {
        var file = new MemoryStream();
        Workbook.Write(run, file, sheetRows);
        return new XLWorkbook(new MemoryStream(file.ToArray()));
    }
}
