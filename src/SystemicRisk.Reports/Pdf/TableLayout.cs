using MigraDocCore.DocumentObjectModel;
using SystemicRisk.Reports.Drawing;
using Font = SystemicRisk.Reports.Drawing.Font;
using Grid = MigraDocCore.DocumentObjectModel.Tables;
using Table = SystemicRisk.Reports.Content.Table;

namespace SystemicRisk.Reports.Pdf;

/// <summary>Sizes a table's columns to their text, which MigraDoc leaves to its caller, and adds the table to a section.</summary>
internal sealed class TableLayout(Table table, ICanvas ruler, double width)
{
    private const double Padding = 3;
    private const double RowPadding = 1.3;
    private const double GapBelow = 7;
    private const double Slack = 0.5;
    private const int LongestUnbrokenTable = 17;
    private const int MostLinesInCell = 30;

    private readonly string[][] _texts = [.. table.Rows.Select(row => table.Columns.Select((column, index) => index < row.Count ? row[index].Print(column) : "").ToArray())];

    private (Font Font, double[] Widths)? _fitted;

    private (Font Font, double[] Widths) Fitted => _fitted ??= Fit();

    /// <summary>The room that it needs to start on a page: all of a table that is short and no taller than <paramref name="most"/>, else three rows.</summary>
    public double OpeningHeight(double most)
    {
        var (font, widths) = Fitted;
        double Height(string? text, Font type, double room) => Math.Min(MostLinesInCell, ruler.Wrap(text, type, room - (2 * Padding)).Count) * type.Size * 1.2;
        double Row(IEnumerable<double> cells) => cells.Max() + (2 * RowPadding);

        double height = 10 + Height(table.Title, Theme.ExhibitTitle, widths.Sum())
            + Row(table.Columns.Select((column, index) => Height(column.Header, font with { Bold = true }, widths[index]) + Height(column.Format?.Unit, UnitFont(font), widths[index])));
        double[] rows = [.. _texts.Take(LongestUnbrokenTable).Select(row => Row(row.Select((text, index) => Height(text, font, widths[index]))))];
        double whole = height + rows.Sum() + Height(table.Note, Theme.Small, widths.Sum()) + Height(table.Caveats, Theme.Caveat, widths.Sum()) + GapBelow + 3;
        return _texts.Length <= LongestUnbrokenTable && whole <= most ? whole : Math.Min(most, height + rows.Take(3).Sum());
    }

    public void AddTo(Section section)
    {
        var (font, widths) = Fitted;
        var grid = section.AddTable();
        grid.LeftPadding = grid.RightPadding = Padding;
        grid.TopPadding = grid.BottomPadding = RowPadding;
        grid.Rows.LeftIndent = 0;
        grid.Format.Apply(font);
        foreach (var (index, column) in table.Columns.Index())
        {
            grid.AddColumn(widths[index]).Format.Alignment = column.AlignRight ? ParagraphAlignment.Right : ParagraphAlignment.Left;
        }

        var title = AddSpanningRow(grid, table.Title, Theme.ExhibitTitle);
        title.HeadingFormat = true;
        title.Borders.Top = new Border { Width = 0.6, Color = Theme.Navy.ToMigraDoc() };
        title.TopPadding = title.BottomPadding = 2.5;

        var header = grid.AddRow();
        header.HeadingFormat = true;
        header.VerticalAlignment = Grid.VerticalAlignment.Bottom;
        header.Borders.Bottom = new Border { Width = 0.6, Color = Theme.Grey.ToMigraDoc() };
        foreach (var (index, column) in table.Columns.Index())
        {
            Write(header.Cells[index], column.Header, font with { Bold = true }, widths[index]).Format.Font.Bold = true;
            if (column.Format is { Unit.Length: > 0 } format)
            {
                Write(header.Cells[index], format.Unit, UnitFont(font), widths[index]).Format.Apply(UnitFont(font));
            }
        }

        for (int index = 0; index < _texts.Length; index++)
        {
            AddBodyRow(grid.AddRow(), index, font, widths);
        }

        var note = AddSpanningRow(grid, table.Note ?? "", string.IsNullOrEmpty(table.Note) ? Theme.Small with { Size = 1 } : Theme.Small);
        note.Borders.Top = new Border { Width = 0.4, Color = Theme.Rule.ToMigraDoc() };

        // The gap below is part of the table, as a paragraph of its own could spill onto a page and leave it blank.
        note.BottomPadding = GapBelow;
        if (!string.IsNullOrEmpty(table.Caveats))
        {
            var caveats = Write(note.Cells[0], table.Caveats, Theme.Caveat, widths.Sum()).Format;
            caveats.Apply(Theme.Caveat);
            (caveats.Alignment, caveats.LeftIndent) = (ParagraphAlignment.Left, -Padding);
        }

        // The note is never alone on a page.
        grid.Rows[grid.Rows.Count - 1 - Math.Min(2, _texts.Length)].KeepWith = Math.Min(2, _texts.Length);
    }

