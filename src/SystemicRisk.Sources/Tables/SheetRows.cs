using System.Globalization;
using ExcelDataReader;

namespace SystemicRisk.Sources.Tables;

/// <summary>A worksheet's rows, each cell as the text that the user sees, but with all its digits.</summary>
/// <param name="sheet">Positioned before the sheet's first row.</param>
/// <param name="faults">What stands in the cells that only seem empty or zero, by row and column counted from one.</param>
/// <param name="file">For messages.</param>
/// <param name="limits">On the length of a cell.</param>
/// <param name="ownsReader">Whether disposing the rows closes the workbook.</param>
internal sealed class SheetRows(IExcelDataReader sheet, Dictionary<(long Row, int Column), string> faults, string file, ReadLimits limits, bool ownsReader)
    : CellRows
{
    private readonly Queue<Cell[]> _peeked = [];
    private long _rowsRead;

    /// <summary>The first rows, which <see cref="CellRows.Read"/> then gives again.</summary>
    public IEnumerable<string[]> Peek(int rows)
    {
        while (_peeked.Count < rows && ReadCells() is { } cells)
        {
            _peeked.Enqueue(cells);
            yield return [.. cells.Select(cell => CellText.Clean(cell.Text))];
        }
    }

    public override void Dispose()
    {
        if (ownsReader)
        {
            sheet.Dispose();
        }
    }

    protected override Cell[]? NextCells() => _peeked.TryDequeue(out var peeked) ? peeked : ReadCells();

    private Cell[]? ReadCells()
    {
        if (!sheet.Read())
        {
            return null;
        }

        var cells = new Cell[sheet.FieldCount];
        long length = 0;
        _rowsRead++;
        for (int column = 0; column < cells.Length; column++)
        {
            cells[column] = ReadCell(column);
            length += cells[column].Text.Length;
            if (cells[column].Text.Length > limits.FieldBytes || length > limits.RowBytes)
            {
                throw new InputException(file, _rowsRead, $"{column + 1}", $"the text is past the limits of {limits.FieldBytes:N0} bytes a field and {limits.RowBytes:N0} a row.");
            }
        }

        return cells;
    }

    private Cell ReadCell(int column) => sheet.GetValue(column) switch
    {
        _ when faults.Count > 0 && faults.TryGetValue((_rowsRead, column + 1), out string? fault) => new Cell(fault, false),
        null => new Cell("", false),
        double number => new Cell(Shown(number, sheet.GetNumberFormatString(column) ?? ""), true),
        DateTime date => new Cell(date.ToString("yyyy-MM-dd"), false),
        var other => new Cell(Convert.ToString(other, CultureInfo.InvariantCulture) ?? "", false),
    };

    /// <summary>A percent format shows a hundred times what is stored, and a format of zeros pads an id.</summary>
    private static string Shown(double number, string format) =>
        format.Contains('%') && !format.Contains("\"%") && !format.Contains("\\%") && Math.Abs(number) < 1e20
            ? $"{decimal.Parse(number.ToString("R"), NumberStyles.Float) * 100}%"
            : number.ToString(format.Length > 1 && format.All(digit => digit == '0') && double.IsInteger(number) ? format : "R");
}
