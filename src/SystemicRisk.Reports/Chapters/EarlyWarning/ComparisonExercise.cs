using SystemicRisk.Analysis;
using SystemicRisk.Analysis.EarlyWarning;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using static SystemicRisk.Reports.Content.NumberFormat;

namespace SystemicRisk.Reports.Chapters;

/// <summary>Duarte and Eisenbach's Tables 4 and 5: correlations among the measures, and which leads which.</summary>
internal sealed class ComparisonExercise(SectionContext context, VariantResult result) : Exercise(context, result)
{
    public override string? Finding() => Value(EarlyWarningMetrics.MeanCorrelation) is { } mean
        ? Context["comparison", new { Measures.Count, Mean = Number().Of(mean) }]
        : null;

    public override IEnumerable<Element?> Body()
    {
        var shown = Measures.Take(8).ToList();
        string[] names = [.. shown.Select(entity => Result.NameOf(entity))];
        yield return new Heading(Context["comparison_heading"]);
        yield return shown.Count < 2 ? null : new HeatMap(
            Context["correlation_title"],
            Number(2, "correlation"),
            names,
            names,
            [.. shown.Select(row => shown.Select(column => row == column ? 1 : Value(EarlyWarningMetrics.Correlation, Entities.Link(row, column))).ToArray())])
        {
            Minimum = -1,
            Wide = true,
            Note = Context["correlation_note"],
            Caveats = Context.Caveats(Result),
        };

        var leaders = Measures.Where(entity => Value(EarlyWarningMetrics.Partners, entity) > 0).Take(6).ToList();
        BarSeries Bars(Metric metric) => new(Context[metric.Name], [.. leaders.Select(entity => Value(metric, entity) / Value(EarlyWarningMetrics.Partners, entity))]);
        double? chance = Value(EarlyWarningMetrics.SignificantByChance) / Value(EarlyWarningMetrics.Tests);
        yield return new BarChart(Context["leads_title"], Percent(0, Context["leads_unit"]), [.. leaders.Select(entity => Result.NameOf(entity))], [Bars(EarlyWarningMetrics.Leads), Bars(EarlyWarningMetrics.Follows)])
        {
            Wide = true,
            Thresholds = chance is { } share ? [new(Context["chance"], share)] : [],
            Note = Context["leads_note", new { Settings.Comparison.Lags }],
        };
    }
}
