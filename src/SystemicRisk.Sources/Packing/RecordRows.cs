using SystemicRisk.Sources.Readers;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Packing;

/// <summary>The records of a format that names its fields, as a table: the names are line 1, and the first record line 2.</summary>
internal sealed class RecordRows(IEnumerable<Cell[]> rows) : CellRows
{
    private readonly IEnumerator<Cell[]> _rows = rows.GetEnumerator();

    /// <param name="name">The file.</param>
    /// <param name="rows">The names and then the records, anew each time that they are enumerated.</param>
    /// <param name="budget">The drop's limits.</param>
    /// <param name="notice">What is to be said of the file as a whole.</param>
    public static List<ParsedTable> Read(string name, IEnumerable<Cell[]> rows, Budget budget, string? notice = null)
    {
        var checkedRows = rows.Select((cells, index) => cells.Length > budget.Limits.Columns || Array.Exists(cells, cell => cell.Text.Length > budget.Limits.FieldBytes)
            ? throw new InputException(name, index + 1, null, $"the record is past the limits of {budget.Limits.Columns:N0} fields of {budget.Limits.FieldBytes:N0} bytes.")
            : cells);
        var firstRows = checkedRows.Take(2).Select(cells => Array.ConvertAll(cells, cell => CellText.Clean(cell.Text)));
        var found = Layouts.Recognize(budget.Abouts.OriginOf(name, hasTitles: false), firstRows);
        RowSource AfterHeader() => new RecordRows(checkedRows).SkipLines(found.Header.Line);
        using var records = AfterHeader();
        var table = new Table(name, found.Preamble, found.Header, records, AfterHeader, budget);
        if (notice is not null)
        {
            table.Warn(notice);
        }

        return Layouts.Read(found.Layout, table);
    }

    public override void Dispose() => _rows.Dispose();

    protected override Cell[]? NextCells() => _rows.MoveNext() ? _rows.Current : null;
}
