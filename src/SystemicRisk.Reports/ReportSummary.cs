using SystemicRisk.Analysis;
using SystemicRisk.Reports.Composition;
using SystemicRisk.Reports.Content;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports;

/// <summary>A row of the dashboard: the figure, and its texts as page one prints them.</summary>
/// <param name="Headline">The numbers.</param>
/// <param name="Label">Its name, with a dagger where it rests on an assumption.</param>
/// <param name="Caption">What it is, or else its caveat.</param>
/// <param name="IsCaveat">Whether the caption is a caveat.</param>
/// <param name="Coverage">What it covers, and which firms make up most of it.</param>
/// <param name="LikeForLike">Its like-for-like change, and the period that it is from.</param>
/// <param name="Since">That period.</param>
/// <param name="OnQuarter">The plain change on the quarter.</param>
/// <param name="OnYear">The plain change on the year.</param>
/// <param name="Place">Its place in its history.</param>
/// <param name="Trend">Its history as a small SVG; null where it has none to draw.</param>
public sealed record SummaryRow(
    Headline Headline, string Label, string Caption, bool IsCaveat, string Coverage, string LikeForLike, string Since, string OnQuarter, string OnYear, string Place, string? Trend)
{
    /// <summary>Its alert in a few words, with how long it has stood.</summary>
    public string? Alert { get; init; }

    /// <summary>A sentence with the same figure on what firms report in the FR Y-15.</summary>
    public string? Reported { get; init; }
}

/// <summary>A sentence or two, after any words in bold.</summary>
public sealed record SummaryText(string? Lead, string Text)
{
    /// <summary>The key of the firm that it is about.</summary>
    public string? Firm { get; init; }
}

/// <summary>How the report treats a measure.</summary>
/// <param name="Name">The measure.</param>
/// <param name="Variant">The one that it shows: the benchmark, or what stands in for it.</param>
/// <param name="RankedBy">The metric by which it ranks firms.</param>
/// <param name="OutsideBand">The variants that measure something else, and so are left out of the band of variants.</param>
public sealed record SummaryMeasure(string Name, string Variant, string? RankedBy, IReadOnlyList<string> OutsideBand);

/// <summary>Page one as data, for a screen.</summary>
public sealed record ReportSummary(
    Quarter Quarter,
    bool Synthetic,
    string Verdict,
    IReadOnlyList<SummaryRow> Dashboard,
    IReadOnlyList<SummaryText> Qualifications,
    IReadOnlyList<SummaryText> Findings,
    IReadOnlyList<SummaryText> Watch,
    string Note,
    IReadOnlyList<SummaryMeasure> Measures)
{
    /// <summary>Null in a run of a release that gave no such reading.</summary>
    public VerdictLevel? Vulnerability { get; init; }

    /// <inheritdoc cref="Vulnerability"/>
    public VerdictLevel? MarketStress { get; init; }

    /// <summary><see cref="Verdict"/> paragraph by paragraph; null in such a run.</summary>
    public IReadOnlyList<SummaryText>? Opening { get; init; }

    /// <exception cref="InputException">A wording template is refused.</exception>
    public static ReportSummary Of(RunRecord run)
    {
        static SummaryText[] Texts(Content.Findings list) => [.. list.Items.Select(item => new SummaryText(item.Lead, item.Text) { Firm = item.Firm })];
        static SummaryText[] Paragraphs(IEnumerable<Paragraph> all) => [.. all.Where(one => !one.IsEmpty).Select(one => new SummaryText(one.Lead, one.Text))];

        var edition = new Edition(run, null);
        var (qualifications, verdict) = (new Composition.Qualifications(edition), new Composition.Verdict(edition).ToRecord());
        return new(
            run.Quarter,
            run.IsSynthetic,
            verdict.Text,
            [.. edition.Indicators.Zip(DashboardRows.Of(edition).Rows, (indicator, row) => Row(indicator.Headline, indicator.Figure.Reported, row))],
            Paragraphs([.. qualifications.Leading(), qualifications.StandingAlerts()]),
            Texts(TopFindings.Of(edition)),
            Texts(FirmsToWatch.Of(edition)),
            Summary.Note(edition),
            [.. edition.Measures.Select(part => new SummaryMeasure(part.Name, part.Context.Result.Variant, part.Ranking?.Metric.Name, part.OutsideBand))])
        {
            Vulnerability = verdict.Vulnerability,
            MarketStress = verdict.MarketStress,
            Opening = Paragraphs(Summary.Opening(edition)),
        };
    }

    private static SummaryRow Row(Headline headline, string? reported, DashboardRow row) => new(
        headline, row.Label, row.Caption, row.CaptionWarns, row.Coverage, row.LikeForLike, row.Since, row.OnQuarter, row.OnYear, row.Place,
        row.FewValues is null ? SvgCharts.Trend($"Trend of {headline.Label}", row.Trend) : null)
    { Alert = row.Alert, Reported = reported };
}
