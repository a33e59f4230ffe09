using SystemicRisk.Reports.Content;

namespace SystemicRisk.Reports.Drawing;

/// <summary>A whole table as one drawing, for where there are no pages to break it over.</summary>
internal sealed class TableGraphic : IGraphic
{
    private const double Padding = 3, RowPadding = 1.5;

    private static readonly Font Body = new(7.5, Theme.Ink);

    private readonly Table _table;
    private readonly double[] _widths;
    private readonly List<string> _title, _note, _caveats;
    private readonly List<Entry[]> _rows;

    public TableGraphic(ICanvas canvas, Table table, double width)
    {
        _table = table;
        _widths = Widths(canvas, table, width);
        (_title, _note, _caveats) = (canvas.Wrap(table.Title, Theme.ExhibitTitle, width), canvas.Wrap(table.Note, Theme.Small, width), canvas.Wrap(table.Caveats, Theme.Caveat, width));
        _rows =
        [
            .. Cells(table).Select(row => row.Select((cell, column) =>
            {
                var font = Body with { Bold = cell.Bold };
                return new Entry(canvas.Wrap(cell.Print(table.Columns[column]), font, _widths[column] - (2 * Padding) + 0.1), font, cell.Highlighted);
            }).ToArray()),
        ];
        Height = 9 + (_title.Count * Theme.ExhibitTitle.LineHeight) + _rows.Sum(HeightOf) + ((_note.Count + _caveats.Count) * Theme.Small.LineHeight);
    }

    public double Height { get; }

    public void Draw(ICanvas canvas, Box box)
    {
        canvas.Line(box.Left, box.Top, box.Right, box.Top, new(Theme.Navy, 0.6));
        double top = canvas.Lines(_title, box.Left, box.Top + 3, Theme.ExhibitTitle) + 3;
        foreach (var (index, row) in _rows.Index())
        {
            double left = box.Left;
            foreach (var (column, cell) in row.Index())
            {
                if (cell.IsShaded)
                {
                    canvas.Fill(new(left, top, _widths[column], HeightOf(row)), Theme.Heat[1]);
                }

                bool isRight = _table.Columns[column].AlignRight;
                canvas.Lines(cell.Lines, isRight ? left + _widths[column] - Padding : left + Padding, top + RowPadding, cell.Font, isRight ? Anchor.End : Anchor.Start);
                left += _widths[column];
            }

            top += HeightOf(row);
            canvas.Line(box.Left, top, box.Right, top, index == 0 ? Theme.Baseline : Theme.Grid);
        }

        canvas.Lines(_caveats, box.Left, canvas.Lines(_note, box.Left, top + 3, Theme.Small), Theme.Caveat);
    }

    private static double HeightOf(Entry[] row) => (Math.Max(1, row.Max(cell => cell.Lines.Count)) * Body.LineHeight) + (2 * RowPadding);

    /// <summary>The header with its units, and then the rows.</summary>
    private static IEnumerable<IReadOnlyList<Cell>> Cells(Table table) =>
        table.Rows.Prepend([.. table.Columns.Select(column => new Cell(column.Format is { Unit: [_, ..] unit } ? $"{column.Header} ({unit})" : column.Header) { Bold = true })]);

    /// <summary>Each column has room for its longest word or number. What is left is shared by how much more its longest cell needs.</summary>
    private static double[] Widths(ICanvas canvas, Table table, double width)
    {
        var bold = Body with { Bold = true };
        string[] Texts(int column) => [.. Cells(table).Where(row => column < row.Count).Select(row => row[column].Print(table.Columns[column]))];
        var needs = table.Columns.Select((column, index) => (column.AlignRight, Texts: Texts(index))).Select(column => (
            Least: canvas.Widest(column.Texts.SelectMany((text, row) => row > 0 && column.AlignRight ? [text] : text.Split(' ')), bold) + (2 * Padding),
            Most: canvas.Widest(column.Texts.Skip(1), bold) + (2 * Padding))).ToList();
        double[] wishes = [.. needs.Select(need => Math.Max(10, Math.Min(need.Most, width) - need.Least))];
        double least = needs.Sum(need => need.Least), spare = Math.Max(0, width - least);
        return [.. needs.Zip(wishes, (need, wish) => (need.Least * Math.Min(1, width / least)) + (spare * wish / wishes.Sum()))];
    }

    private sealed record Entry(List<string> Lines, Font Font, bool IsShaded);
}