    private static Font UnitFont(Font font) => new(font.Size - 1, Theme.Grey);

    private void AddBodyRow(Grid.Row row, int index, Font font, double[] widths)
    {
        if (index % 2 == 1)
        {
            row.Shading.Color = Theme.Wash.ToMigraDoc();
        }

        foreach (var (column, cell) in table.Rows[index].Take(widths.Length).Index())
        {
            var text = Write(row.Cells[column], _texts[index][column], font with { Bold = cell.Bold }, widths[column]);
            if (cell.Bold)
            {
                text.Format.Font.Bold = true;
            }

            if (cell.Highlighted)
            {
                row.Cells[column].Shading.Color = Theme.Heat[1].ToMigraDoc();
            }
        }
    }

    private Grid.Row AddSpanningRow(Grid.Table grid, string text, Font font)
    {
        var row = grid.AddRow();
        row.Cells[0].MergeRight = table.Columns.Count - 1;
        var format = Write(row.Cells[0], text, font, Fitted.Widths.Sum()).Format;
        format.Apply(font);
        format.Alignment = ParagraphAlignment.Left;
        format.LeftIndent = -Padding;
        return row;
    }

    private Paragraph Write(Grid.Cell cell, string text, Font font, double cellWidth)
    {
        var lines = ruler.Wrap(text, font, cellWidth - (2 * Padding), MostLinesInCell);
        return cell.AddParagraph(string.Join('\n', lines.Select(EmbeddedFonts.Printable)));
    }

    /// <summary>The largest type at which no number and no header word has to be broken.</summary>
    private (Font Font, double[] Widths) Fit()
    {
        for (var font = new Font(7.8, Theme.Ink); ; font = font with { Size = font.Size - 0.6 })
        {
            var needs = table.Columns.Select((_, column) => Needs(column, font)).ToList();
            double least = needs.Sum(need => need.Least), most = needs.Sum(need => need.Most);
            if (most <= width)
            {
                return (font, Widen([.. needs.Select(need => need.Most)], font));
            }

            if (least <= width)
            {
                return (font, Share(needs));
            }

            if (font.Size < 6.1)
            {
                return (font, [.. needs.Select(need => need.Least * width / least)]);
            }
        }
    }

    // Room goes point by point to the column where it saves most lines, which is the one with most text for its width.
    private double[] Share(List<(double Least, double Most, double Mean)> needs)
    {
        double[] widths = [.. needs.Select(need => need.Least)];
        for (double spare = width - widths.Sum(); spare > 0; spare--)
        {
            int next = Enumerable.Range(0, widths.Length).MaxBy(index => widths[index] < needs[index].Most ? needs[index].Mean / (widths[index] * widths[index]) : 0);
            widths[next] += Math.Min(1, spare);
        }

        return widths;
    }

    // Spare room first lets headers stand on one line, and is then shared evenly, but for a column of ranks. A table of two columns stays narrow.
    private double[] Widen(double[] widths, Font font)
    {
        double[] wanted = [.. table.Columns.Select((column, index) => Math.Max(
            0,
            Math.Max(ruler.Measure(column.Header, font with { Bold = true }), ruler.Measure(column.Format?.Unit ?? "", UnitFont(font))) + (2 * Padding) + Slack - widths[index]))];
        double spare = width - widths.Sum(), granted = Math.Min(spare, wanted.Sum());
        int first = table.Columns is [{ AlignRight: true }, _, ..] ? 1 : 0;
        double even = Math.Min(widths.Length == 2 ? 70 : width, (spare - granted) / (widths.Length - first));
        return [.. widths.Select((value, index) => value + (granted > 0 ? wanted[index] * granted / wanted.Sum() : 0) + (index < first ? 0 : even))];
    }

    private (double Least, double Most, double Mean) Needs(int index, Font font)
    {
        const double NarrowestText = 80, ShortUnit = 39;
        var column = table.Columns[index];
        double header = Math.Max(
            ruler.Widest(column.Header.Split(' '), font with { Bold = true }), ruler.Widest((column.Format?.Unit ?? "").Split(' '), UnitFont(font)));
        header = Math.Max(header, Math.Min(ruler.Measure(column.Format?.Unit ?? "", UnitFont(font)), ShortUnit));
        double[] cells = [.. table.Rows.Select((row, at) => ruler.Measure(_texts[at][index], font with { Bold = index < row.Count && row[index].Bold }))];
        double body = column.KeepsWordsWhole ? ruler.Widest(_texts.SelectMany(row => row[index].Split(' ')), font) : cells.Max();
        double least = Math.Max(header, column.AlignRight || column.KeepsWordsWhole ? body : Math.Min(body, NarrowestText));
        return (least + (2 * Padding) + Slack, Math.Max(least, Math.Min(body, width)) + (2 * Padding) + Slack, cells.Average());
    }
}
