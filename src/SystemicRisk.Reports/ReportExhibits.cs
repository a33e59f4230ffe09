using SystemicRisk.Analysis;
using SystemicRisk.Reports.Composition;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Drawing;
using SystemicRisk.Reports.Exhibits;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports;

/// <summary>A chart or table of the report.</summary>
/// <param name="Id">Its section and its name there. It is the same in every quarter and wording.</param>
/// <param name="Chapter">The title of its chapter.</param>
/// <param name="Number">As this report has it, such as "Chart 2.1"; null for page one's dashboard.</param>
/// <param name="Title">As this report has it.</param>
public sealed record ExhibitName(string Id, string Chapter, string? Number, string Title);

/// <summary>Every exhibit of a run's report, each as an SVG and as a CSV of what that draws.</summary>
public sealed class ReportExhibits
{
    private const int Width = 820;

    private readonly OrderedDictionary<string, (ExhibitName Name, Element Element)> _all = [];
    private readonly RunRecord _run;
    private readonly string _dashboardNote;

    /// <exception cref="InputException">A wording template is refused.</exception>
    public ReportExhibits(RunRecord run)
    {
        var edition = new Edition(run, null);
        var report = Composer.Compose(edition);
        _dashboardNote = edition.Indicators.Any(indicator => indicator.RestsOnAssumptions) ? edition.Common["dagger"] : "";
        _run = run with { Results = ResultSet.Empty };
        foreach (var dashboard in report.Chapters[0].Elements.OfType<Dashboard>())
        {
            _all["summary-dashboard"] = (new("summary-dashboard", report.Chapters[0].Title, null, $"{report.Title}, {report.Period}"), dashboard);
        }

        foreach (var chapter in report.Chapters)
        {
            (int charts, int tables) = (0, 0);
            foreach (var exhibit in chapter.Elements.OfType<Exhibit>())
            {
                string number = exhibit is Table ? $"{report.TableWord} {chapter.Number}.{++tables}" : $"{report.ChartWord} {chapter.Number}.{++charts}";
                string id = Unused($"{chapter.Name}-{exhibit.Id ?? "exhibit"}");
                _all[id] = (new(id, chapter.Title, number, exhibit.Title), exhibit);
            }
        }
    }

    /// <summary>In the report's order.</summary>
    public IReadOnlyList<ExhibitName> Names => [.. _all.Values.Select(exhibit => exhibit.Name)];

    /// <param name="id">One of <see cref="Names"/>.</param>
    /// <param name="standing">The marks that the run's own record does not show, such as that it is a draft.</param>
    public string Svg(string id, params IEnumerable<ReportMark> standing)
    {
        var (name, element) = _all[id];
        string source = $"{new House(_run.Templates).Title}, {_run.Quarter}.";
        string Sourced(string? note) => $"{note} {source}".Trim();
        IGraphic Arrange(ICanvas canvas, double width) => element switch
        {
            Chart chart => new Figure(canvas, [chart with { Note = Sourced(chart.Note) }], width, chart is TimeChart or ScatterChart ? 190 : null),
            Table table => new TableGraphic(canvas, table with { Note = Sourced(table.Note) }, width),
            _ => new Titled(name.Title, new DashboardGraphic((Dashboard)element), _dashboardNote),
        };
        return SvgCharts.Draw(name.Title, Width, Arrange, new Marks(_run).Band(standing));
    }

    /// <summary>A row for each value drawn, with its unit and marks. The first also has the notes printed beneath the exhibit.</summary>
    /// <inheritdoc cref="Svg"/>
    public string Csv(string id, params IEnumerable<ReportMark> standing)
    {
        var (name, element) = _all[id];
        var exhibit = element as Exhibit;
        string?[] marks = [.. new Marks(_run).All(standing).Select(mark => $"{mark}".ToLowerInvariant()), exhibit?.IsStandIn == true ? "stand-in" : null];
        using var csv = new StringWriter();
        SmallCsv.WriteValues(csv, ["series", "label", "value", "unit", "x", "x_unit", "marks", "quarter", "title", "notes"], DrawnValues.Of(element).Select((value, index) => new[]
        {
            value.Series, value.Label, value.Value, value.Unit, value.X?.Value, value.X?.Unit, string.Join(' ', marks.Append(value.Mark).OfType<string>()),
            $"{_run.Quarter}", name.Title, index > 0 ? null : exhibit is null ? _dashboardNote : $"{exhibit.Note} {exhibit.Caveats}".Trim(),
        }));
        return csv.ToString();
    }

    private string Unused(string id) => Enumerable.Range(2, _all.Count + 1).Select(count => $"{id}-{count}").Prepend(id).First(free => !_all.ContainsKey(free));

    /// <summary>Away from page one, the dashboard needs a heading and a note of its own.</summary>
    private sealed record Titled(string Title, IGraphic Body, string Note) : IGraphic
    {
        private const double Line = 14;

        public double Height => Body.Height + (2 * Line);

        public void Draw(ICanvas canvas, Box box)
        {
            canvas.Lines([Title], box.Left, box.Top, Theme.ExhibitTitle);
            Body.Draw(canvas, box.Inset(top: Line, bottom: Line));
            canvas.Lines([Note], box.Left, box.Bottom - Theme.Small.LineHeight, Theme.Small);
        }
    }
}
