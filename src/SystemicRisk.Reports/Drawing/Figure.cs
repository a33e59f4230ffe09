using SystemicRisk.Reports.Content;

namespace SystemicRisk.Reports.Drawing;

/// <summary>Something drawn across the text's width, at a height that it knows beforehand.</summary>
internal interface IGraphic
{
    double Height { get; }

    void Draw(ICanvas canvas, Box box);
}

/// <summary>One chart, or two side by side with their plots level: title and unit above, legend and note below.</summary>
internal sealed class Figure : IGraphic
{
    private const double Gutter = 18;
    private const double SampleWidth = 14;
    private const double LegendLine = 10;

    private readonly List<Panel> _panels;
    private readonly double _panelWidth;
    private readonly double _headHeight;
    private readonly double _plotHeight;
    private readonly List<string> _caveats;

    public Figure(ICanvas canvas, IReadOnlyList<Chart> charts, double width, double? plotHeight = null)
    {
        _panelWidth = (width - (Gutter * (charts.Count - 1))) / charts.Count;
        _panels = [.. charts.Select(chart => Arrange(canvas, chart, _panelWidth))];
        _headHeight = 7 + _panels.Max(panel => (panel.Title.Count * Theme.ExhibitTitle.LineHeight) + (panel.Unit.Count * Theme.Small.LineHeight));
        _plotHeight = plotHeight ?? _panels.Max(panel => panel.Plot.Height(canvas, _panelWidth));
        Height = _headHeight + _plotHeight + 3 + _panels.Max(panel => panel.LegendHeight + (panel.Note.Count * Theme.Small.LineHeight));
        _caveats = canvas.Wrap(string.Join(' ', charts.Select(chart => chart.Caveats).Distinct()), Theme.Caveat, width);
        Height += _caveats.Count == 0 ? 0 : 3 + (_caveats.Count * Theme.Caveat.LineHeight);
    }

    public double Height { get; }

    public void Draw(ICanvas canvas, Box box)
    {
        canvas.Lines(_caveats, box.Left, box.Top + Height - (_caveats.Count * Theme.Caveat.LineHeight), Theme.Caveat);
        foreach (var (index, panel) in _panels.Index())
        {
            double left = box.Left + (index * (_panelWidth + Gutter));
            canvas.Line(left, box.Top, left + _panelWidth, box.Top, new(Theme.Navy, 0.6));
            double y = canvas.Lines(panel.Title, left, box.Top + 3, Theme.ExhibitTitle);
            canvas.Lines(panel.Unit, left, y, Theme.Small);

            var body = new Box(left, box.Top + _headHeight, _panelWidth, _plotHeight);
            panel.Plot.Draw(canvas, body);

            foreach (var (entry, offset, line) in panel.Legend)
            {
                double middle = body.Bottom + 2 + ((line + 0.5) * LegendLine);
                entry.DrawSample(canvas, new(left + offset, middle - 3, SampleWidth, 6));
                canvas.Text(entry.Name, new(left + offset + SampleWidth + 3, middle), Theme.Label);
            }

            canvas.Lines(panel.Note, left, body.Bottom + 3 + panel.LegendHeight, Theme.Small);
        }
    }

    private static Panel Arrange(ICanvas canvas, Chart chart, double width)
    {
        var plot = Plot.For(chart);
        List<(LegendEntry, double, int)> legend = [];
        (double offset, int line) = (0, 0);
        foreach (var entry in plot.Legend.Where(entry => entry.Name.Length > 0))
        {
            string name = canvas.Shorten(entry.Name, Theme.Label, width - SampleWidth - 3);
            double entryWidth = SampleWidth + 3 + canvas.Measure(name, Theme.Label);
            if (offset > 0 && offset + entryWidth > width)
            {
                (offset, line) = (0, line + 1);
            }

            legend.Add((entry with { Name = name }, offset, line));
            offset += entryWidth + 8;
        }

        string unit = plot.Unit.Length == 0 ? "" : char.ToUpperInvariant(plot.Unit[0]) + plot.Unit[1..];
        return new(
            plot,
            canvas.Wrap(chart.Title, Theme.ExhibitTitle, width),
            canvas.Wrap(char.IsAscii(plot.Unit.FirstOrDefault()) ? unit : plot.Unit, Theme.Small, width),
            legend,
            canvas.Wrap(chart.Note, Theme.Small, width, maxLines: 14));
    }

    private sealed record Panel(Plot Plot, List<string> Title, List<string> Unit, List<(LegendEntry Entry, double Offset, int Line)> Legend, List<string> Note)
    {
        public double LegendHeight => Legend.Count == 0 ? 0 : ((Legend[^1].Line + 1) * LegendLine) + 1;
    }
}
