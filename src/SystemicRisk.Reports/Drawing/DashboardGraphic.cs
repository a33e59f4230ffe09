using SystemicRisk.Reports.Content;

namespace SystemicRisk.Reports.Drawing;

/// <summary>A row per headline: its name, value, changes, coverage, a gauge of its place in history, and a trend line.</summary>
internal sealed class DashboardGraphic(Dashboard dashboard) : IGraphic
{
    private const double HeaderHeight = 21;
    private const double FullRow = 31, CompactRow = 22.5;
    private const double FirstLine = 7.5;
    private const double SecondLine = 17;
    private const double ThirdLine = 25.5;
    private const int LastNumber = 4;

    // Where each column ends, as a share of the width.
    private static readonly double[] Edges = [0, 0.30, 0.42, 0.525, 0.61, 0.695, 0.885, 1];
    private static readonly Font Small = Theme.Small with { Size = 6.8 };

    public double Height => HeaderHeight + (RowHeight * dashboard.Rows.Count);

    private double RowHeight => dashboard.IsCompact ? CompactRow : FullRow;

    public void Draw(ICanvas canvas, Box box)
    {
        Box Cell(int column, double top, double height) =>
            new Box(box.Left + (Edges[column] * box.Width), top, (Edges[column + 1] - Edges[column]) * box.Width, height).Inset(left: column > LastNumber ? 12 : 0);

        var (headerFont, names) = (Theme.Small with { Bold = true }, dashboard.Headers);
        foreach (var (column, header) in new[] { names.Measure, names.Value, names.LikeForLike, names.OnQuarter, names.OnYear, names.Place, names.Trend }.Index())
        {
            var cell = Cell(column, box.Top, HeaderHeight);
            var lines = canvas.Wrap(header, headerFont, cell.Width - 1, maxLines: 2);
            bool right = column is >= 1 and <= LastNumber;
            canvas.Lines(lines, right ? cell.Right : cell.Left, cell.Bottom - 3 - (lines.Count * headerFont.LineHeight), headerFont, right ? Anchor.End : Anchor.Start);
        }

        canvas.Line(box.Left, box.Top + HeaderHeight, box.Right, box.Top + HeaderHeight, Theme.Baseline);
        foreach (var (index, row) in dashboard.Rows.Index())
        {
            double top = box.Top + HeaderHeight + (index * RowHeight);
            DrawName(canvas, Cell(0, top, RowHeight), row);
            DrawValue(canvas, Cell(1, top, RowHeight), row);
            DrawNumber(canvas, Cell(2, top, RowHeight), row.LikeForLike, new(8.5, Theme.Ink, Bold: true));
            canvas.Text(row.Since, new(Cell(2, top, RowHeight).Right, top + SecondLine), Small, Anchor.End);
            DrawNumber(canvas, Cell(3, top, RowHeight), row.OnQuarter, new(8, Theme.Grey));
            DrawNumber(canvas, Cell(4, top, RowHeight), row.OnYear, new(8, Theme.Grey));
            DrawGauge(canvas, Cell(5, top, RowHeight), row);
            DrawTrend(canvas, Cell(6, top, FullRow), row);
            canvas.Text(canvas.Shorten(dashboard.IsCompact ? "" : row.Coverage, Small, box.Width), new(box.Left, top + ThirdLine), Small);
            canvas.Line(box.Left, top + RowHeight, box.Right, top + RowHeight, Theme.Grid);
        }
    }

    private static void DrawName(ICanvas canvas, Box cell, DashboardRow row)
    {
        var font = new Font(9, Theme.Navy, Bold: true);
        canvas.Text(canvas.Shorten(row.Label, font, cell.Width + 12), new(cell.Left, cell.Top + FirstLine), font);
        var small = new Font(6.8, row.CaptionWarns ? Theme.Alert : Theme.Grey, row.CaptionWarns);
        canvas.Text(canvas.Shorten(row.Caption, small, cell.Width + (row.Alert is null ? 62 : 33)), new(cell.Left, cell.Top + SecondLine), small);
    }

    private static void DrawValue(ICanvas canvas, Box cell, DashboardRow row)
    {
        DrawNumber(canvas, cell, row.Value, new(12, row.Alert is null ? Theme.Ink : Theme.Alert, Bold: true));
        if (row.Alert is not null)
        {
            var font = new Font(6, Theme.White, Bold: true);
            string text = canvas.Shorten(row.Alert, font, 40);
            double width = canvas.Measure(text, font) + 6;
            canvas.Fill(new(cell.Right - width, cell.Top + SecondLine - 3.5, width, 7.5), Theme.Alert);
            canvas.Text(text, new(cell.Right - 3, cell.Top + SecondLine + 0.25), font, Anchor.End);
        }
    }

    // A number is made smaller when it is too wide, never cut.
    private static void DrawNumber(ICanvas canvas, Box cell, string text, Font font)
    {
        double size = Math.Min(font.Size, Math.Floor(2 * font.Size * (cell.Width - 3) / canvas.Measure(text, font)) / 2);
        canvas.Text(text, new(cell.Right, cell.Top + FirstLine), font with { Size = size }, Anchor.End);
    }

    private static void DrawTrend(ICanvas canvas, Box cell, DashboardRow row)
    {
        if (row.FewValues is null)
        {
            TimePlot.DrawTrend(canvas, cell.Inset(top: 3, right: 2, bottom: 11), row.Trend);
        }
        else
        {
            canvas.Lines(canvas.Wrap(row.FewValues, Small, cell.Width, maxLines: 2), cell.Left, cell.Top + FirstLine - (Small.LineHeight / 2), Small, Anchor.Start);
        }
    }

    private static void DrawGauge(ICanvas canvas, Box cell, DashboardRow row)
    {
        canvas.Text(canvas.Shorten(row.Place, Small, cell.Width + 11), new(cell.Left, cell.Top + (row.Percentile is null ? FirstLine : SecondLine)), Small);
        if (row.Percentile is { } percentile)
        {
            double step = cell.Width / Theme.Heat.Count;
            foreach (var (index, color) in Theme.Heat.Index())
            {
                canvas.Fill(new(cell.Left + (index * step), cell.Top + FirstLine - 2, step, 4), color);
            }

            canvas.Circle(new(cell.Left + (percentile * cell.Width), cell.Top + FirstLine), 3, Theme.White, new(Theme.Ink, 1.1));
        }
    }
}
