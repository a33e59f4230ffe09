using SystemicRisk.Analysis;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Drawing;
using SystemicRisk.Reports.Svg;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports;

/// <summary>One period of a metric, with the lowest and highest of its variants where there are any.</summary>
public sealed record HistoryPoint(Period Period, double Value, double? Low, double? High);

/// <summary>The report's own charts, drawn as SVG. Names stay text in it.</summary>
public static class SvgCharts
{
    /// <summary>The report's smallest type is then 11 pixels.</summary>
    private const double PixelsPerPoint = 1.6;

    /// <param name="title">The chart's heading.</param>
    /// <param name="metric">Gives the unit.</param>
    /// <param name="name">The line's name in the legend.</param>
    /// <param name="points">In order; at least one.</param>
    /// <param name="breaks">The periods to mark as not comparable with the one before.</param>
    /// <param name="mark">What must stay with the chart wherever it goes, such as that its data is synthetic.</param>
    /// <param name="width">In pixels.</param>
    public static string History(string title, Metric metric, string name, IReadOnlyList<HistoryPoint> points, IReadOnlyList<Period> breaks, string? mark, int width)
    {
        var words = new Phrasebook(Templates.Default, "common");
        var onAxis = ChartSeries.AxisFor(points.Select(point => point.Period));
        (points, breaks) = ([.. points.Select(point => point with { Period = onAxis(point.Period) })], [.. breaks.Select(onAxis)]);
        var banded = points.Where(point => point.Low is not null).ToList();
        ChartSeries Edge(Func<HistoryPoint, double?> edge) => new("", [.. banded.Select(point => (point.Period, edge(point)!.Value))]);

        var format = MetricFormats.Of(metric).Fitting(points.Select(point => point.Value));
        var chart = new TimeChart(title, format, [new(name, [.. points.Select(point => (point.Period, point.Value))])])
        {
            Band = banded.Count == 0 ? null : new(words["robustness_band"], Edge(point => point.Low), Edge(point => point.High)),
            Breaks = breaks,
            BreakLabel = words["break"],
            Caveats = mark,
        };
        return Draw(chart, width, plotHeight: Math.Clamp(width / PixelsPerPoint / 2.8, 130, 220));
    }

    /// <inheritdoc cref="History"/>
    public static string Network(NetworkView network, string? mark, int width)
    {
        var places = network.Firms.Index().ToDictionary(firm => firm.Item.Key, firm => firm.Index);
        var chart = new NetworkMap(
            $"{network.Title}, {network.Period.InWords()}",
            [.. network.Firms.Select(firm => new NetworkNode(firm.Name, firm.Size))],
            [.. network.Links.Select(link => new NetworkLink(places[link.From], places[link.To], link.Value, link.Kind))])
        {
            LinkKinds = network.Kinds,
            Caveats = mark,
        };
        return Draw(chart, width, plotHeight: Math.Clamp(network.Firms.Count * 16, 240, 400));
    }

    /// <summary>A small line without axes; null with a single period.</summary>
    internal static string? Trend(string title, ChartSeries series)
    {
        var (canvas, box) = (new SvgCanvas(), new Box(0, 0, 70, 22));
        TimePlot.DrawTrend(canvas, box.Inset(2, 2, 2, 2), series);
        return series.Points.Count < 2 ? null : canvas.Finish(title, box, PixelsPerPoint);
    }

    /// <param name="title">What a screen reader says of it.</param>
    /// <param name="width">In pixels.</param>
    /// <param name="arrange">Lays it out for a width in points.</param>
    /// <param name="band">Printed above it, as at the top of a page.</param>
    internal static string Draw(string title, int width, Func<ICanvas, double, IGraphic> arrange, string? band = null)
    {
        const double Edge = 2;
        var (canvas, font) = (new SvgCanvas(), new Font(7.5, Theme.Alert, Bold: true));
        double points = (width / PixelsPerPoint) - (2 * Edge);
        var (graphic, lines) = (arrange(canvas, points), canvas.Wrap(band, font, points));
        double top = lines.Count == 0 ? 0 : canvas.Lines(lines, 0, 0, font) + 3;
        graphic.Draw(canvas, new(0, top, points, graphic.Height));
        return canvas.Finish(title, new Box(0, 0, points, top + graphic.Height).Inset(-Edge, -Edge, -Edge, -Edge), PixelsPerPoint);
    }

    private static string Draw(Chart chart, int width, double plotHeight) => Draw(chart.Title, width, (canvas, points) => new Figure(canvas, [chart], points, plotHeight));
}
