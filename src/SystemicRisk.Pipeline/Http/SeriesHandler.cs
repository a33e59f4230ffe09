using Microsoft.AspNetCore.Http;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Explore;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Reports;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Http;

/// <summary><c>GET /api/runs/{id}/series</c>: one metric of one entity over time, with the band of its variants, and its chart.</summary>
internal sealed class SeriesHandler(RunStore runs, RunSummaries summaries, RunViews views)
{
    public async Task<IResult> GetAsync(HttpRequest request)
    {
        var query = new Query(request, "measure", "metric", "variant", "entity", "firm", "width");
        string Required(string name) => query[name] ?? throw ApiException.BadField(name, "is required.");
        (string measureName, string metricName, int? width) = (Required("measure"), Required("metric"), query.Width());
        Catalog.CheckNames(measureName, metricName);

        RunState run = await runs.RequireFiguresAsync(request.Route("id"));
        RunContents contents = await views.ContentsAsync(run.Id);
        FirmName? asked = query["firm"] is { } key ? ViewHandlers.RequireFirm(run, contents, key) : null;
        MeasureContents? measure = contents.Measures.FirstOrDefault(known => known.Name == measureName);
        MetricContents held = measure?.Metrics.FirstOrDefault(known => known.Name == metricName)
            ?? throw new ApiException(StatusCodes.Status404NotFound, $"Run {run.Id} has no rows of {metricName} in {measureName}.");
        string variant = ViewHandlers.RequireVariant(measure, query["variant"] ?? held.Variant);

        List<VariantResult> all = await views.ReadAsync(run.Id, RunSlicer.SliceOfMeasure(measureName));
        VariantResult? shown = all.Find(part => part.Variant == variant);
        List<string> entities = [.. (shown?.Rows.Where(row => row.Metric == metricName).Select(row => row.Entity) ?? []).Distinct().OrderBy(entity => entity != Entities.System)];
        string? firm = asked?.Key ?? (query["entity"] is null && entities.Count == 0 ? held.TopFirm : null);
        string entity = query["entity"] ?? entities.FirstOrDefault() ?? Entities.System;

        ReportSummary summary = await views.SummaryAsync(run.Id);
        IReadOnlyList<string> outside = summary.Measures.FirstOrDefault(known => known.Name == measureName)?.OutsideBand ?? [];
        Line line = firm is null
            ? OfEntity(shown, entity, metricName, outside.Contains(variant) ? [] : [.. all.Where(part => !outside.Contains(part.Variant))])
            : OfFirm((await views.ReadAsync(run.Id, RunSlicer.SliceOfFirm(firm), measureName)).Find(part => part.Variant == variant), firm, metricName);

        Metric metric = ViewHandlers.Declared(measureName, metricName);
        List<Notice> notices = [.. shown?.Notices ?? []];
        List<Period> breaks = [.. notices.Where(notice => firm is null && notice.IsBreak).SelectMany(notice => notice.Periods).Distinct().Order()];
        bool isRiskNeutral = notices.Exists(notice => notice.Topic == NoticeTopic.RiskNeutral);
        string mark = (isRiskNeutral ? "The variant rests on risk-neutral probabilities. " : "") + ViewHandlers.MarkOf(await summaries.OfAsync(run), summary, measureName, variant);

        // A headline goes by the name that page one gives it.
        string title = summary.Dashboard.Select(row => row.Headline).FirstOrDefault(one => firm is null && (one.Measure, one.Metric) == (measureName, metricName))?.Label ?? metric.Title;
        string name = line.Points.Count == 0 && asked is not null ? asked.Name : line.Name;
        return Answers.Json(new SeriesAnswer(MetricAnswer.Of(metric), variant, name, line.Points, line.Band, breaks)
        {
            Entity = firm is null ? entity : null,
            Firm = firm,
            Notices = notices.Where(notice => notice.Kind != NoticeKind.Undefined && line.Points is [.., var last] && notice.AppliesTo(last.Period.Quarter)).Select(notice => notice.Text),
            Entities = entities.Select(other => new EntityAnswer(other, shown!.NameOf(other))),
            HasFirms = held.TopFirm is not null,
            IsStandIn = Catalog.IsStandIn(measureName, variant),
            Chart = width is null || line.Points.Count < 2 ? null : SvgCharts.History($"{title}: {name}", metric, variant, line.Points, breaks, mark, width.Value),
        });
    }

    private static Line OfEntity(VariantResult? shown, string entity, string metric, List<VariantResult> variants)
    {
        List<VariantResult> band = [.. variants.Where(variant => variant.Series(metric, entity).Count > 0)];
        HistoryPoint Banded((Period Period, double Value) point)
        {
            double[] values = [.. band.Select(variant => variant.Value(point.Period, metric, entity)).OfType<double>()];
            return values.Length < 2 ? new(point.Period, point.Value, null, null) : new(point.Period, point.Value, values.Min(), values.Max());
        }

        return new(shown?.NameOf(entity) ?? entity, [.. (shown?.Series(metric, entity) ?? []).Select(Banded)], band.Count < 2 ? [] : [.. band.Select(variant => variant.Variant)]);
    }

    /// <summary>Without a band, as most variants have rows of firms for the report quarter only. A firm may go by several ids over time.</summary>
    private static Line OfFirm(VariantResult? shown, string key, string metric)
    {
        List<string> entities = [.. shown?.FirmKeys.Where(firm => firm.Value == key).Select(firm => firm.Key) ?? []];
        IEnumerable<(Period Period, double Value)> points = entities.SelectMany(entity => shown!.Series(metric, entity)).DistinctBy(point => point.Period).OrderBy(point => point.Period);
        return new(entities is [var first, ..] ? shown!.NameOf(first) : key, [.. points.Select(point => new HistoryPoint(point.Period, point.Value, null, null))], []);
    }

    /// <summary>The history, and the variants in its band.</summary>
    private sealed record Line(string Name, List<HistoryPoint> Points, List<string> Band);
}
