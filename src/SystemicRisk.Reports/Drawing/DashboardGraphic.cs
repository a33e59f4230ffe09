using SystemicRisk.Reports.Content;

namespace SystemicRisk.Reports.Drawing;

/// <summary>A row per headline, under its reading: its name, value, changes, a gauge of its place in history, and a trend line.</summary>
internal sealed class DashboardGraphic(Dashboard dashboard) : IGraphic
{
    private const double HeaderHeight = 21, GroupHeight = 13;
    private const double AiryRow = 27, CloseRow = 22.5, SingleRow = 15;
    private const double FirstLine = 7.5;
    private const double SecondLine = 17.5;
    private const int LastNumber = 4;

    // Where each column ends, as a share of the width.
    private static readonly double[] Edges = [0, 0.30, 0.42, 0.525, 0.61, 0.695, 0.885, 1];
    private static readonly Font Small = Theme.Small with { Size = 6.8 };

    public double Height => HeaderHeight + (GroupHeight * dashboard.Groups.Count()) + dashboard.Rows.Sum(HeightOf);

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
        double top = box.Top + HeaderHeight;
        foreach (var group in dashboard.Groups)
        {
            canvas.Fill(new(box.Left, top + 0.3, box.Width, GroupHeight - 1), Theme.Wash);
            canvas.Text(canvas.Shorten(group.Key, headerFont, box.Width - 6), new(box.Left + 3, top + (GroupHeight / 2)), headerFont with { Color = Theme.Navy });
            top += GroupHeight;
            foreach (var row in group)
            {
                double height = HeightOf(row), inner = Math.Min(height, CloseRow), start = top + ((height - inner) / 2);
                DrawRow(canvas, [.. Enumerable.Range(0, Edges.Length - 1).Select(column => Cell(column, start, inner))], row);
                top += height;
                canvas.Line(box.Left, top, box.Right, top, Theme.Grid);
            }
        }
    }

    private static void DrawRow(ICanvas canvas, Box[] cells, DashboardRow row)
    {
        var name = new Font(9, Theme.Navy, Bold: true);
        canvas.Text(canvas.Shorten(row.Label, name, cells[0].Width + 12), new(cells[0].Left, cells[0].Top + FirstLine), name);
        DrawNumber(canvas, cells[1], row.Value, new(12, row.AlertLeads ? Theme.Alert : Theme.Ink, Bold: true));
        DrawNumber(canvas, cells[2], row.LikeForLike, new(8.5, Theme.Ink, Bold: true));
        DrawNumber(canvas, cells[3], row.OnQuarter, new(8, Theme.Grey));
        DrawNumber(canvas, cells[4], row.OnYear, new(8, Theme.Grey));
        DrawGauge(canvas, cells[5], row);
        DrawTrend(canvas, cells[6], row);
        if (cells[0].Height >= CloseRow)
        {
            double y = cells[0].Top + SecondLine;
            DrawRemark(canvas, new(cells[0].Left, y), DrawBadge(canvas, new(cells[LastNumber].Right, y), row) - cells[0].Left, row);
        }
    }

    /// <summary>The one small line of a row.</summary>
    private static void DrawRemark(ICanvas canvas, Point at, double room, DashboardRow row)
    {
        var warning = Small with { Color = Theme.Alert };
        string meaning = row.Warning.Length == 0 ? canvas.Shorten(row.Meaning, Small, room) : $"{row.Meaning}. ";
        double used = canvas.Measure(meaning, Small);
        bool fits = used + canvas.Measure(row.Warning, warning) <= room;
        canvas.Text(fits ? meaning : "", at, Small);
        canvas.Text(canvas.Shorten(row.Warning, warning, room), fits ? at with { X = at.X + used } : at, warning);
    }

    /// <returns>Where the room to its left ends.</returns>
    private static double DrawBadge(ICanvas canvas, Point end, DashboardRow row)
    {
        if (row.Alert is null)
        {
            return end.X;
        }

        var font = new Font(6, row.AlertLeads ? Theme.White : Theme.Ink, Bold: true);
        string text = canvas.Shorten(row.Alert, font, 100);
        double width = canvas.Measure(text, font) + 6;
        canvas.Fill(new(end.X - width, end.Y - 3.75, width, 7.5), row.AlertLeads ? Theme.Alert : Theme.Rule);
        canvas.Text(text, new(end.X - 3, end.Y), font, Anchor.End);
        return end.X - width - 4;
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
            TimePlot.DrawTrend(canvas, cell.Inset(top: 3, right: 2, bottom: 3), row.Trend);
        }
        else
        {
            canvas.Lines(canvas.Wrap(row.FewValues, Small, cell.Width, maxLines: cell.Height < CloseRow ? 1 : 2), cell.Left, cell.Top + FirstLine - (Small.LineHeight / 2), Small, Anchor.Start);
        }
    }

    private static void DrawGauge(ICanvas canvas, Box cell, DashboardRow row)
    {
        bool hasGauge = row.Percentile is not null && cell.Height >= CloseRow;
        canvas.Text(canvas.Shorten(row.Place, Small, cell.Width + 11), new(cell.Left, cell.Top + (hasGauge ? SecondLine : FirstLine)), Small);
        if (hasGauge && row.Percentile is { } percentile)
        {
            double step = cell.Width / Theme.Heat.Count;
            foreach (var (index, color) in Theme.Heat.Index())
            {
                canvas.Fill(new(cell.Left + (index * step), cell.Top + FirstLine - 2, step, 4), color);
            }

            canvas.Circle(new(cell.Left + (percentile * cell.Width), cell.Top + FirstLine), 3, Theme.White, new(Theme.Ink, 1.1));
        }
    }

    private double HeightOf(DashboardRow row) => dashboard.Spacing switch
    {
        Spacing.Airy => AiryRow,
        Spacing.Tight when row is { Warning: "", Alert: null } => SingleRow,
        _ => CloseRow,
    };
}
