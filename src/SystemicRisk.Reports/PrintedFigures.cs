using SystemicRisk.Analysis;
using SystemicRisk.Reports.Composition;
using SystemicRisk.Reports.Content;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports;

/// <summary>Compares two runs as a reader of their reports would.</summary>
public static class PrintedFigures
{
    /// <summary>A point that moves by less than this share of its chart's largest value stays within the width of its line.</summary>
    private const double Unseen = 0.01;

    /// <summary>Whether every sentence and printed number is the same, and every chart looks the same. The lists of files and of notices do not count.</summary>
    /// <exception cref="InputException">A wording template is refused.</exception>
    public static bool AreSame(RunRecord one, RunRecord other)
    {
        var (left, right) = (Shown(one), Shown(other));
        return left.Count == right.Count && left.Zip(right).All(pair => pair.First.Texts.SequenceEqual(pair.Second.Texts) && LookAlike(pair.First.Drawn, pair.Second.Drawn));
    }

    private static List<(string?[] Texts, double[][] Drawn)> Shown(RunRecord run)
    {
        // What a report restates depends on the report before it, and is no figure of its own.
        static IReadOnlyList<Notice> Own(IEnumerable<Notice> notices) => [.. notices.Where(notice => notice.Topic is not (NoticeTopic.Restatement or NoticeTopic.LargeRestatement))];

        run = run with { Notices = Own(run.Notices), Results = new(run.Results.Select(result => result with { Notices = Own(result.Notices) })) };
        var document = Composer.Compose(new Edition(run, [.. Edition.SectionNames.Except(Appendices.AboutTheInputs)]));
        return [.. document.Chapters.SelectMany(chapter => chapter.Elements).Select(element => (TextsOf(element).ToArray(), DrawnIn(element)))];
    }

    private static IEnumerable<string?> TextsOf(Element element) => element switch
    {
        Heading heading => [heading.Text],
        Paragraph paragraph => [paragraph.Lead, paragraph.Text],
        Bullets bullets => [.. bullets.Leads, .. bullets.Items],
        Findings findings => findings.Items.SelectMany(item => new[] { item.Lead, item.Text }),
        Dashboard dashboard => dashboard.Rows.SelectMany(row =>
            new[] { row.Label, row.Meaning, row.Warning, row.Value, row.Alert, row.LikeForLike, row.Since, row.OnQuarter, row.OnYear, row.Place, row.FewValues }),
        Exhibit exhibit => [exhibit.Title, exhibit.Note, exhibit.Caveats, .. LabelsOf(exhibit)],
        _ => [],
    };

    private static IEnumerable<string?> LabelsOf(Exhibit exhibit) => exhibit switch
    {
        Table table => table.Rows.SelectMany(row => row.Zip(table.Columns, (cell, column) => cell.Print(column))),
        BarChart bars => [.. bars.Categories, .. bars.Series.SelectMany(series => series.Values).Select(bars.Format.Bare)],
        HeatMap map => [.. map.Rows, .. map.Columns, .. map.Values.SelectMany(row => row).Select(map.Format.Bare)],
        Strip strip => [.. strip.Rows.SelectMany(row => row.Cells).Select(cell => $"{cell}"), .. strip.Events.Points.Select(point => $"{point}")],
        TimeChart chart => chart.Series.Select(series => series.Name),
        NetworkMap network => [.. network.Nodes.Select(node => node.Label), .. network.Links.Select(link => $"{link.From} {link.To} {link.Kind}")],
        _ => [],
    };

    /// <summary>The values that are drawn and not printed, by axis.</summary>
    private static double[][] DrawnIn(Element element) => element switch
    {
        Dashboard dashboard => [.. dashboard.Rows.Select(row => ValuesOf(row.Trend))],
        Strip strip => [ValuesOf(strip.Counts)],
        TimeChart { Band: { } band } chart => [ValuesOf([.. chart.Series, band.Low, band.High])],
        TimeChart chart => [ValuesOf([.. chart.Series])],
        ScatterChart chart when chart.Series.SelectMany(series => series.Points).ToList() is var points =>
            [[.. points.Select(point => point.X)], [.. points.Select(point => point.Y), .. chart.Band?.Points.SelectMany(point => new[] { point.Low, point.High }) ?? []]],
        _ => [],
    };

    private static double[] ValuesOf(params ChartSeries[] series) => [.. series.SelectMany(one => one.Points).Select(point => point.Value)];

    private static bool LookAlike(double[][] one, double[][] other) => one.Length == other.Length && one.Zip(other).All(axis =>
    {
        double allowed = Unseen * axis.First.Select(Math.Abs).DefaultIfEmpty().Max();
        return axis.First.Length == axis.Second.Length && axis.First.Zip(axis.Second).All(point => Math.Abs(point.First - point.Second) <= allowed);
    });
}
