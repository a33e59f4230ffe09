using SystemicRisk.Reports.Content;

namespace SystemicRisk.Reports.Drawing;

internal sealed class BarPlot(BarChart chart) : Plot
{
    private const double AxisHeight = 12;
    private const double TallestPlot = 480;

    public override string Unit => chart.Format.Unit;

    public override IEnumerable<LegendEntry> Legend =>
        chart.Series.Select((series, index) => LegendEntry.Area(series.Name, Theme.Fill(index))).Concat(LegendOf(chart.Thresholds));

    private int BarsPerRow => chart.Stacked ? 1 : chart.Series.Count;

    public override double Height(ICanvas canvas, double width)
    {
        bool wraps = canvas.Widest(chart.Categories, Theme.Label) > LabelWidth(canvas, width);
        double row = Math.Max(wraps && chart.Categories.Count <= 8 ? 18 : 10.5, BarsPerRow == 1 ? 0 : (BarsPerRow * 7.5) + 3);
        return Math.Min(TallestPlot, AxisHeight + (row * chart.Categories.Count));
    }

    public override void Draw(ICanvas canvas, Box box)
    {
        var bars = Bars().ToList();
        var ends = bars.GroupBy(bar => (bar.Row, Slot: chart.Stacked ? 0 : bar.Series))
            .Select(slot => (slot.Key.Row, slot.Key.Slot, At: slot.Max(bar => Math.Max(bar.From, bar.To)), Label: chart.Format.Bare(slot.Sum(bar => bar.To - bar.From))))
            .ToList();
        var scale = Scale.Covering(
            bars.Select(bar => bar.To).Concat(chart.Thresholds.Select(line => line.Value)), chart.Format, includeZero: true, intervals: box.Width > 300 ? 6 : 3);

        double labelWidth = LabelWidth(canvas, box.Width);
        var plot = box.Inset(left: labelWidth + 5, right: canvas.Widest(ends.Select(end => end.Label), Theme.Small) + 3, bottom: AxisHeight);
        double rowHeight = Math.Min(plot.Height / chart.Categories.Count, 12 + (BarsPerRow * 12));
        plot = plot with { Height = rowHeight * chart.Categories.Count };
        double thickness = Math.Min(12, (rowHeight - 3) / BarsPerRow);
        double Middle(int row, int slot) => plot.Top + ((row + 0.5) * rowHeight) + ((slot - ((BarsPerRow - 1) / 2.0)) * thickness);

        bool crowded = canvas.Widest(scale.Ticks.Select(tick => tick.Label), Theme.Small) + 3 > plot.Width / (scale.Ticks.Count - 1);
        foreach (var (index, (value, label)) in scale.Ticks.Index())
        {
            double x = scale.X(value, plot);
            canvas.Line(x, plot.Top, x, plot.Bottom, value == 0 ? Theme.Baseline : Theme.Grid);
            if (!crowded || index % 2 == 0)
            {
                DrawTickLabel(canvas, label, x, plot.Bottom + 7, box);
            }
        }

        foreach (var (row, category) in chart.Categories.Index())
        {
            var lines = canvas.Wrap(category, Theme.Label, labelWidth, maxLines: rowHeight >= 2 * Theme.Label.LineHeight ? 2 : 1);
            canvas.CentredLines(lines, new(plot.Left - 5, plot.Top + ((row + 0.5) * rowHeight)), Theme.Label, Anchor.End);
        }

        foreach (var (row, series, from, to) in bars)
        {
            double left = scale.X(Math.Min(from, to), plot), right = scale.X(Math.Max(from, to), plot);
            canvas.Fill(new(left, Middle(row, chart.Stacked ? 0 : series) - (thickness / 2), right - left, thickness), Theme.Fill(series));
        }

        foreach (var (index, threshold) in chart.Thresholds.Index())
        {
            double x = scale.X(threshold.Value, plot);
            canvas.Line(x, plot.Top, x, plot.Bottom, Theme.Threshold(index));
        }

        foreach (var (row, slot, at, label) in ends)
        {
            // A number moves past a threshold that would strike it through, and has a white ground against the grid.
            double width = canvas.Measure(label, Theme.Small), left = scale.X(at, plot);
            left = chart.Thresholds.Select(line => scale.X(line.Value, plot)).Where(x => x > left && x < left + width + 4).DefaultIfEmpty(left).Max();
            var start = new Point(left + 2.5, Middle(row, slot));
            canvas.Fill(new(start.X - 1, start.Y - 3.2, width + 1.5, 6.4), Theme.White);
            canvas.Text(label, start, Theme.Small);
        }
    }

    private double LabelWidth(ICanvas canvas, double width) => Math.Min(canvas.Widest(chart.Categories, Theme.Label) + 0.1, width * 0.5);

    private IEnumerable<(int Row, int Series, double From, double To)> Bars()
    {
        for (int row = 0; row < chart.Categories.Count; row++)
        {
            var pile = new Pile();
            foreach (var (index, series) in chart.Series.Index())
            {
                if (series.Values[row] is { } value && double.IsFinite(value))
                {
                    var (from, to) = chart.Stacked ? pile.Add(value) : (0, value);
                    yield return (row, index, from, to);
                }
            }
        }
    }
}

/// <summary>Stacks positive values upward from zero and negative ones downward.</summary>
internal sealed class Pile
{
    private double _above;
    private double _below;

    public (double From, double To) Add(double value) => value >= 0 ? (_above, _above += value) : (_below, _below += value);
}
