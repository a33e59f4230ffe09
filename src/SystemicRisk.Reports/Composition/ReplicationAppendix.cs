using SystemicRisk.Analysis;
using SystemicRisk.Analysis.Contagion;
using SystemicRisk.Analysis.Nvi;
using SystemicRisk.Analysis.Replication;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;
using static SystemicRisk.Reports.Content.NumberFormat;

namespace SystemicRisk.Reports.Composition;

/// <summary>The run beside Duarte and Jones's published series. It is empty unless real data cover some of their banks and quarters.</summary>
internal sealed class ReplicationAppendix(Edition edition, Phrasebook words)
{
    private static readonly BankFigure[] BankFigures =
    [
        new(ContagionMetrics.OutsideAssets, ContagionMetrics.PublishedOutsideAssets, Billions()),
        new(ContagionMetrics.NetWorth, ContagionMetrics.PublishedNetWorth, Billions()),
        new(ContagionMetrics.Connectivity, ContagionMetrics.PublishedConnectivity, Percent(1)),
    ];

    private static readonly IndexFigure[] IndexFigures =
    [
        new(NviMetrics.Index, NviMetrics.PublishedIndex, Probability()),
        new(NviMetrics.WeightedPd, NviMetrics.PublishedWeightedPd, Probability()),
        new(NviMetrics.Multiplier, NviMetrics.PublishedMultiplier, Times(2)),
    ];

    private readonly double _tolerance = edition.Run.Settings.Get<ContagionSettings>().ReplicationTolerance;

    public IEnumerable<Element?> Write()
    {
        List<Element?> exhibits = [.. Banks(), .. Index()];
        return exhibits.Count == 0 ? [] : [new Paragraph(words["replication_intro"]), .. exhibits];
    }

    private VariantResult? Benchmark(string measure) => edition.Results.FirstOrDefault(result => result.Key == $"{measure}:benchmark" && result.Status == VariantStatus.Completed);

    private string Label(Metric metric) => words[$"replication_{metric.Name}"];

    private IEnumerable<Element?> Banks()
    {
        if (Benchmark("contagion") is not { } result)
        {
            return [];
        }

        var comparisons = (
            from period in result.Rows.Periods
            from figure in BankFigures
            from gap in result.CrossSection(period, figure.Theirs.Gap)
            select new Comparison(gap.Entity, figure, period, gap.Value)).ToList();
        if (comparisons.Count == 0)
        {
            return [];
        }

        var periods = comparisons.Select(comparison => comparison.Period).Distinct().ToList();
        string summary = words["replication_banks", new
        {
            comparisons.Count,
            Beyond = comparisons.Count(IsBeyondTolerance),
            Tolerance = $"{_tolerance:0.#%}",
            Periods = PeriodText.Describe(periods),
        }];
        return [new Paragraph(summary), BankTable(result, comparisons, periods.Count > 1)];
    }

    /// <summary>Each bank's figure in the quarter of its widest gap.</summary>
    private Table BankTable(VariantResult result, List<Comparison> comparisons, bool hasHistory)
    {
        string[] numbers = ["replication_own", "replication_published", "replication_gap", "replication_beyond"];
        var rows =
            from comparison in comparisons
            group comparison by (comparison.Bank, comparison.Figure) into quarters
            orderby result.NameOf(quarters.Key.Bank)
            let widest = quarters.MaxBy(comparison => Math.Abs(comparison.Gap))!
            let figure = widest.Figure
            select (Cell[])
            [
                result.NameOf(widest.Bank),
                Label(figure.Own),
                widest.Period.InShort(),
                figure.Format.Of(result.Value(widest.Period, figure.Own, widest.Bank)),
                figure.Format.Of(result.Value(widest.Period, figure.Theirs.Published, widest.Bank)),
                new(Percent(1).Of(widest.Gap)) { Highlighted = IsBeyondTolerance(widest) },
                hasHistory ? words["replication_count", new { Beyond = quarters.Count(IsBeyondTolerance), Count = quarters.Count() }] : null,
            ];
        var table = new Table(
            words["replication_banks_title", new { Widest = hasHistory }],
            [new(edition.Common["firm"]), new(edition.Common["figure"]), new(words["period"]), .. numbers.Select(key => new TableColumn(words[key]) { AlignRight = true })],
            [.. rows]);
        return Tables.WithoutEmptyColumns(table) with { Note = words["replication_banks_note"] };
    }

    private bool IsBeyondTolerance(Comparison comparison) => Math.Abs(comparison.Gap) > _tolerance;

    /// <summary>The last quarter that both have, and their histories.</summary>
    private IEnumerable<Element?> Index()
    {
        if (Benchmark("nvi") is not { } result || result.Series(NviMetrics.PublishedIndex) is not [.., var (last, _)] published)
        {
            yield break;
        }

        Cell Shown(IndexFigure figure, Metric metric) => figure.Format.Of(result.Value(last, metric));
        yield return new Table(
            words["replication_index_title", new { Period = last.InWords() }],
            [new(edition.Common["figure"]), new(words["replication_own"]) { AlignRight = true }, new(words["replication_published"]) { AlignRight = true }],
            [.. IndexFigures.Select(figure => (Cell[])[Label(figure.Own), Shown(figure, figure.Own), Shown(figure, figure.Theirs)])])
        {
            Note = words["replication_index_note"],
        };

        foreach (var figure in published.Count > 1 ? IndexFigures : [])
        {
            ChartSeries own = new(words["replication_own"], [.. result.Series(figure.Own).Where(point => point.Period <= last)]);
            yield return new TimeChart(Label(figure.Own), figure.Format, [own, new(words["replication_published"], result.Series(figure.Theirs))]);
        }
    }

    private sealed record BankFigure(Metric Own, PublishedMetrics Theirs, NumberFormat Format);

    private sealed record IndexFigure(Metric Own, Metric Theirs, NumberFormat Format);

    private sealed record Comparison(string Bank, BankFigure Figure, Period Period, double Gap);
}
