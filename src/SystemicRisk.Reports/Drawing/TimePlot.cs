using SystemicRisk.Reports.Content;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Drawing;

internal sealed class TimePlot(TimeChart chart) : Plot
{
    public override string Unit => chart.LogScale && Values.All(value => value > 0) ? $"{chart.Format.Unit}, log scale" : chart.Format.Unit;

    public override IEnumerable<LegendEntry> Legend => chart.Series
        .Select((series, index) => chart.Stacked ? LegendEntry.Area(series.Name, Theme.Fill(index))
            : Runs(series.Points).All(run => run.Count == 1) ? LegendEntry.Point(series.Name, index)
            : LegendEntry.Line(series.Name, Theme.Line(index)))
        .Where((_, index) => chart.Series[index].Points.Count > 0)
        .Concat(chart.Band is null ? [] : [LegendEntry.Area(chart.Band.Name, Theme.Band)])
        .Concat(LegendOf(chart.Thresholds))
        .Concat(Breaks.Any() ? [new LegendEntry(chart.BreakLabel, (canvas, box) => DrawBreak(canvas, box.Centre.X, box.Centre.Y + 2))] : []);

    /// <summary>Those after the chart's first period.</summary>
    private IEnumerable<Period> Breaks => chart.Breaks.Intersect(chart.Series.SelectMany(series => series.Points).Select(point => point.Period).Distinct().Order().Skip(1));

    private IEnumerable<double> Values => Layers().SelectMany(layer => layer.Points).Select(point => point.Value.To)
        .Concat(Band().SelectMany(point => new[] { point.Value.From, point.Value.To }))
        .Concat(chart.Thresholds.Select(line => line.Value));

    /// <summary>A small line without axes, ending in a dot.</summary>
    public static void DrawTrend(ICanvas canvas, Box box, ChartSeries series)
    {
        if (series.Points.Count < 2)
        {
            canvas.Text(NumberFormat.Missing, new(box.Left, box.Top + 4.5), Theme.Small);
            return;
        }

        var axis = new TimeAxis(series.Points.Select(point => point.Period), box);
        double low = series.Points.Min(point => point.Value), range = series.Points.Max(point => point.Value) - low;
        Point Place((Period Period, double Value) point) => new(axis.Middle(point.Period), range > 0 ? box.Bottom - (box.Height * (point.Value - low) / range) : box.Centre.Y);

        foreach (var run in Runs(series.Points))
        {
            if (run.Count == 1)
            {
                canvas.Circle(Place(run[0]), 1, Theme.Navy);
            }
            else
            {
                canvas.Line([.. run.Select(Place)], new(Theme.Navy, 0.8));
            }
        }

        canvas.Circle(Place(series.Points[^1]), 1.7, Theme.Alert);
    }

    public override void Draw(ICanvas canvas, Box box)
    {
        var scale = Scale.Covering(Values, chart.Format, chart.IncludeZero || chart.Stacked, chart.LogScale && !chart.Stacked);
        var plot = DrawVerticalAxis(canvas, box.Inset(top: 3, right: 1, bottom: 13), scale);
        var layers = Layers();
        var band = Band();
        var axis = new TimeAxis(layers.SelectMany(layer => layer.Points).Concat(band).Select(point => point.Period), plot);
        axis.Draw(canvas, box);

        void FillColumn(Period period, (double From, double To) range, double widest, Color color)
        {
            double width = Math.Min(widest, 0.8 * (axis.End(period) - axis.Start(period))), top = scale.Y(Math.Max(range.From, range.To), plot);
            canvas.Fill(new(axis.Middle(period) - (width / 2), top, width, scale.Y(Math.Min(range.From, range.To), plot) - top), color);
        }

        foreach (var run in Runs(band))
        {
            if (run.Count == 1)
            {
                FillColumn(run[0].Period, run[0].Value, 9, Theme.Band);
                continue;
            }

            canvas.Polygon(
                [
                    .. run.Select(point => new Point(axis.Middle(point.Period), scale.Y(point.Value.To, plot))),
                    .. run.Select(point => new Point(axis.Middle(point.Period), scale.Y(point.Value.From, plot))).Reverse(),
                ],
                Theme.Band);
        }

        // The first series is drawn last, so that it lies on top.
        foreach (var (index, points) in Enumerable.Reverse(layers))
        {
            foreach (var run in Runs(points))
            {
                if (!chart.Stacked && run.Count == 1)
                {
                    Marker.Draw(canvas, new(axis.Middle(run[0].Period), scale.Y(run[0].Value.To, plot)), index);
                }
                else if (!chart.Stacked)
                {
                    var stroke = Theme.Line(index);
                    canvas.Line(
                        [.. run.Select(point => new Point(axis.Middle(point.Period), scale.Y(point.Value.To, plot)))],
                        run.Count > plot.Width / 2 ? stroke with { Width = stroke.Width * 0.75 } : stroke);
                }
                else if (axis.End(run[0].Period) - axis.Start(run[0].Period) > 7)
                {
                    run.ForEach(point => FillColumn(point.Period, point.Value, 36, Theme.Fill(index)));
                }
                else
                {
                    // Narrow columns become one stepped shape, or viewers show hairlines between them.
                    IEnumerable<Point> Steps(Func<(double From, double To), double> edge) => run.SelectMany(point =>
                        new Point[] { new(axis.Start(point.Period), scale.Y(edge(point.Value), plot)), new(axis.End(point.Period), scale.Y(edge(point.Value), plot)) });
                    canvas.Polygon([.. Steps(range => range.To), .. Steps(range => range.From).Reverse()], Theme.Fill(index));
                }
            }
        }

        foreach (var period in Breaks)
        {
            DrawBreak(canvas, axis.Middle(period), plot.Bottom);
        }

        DrawThresholds(canvas, plot, scale, chart.Thresholds);
    }

    private static void DrawBreak(ICanvas canvas, double x, double foot) => canvas.Polygon([new(x - 2.2, foot), new(x + 2.2, foot), new(x, foot - 4.5)], Theme.Alert);

    /// <summary>Splits points wherever a period is missing.</summary>
    private static List<List<(Period Period, T Value)>> Runs<T>(IEnumerable<(Period Period, T Value)> points)
    {
        List<List<(Period Period, T Value)>> runs = [];
        foreach (var point in points.OrderBy(point => point.Period))
        {
            if (runs.Count == 0 || runs[^1][^1].Period + 1 != point.Period)
            {
                runs.Add([]);
            }

            runs[^1].Add(point);
        }

        return runs;
    }

    private List<(int Index, List<(Period Period, (double From, double To) Value)> Points)> Layers()
    {
        var piles = chart.Series.SelectMany(series => series.Points).Select(point => point.Period).Distinct().ToDictionary(period => period, _ => new Pile());
        return
        [
            .. chart.Series.Select((series, index) => (index, series.Points
                .Where(point => double.IsFinite(point.Value))
                .Select(point => (point.Period, chart.Stacked ? piles[point.Period].Add(point.Value) : (0, point.Value)))
                .ToList())),
        ];
    }

    private List<(Period Period, (double From, double To) Value)> Band() => chart.Band is not { } band
        ? []
        : [.. band.Low.Points.Join(band.High.Points, low => low.Period, high => high.Period, (low, high) => (low.Period, (low.Value, high.Value)))];
}
