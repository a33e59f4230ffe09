using SystemicRisk.Reports.Content;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Drawing;

internal sealed class StripPlot(Strip chart) : Plot
{
    private const double BandHeight = 14, CountsHeight = 34, DotStep = 4.2, AxisHeight = 14;
    private const int MostDots = 5;

    /// <summary>From light to dark, so that they can be told apart in grey print. An unknown level is a thin band.</summary>
    private static readonly Color[] Shades = [Theme.Rule, Theme.Band, Theme.Heat[1], Theme.Heat[3], Theme.Heat[4]];

    public override string Unit => "";

    public override IEnumerable<LegendEntry> Legend => chart.Levels.Select((name, level) => new LegendEntry(name, (canvas, box) => Shade(canvas, box.Inset(left: 4), level)));

    private double EventsHeight => chart.Events.Points.Count == 0 ? 0 : Math.Max(BandHeight, 4 + (DotStep * Math.Min(MostDots, chart.Events.Points.Max(point => point.Value))));

    private double ColumnsHeight => chart.Counts.Points.Any(point => point.Value > 0) ? CountsHeight : 0;

    public override double Height(ICanvas canvas, double width) => (BandHeight * chart.Rows.Count) + EventsHeight + ColumnsHeight + AxisHeight;

    public override void Draw(ICanvas canvas, Box box)
    {
        string[] names = [.. chart.Rows.Select(row => row.Name), chart.Events.Name, chart.Counts.Name];
        var plot = box.Inset(left: Math.Min(canvas.Widest(names, Theme.Label) + 6, box.Width / 3), bottom: AxisHeight);
        var periods = chart.Rows.SelectMany(row => row.Cells, (_, cell) => (Period)cell.Quarter).Concat(chart.Events.Points.Concat(chart.Counts.Points).Select(point => point.Period));
        var axis = new TimeAxis(periods, plot);
        double top = plot.Top;
        Box Next(string name, double height)
        {
            canvas.Text(canvas.Shorten(height > 0 ? name : "", Theme.Label, plot.Left - box.Left - 5), new(plot.Left - 5, top + (height / 2)), Theme.Label, Anchor.End);
            top += height;
            return new(plot.Left, top - height, plot.Width, height);
        }

        foreach (var row in chart.Rows)
        {
            var band = Next(row.Name, BandHeight);
            foreach (var (quarter, level) in row.Cells)
            {
                // Cells overlap a little, or viewers show hairlines between them.
                Shade(canvas, new(axis.Start(quarter), band.Top + 1, axis.End(quarter) - axis.Start(quarter) + 0.2, band.Height - 2), level);
            }
        }

        DrawEvents(canvas, Next(chart.Events.Name, EventsHeight), axis);
        DrawCounts(canvas, Next(chart.Counts.Name, ColumnsHeight), axis);
        canvas.Line(plot.Left, plot.Bottom, plot.Right, plot.Bottom, Theme.Baseline);
        axis.Draw(canvas, box);
    }

    private static void Shade(ICanvas canvas, Box cell, int level) => canvas.Fill(level == 0 ? cell.Inset(top: cell.Height / 3, bottom: cell.Height / 3) : cell, Shades[level]);

    private void DrawEvents(ICanvas canvas, Box band, TimeAxis axis)
    {
        foreach (var (period, count) in chart.Events.Points)
        {
            for (int dot = 0; dot < Math.Min(MostDots, count); dot++)
            {
                canvas.Circle(new(axis.Middle(period), band.Bottom - 4 - (dot * DotStep)), 1.7, Theme.Ink);
            }
        }
    }

    /// <summary>The tallest column carries its number, which gives the scale.</summary>
    private void DrawCounts(ICanvas canvas, Box band, TimeAxis axis)
    {
        if (band.Height == 0)
        {
            return;
        }

        var (peak, most) = chart.Counts.Points.MaxBy(point => point.Value);
        var columns = band.Inset(top: Theme.Small.LineHeight + 1);
        foreach (var (period, count) in chart.Counts.Points.Where(point => point.Value > 0))
        {
            double height = columns.Height * count / most, width = axis.End(period) - axis.Start(period);
            canvas.Fill(new(axis.Start(period) + (0.1 * width), columns.Bottom - height, 0.8 * width, height), Theme.Navy);
        }

        DrawTickLabel(canvas, NumberFormat.Count().Of(most), axis.Middle(peak), band.Top + (Theme.Small.LineHeight / 2), band);
    }
}
