using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using SystemicRisk.Sources.Readers;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Packing;

/// <summary>Reads each sheet of a workbook as a table of its own, or all together where it is the MATLAB package's.</summary>
internal static class WorkbookFile
{
    // ExcelDataReader asks for Windows-1252 by number, whatever the workbook holds.
    static WorkbookFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <param name="name">The workbook.</param>
    /// <param name="open">Gives a seekable stream.</param>
    /// <param name="parts">The workbook as an archive; null for the binary format of Excel 97.</param>
    /// <param name="budget">The drop's limits.</param>
    /// <param name="passedOver">Takes the sheets of no known kind.</param>
    public static List<ParsedTable> Read(string name, Func<Stream> open, ZipArchive? parts, Budget budget, List<PassedOverFile> passedOver)
    {
        try
        {
            return ReadSheets(name, open, parts, budget, passedOver);
        }
        catch (Exception error) when (error is not (InputException or NothingToReadException or OutOfMemoryException or OperationCanceledException)
            && error.Source is "ExcelDataReader" or "OpenMcdf" or "System.Private.Xml" or "System.Private.CoreLib")
        {
            // The library has no one exception for a damaged workbook.
            throw new InputException(name, $"the workbook is damaged or protected by a password: {error.Message}");
        }
    }

    private static List<ParsedTable> ReadSheets(string name, Func<Stream> open, ZipArchive? parts, Budget budget, List<PassedOverFile> passedOver)
    {
        var faults = parts is null ? BinaryCellFaults.In(open) : CellFaults.In(name, parts);
        using var workbook = ExcelReaderFactory.CreateReader(open());
        var sheets = new List<string>();
        do
        {
            sheets.Add(CellText.Clean(workbook.Name ?? ""));
        }
        while (workbook.NextResult());

        workbook.Reset();
        var tables = new List<ParsedTable>();
        var matlab = MatlabWorkbook.Matches(sheets) ? new MatlabWorkbook() : null;
        foreach (var (index, sheet) in sheets.Index())
        {
            string sheetName = sheets.Count == 1 ? name : $"{name}/{sheet}";
            try
            {
                if (matlab is not null && !MatlabWorkbook.Uses(sheet))
                {
                    continue;
                }

                var hidden = faults.GetValueOrDefault(workbook.Name ?? "", []);
                using var rows = workbook.FieldCount <= budget.Limits.Columns && (long)workbook.FieldCount * workbook.RowCount <= budget.Limits.SheetCells
                    ? new SheetRows(workbook, hidden, sheetName, budget.Limits, ownsReader: false)
                    : throw new InputException(sheetName, $"the sheet spans {workbook.RowCount:N0} rows and {workbook.FieldCount:N0} columns, past the limits of "
                        + $"{budget.Limits.SheetCells:N0} cells and {budget.Limits.Columns:N0} columns. Delete what lies beyond the table, or save it as CSV.");
                var found = Layouts.Recognize(budget.Abouts.OriginOf(sheetName), rows.Peek(Layouts.HeaderSearch));
                RowSource Reopen() => new SheetRows(OpenAt(open, index), hidden, sheetName, budget.Limits, ownsReader: true).SkipLines(found.Header.Line);
                var table = new Table(sheetName, found.Preamble, found.Header, rows.SkipLines(found.Header.Line), Reopen, budget);
                matlab?.Read(sheet, table);
                tables.AddRange(matlab is null ? Layouts.Read(found.Layout, table) : []);
            }
            catch (NothingToReadException nothing)
            {
                passedOver.Add(new PassedOverFile(sheetName, nothing.Message));
            }
            finally
            {
                workbook.NextResult();
            }
        }

        return matlab is null ? tables : [.. matlab.Finish(name)];
    }

    private static IExcelDataReader OpenAt(Func<Stream> open, int sheet)
    {
        var workbook = ExcelReaderFactory.CreateReader(open());
        for (int skipped = 0; skipped < sheet; skipped++)
        {
            workbook.NextResult();
        }

        return workbook;
    }
}
