using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Composition;

/// <summary>A few dots that no line joins are read more easily as numbers. Such charts become tables, and neighbours share one.</summary>
internal static class SparseCharts
{
    private const int MostPeriods = 5;

    public static IEnumerable<Element> AsTables(IEnumerable<Element> elements, Phrasebook common)
    {
        List<TimeChart> sparse = [];
        foreach (var element in elements.Append(null))
        {
            if (element is TimeChart chart && IsSparse(chart))
            {
                sparse.Add(chart);
                continue;
            }

            if (sparse.Count > 0)
            {
                yield return Tabulate(sparse, common);
                sparse.Clear();
            }

            if (element is not null)
            {
                yield return element;
            }
        }
    }

    public static bool AreSparse(IReadOnlyCollection<Period> periods) => periods.Count is > 1 and <= MostPeriods && !periods.Any(period => periods.Contains(period + 1));

    private static List<Period> Periods(IEnumerable<TimeChart> charts) =>
        [.. charts.SelectMany(chart => chart.Series).SelectMany(series => series.Points).Select(point => point.Period).Distinct().Order()];

    /// <summary>A single period is drawn as bars.</summary>
    private static bool IsSparse(TimeChart chart) => AreSparse(Periods([chart]));

    private static Table Tabulate(List<TimeChart> charts, Phrasebook common)
    {
        var periods = Periods(charts);
        var rows = new List<Cell[]>();
        foreach (var chart in charts)
        {
            var lines = Lines(chart, common).ToList();
            var format = chart.Format.Fitting(lines.SelectMany(line => line.Points).Select(point => point.Value));
            bool IsAlone(ChartSeries line) => charts.Count == 1 && line.Name.Length > 0;
            Cell[] Values(ChartSeries line) => [.. periods.Select(period => (Cell)format.Of(line.Points.Where(point => point.Period == period).Max(point => (double?)point.Value)))];

            string title = format.Suffix.Length > 0 || format.Unit.Length == 0 ? chart.Title : $"{chart.Title} ({format.Unit})";
            if (charts.Count > 1 && lines.Count > 1)
            {
                rows.Add([new(title) { Bold = true }, .. periods.Select(_ => (Cell)"")]);
            }

            rows.AddRange(lines.Select(line => (Cell[])[lines.Count > 1 || IsAlone(line) ? line.Name : new Cell(title) { Bold = charts.Count > 1 }, .. Values(line)]));
        }

        string? Joined(Func<TimeChart, string?> text) => charts.Select(text).OfType<string>().ToList() is [_, ..] texts ? string.Join(' ', texts) : null;
        return new(
            charts is [var only] ? only.Title : common["over_time"],
            [new(common["figure"]), .. periods.Select(period => new TableColumn(period.InShort()) { AlignRight = true })],
            rows)
        {
            Id = charts[0].Id,
            Note = Joined(chart => chart.Note),
            Caveats = Joined(chart => chart.Caveats),
        };
    }

    private static IEnumerable<ChartSeries> Lines(TimeChart chart, Phrasebook common) => chart.Series.Where(series => series.Points.Count > 0)
        .Concat(chart.Band is { } band ? [band.Low with { Name = common["lowest_variant"] }, band.High with { Name = common["highest_variant"] }] : []);
}
