using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Wording;

namespace SystemicRisk.Reports.Drawing;

/// <summary>The body of one kind of chart. <see cref="Figure"/> puts the title, unit, legend and note around it.</summary>
internal abstract class Plot
{
    /// <summary>Printed above the body.</summary>
    public abstract string Unit { get; }

    public abstract IEnumerable<LegendEntry> Legend { get; }

    public virtual double Height(ICanvas canvas, double width) => 112;

    public abstract void Draw(ICanvas canvas, Box box);

    public static Plot For(Chart chart) => chart switch
    {
        TimeChart time when time.Series.SelectMany(series => series.Points).DistinctBy(point => point.Period).Count() == 1 =>
            new BarPlot(SinglePeriod(time)),
        TimeChart time => new TimePlot(time),
        BarChart bars => new BarPlot(bars),
        ScatterChart scatter => new ScatterPlot(scatter),
        HeatMap heat => new HeatPlot(heat),
        Strip strip => new StripPlot(strip),
        NetworkMap network => new NetworkPlot(network),
        _ => throw new ArgumentException($"No plot draws a {chart.GetType().Name}.", nameof(chart)),
    };

    /// <summary>Draws the labels and grid of a vertical axis, and returns the box that is left for the data.</summary>
    protected static Box DrawVerticalAxis(ICanvas canvas, Box box, Scale scale)
    {
        var plot = box.Inset(left: canvas.Widest(scale.Ticks.Select(tick => tick.Label), Theme.Small) + 4);
        foreach (var (value, label) in scale.Ticks)
        {
            double y = scale.Y(value, plot);
            canvas.Line(plot.Left, y, plot.Right, y, value == 0 ? Theme.Baseline : Theme.Grid);
            canvas.Text(label, new(plot.Left - 4, y), Theme.Small, Anchor.End);
        }

        return plot;
    }

    /// <summary>Centres a label on <paramref name="x"/>, or as near to it as the box allows.</summary>
    protected static void DrawTickLabel(ICanvas canvas, string label, double x, double y, Box box)
    {
        double half = canvas.Measure(label, Theme.Small) / 2;
        canvas.Text(label, new(Math.Max(box.Left + half, Math.Min(x, box.Right - half)), y), Theme.Small, Anchor.Middle);
    }

    protected static void DrawThresholds(ICanvas canvas, Box plot, Scale scale, IReadOnlyList<Threshold> thresholds)
    {
        foreach (var (index, threshold) in thresholds.Index())
        {
            double y = scale.Y(threshold.Value, plot);
            canvas.Line(plot.Left, y, plot.Right, y, Theme.Threshold(index));
        }
    }

    protected static IEnumerable<LegendEntry> LegendOf(IReadOnlyList<Threshold> thresholds) =>
        thresholds.Select((threshold, index) => LegendEntry.Line(threshold.Label, Theme.Threshold(index)));

    private static BarChart SinglePeriod(TimeChart chart)
    {
        var present = chart.Series.Where(series => series.Points.Count > 0).ToList();
        var format = chart.Format with { Unit = $"{chart.Format.Unit}, {present[0].Points[0].Period.InWords()}" };
        return new(chart.Title, format, [.. present.Select(series => (series.Name, series.Points[0].Value))]) { Thresholds = chart.Thresholds };
    }
}

/// <summary>A name, and how to draw its sample in a small box.</summary>
internal sealed record LegendEntry(string Name, Action<ICanvas, Box> DrawSample)
{
    public static LegendEntry Line(string name, Stroke stroke) =>
        new(name, (canvas, box) => canvas.Line(box.Left, box.Centre.Y, box.Right, box.Centre.Y, stroke));

    public static LegendEntry Area(string name, Color color) => new(name, (canvas, box) => canvas.Fill(box.Inset(left: 4), color));

    public static LegendEntry Point(string name, int series) => new(name, (canvas, box) => Marker.Draw(canvas, box.Centre, series));
}
