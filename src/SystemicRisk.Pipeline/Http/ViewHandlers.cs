using Microsoft.AspNetCore.Http;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Explore;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Reports;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Http;

/// <summary>The routes that give a completed run as a screen shows it: its summary, its contents, a firm, or a network.</summary>
internal sealed class ViewHandlers(RunStore runs, RunViews views)
{
    /// <summary>A metric that a later release no longer declares still has its rows.</summary>
    public static Metric Declared(string measure, string metric) => Catalog.FindMeasure(measure)?.Metrics.Find(metric) ?? new(metric, metric, MetricUnit.Number, "");

    public static object View(Metric metric) => new { metric.Name, metric.Title, unit = metric.Unit.Title(), metric.Meaning, metric.Riskier };

    /// <summary>What a chart must say of its run, as it may be saved and passed on.</summary>
    public static string MarkOf(RunState run, ReportSummary summary)
    {
        string?[] marks =
        [
            summary.Synthetic ? "Synthetic data." : null,
            run.IsDraft() ? "Draft, not released." : null,
            run.Retraction is null ? null : "Retracted.",
            run.Kind == RunKind.Scenario ? "A scenario." : null,
            $"Run {run.Id}.",
        ];
        return string.Join(' ', marks.OfType<string>());
    }

    public async Task<IResult> SummaryAsync(HttpRequest request) => Answers.Json(await views.SummaryAsync((await runs.RequireCompletedAsync(request.Route("id"))).Id));

    public async Task<IResult> ContentsAsync(HttpRequest request)
    {
        RunContents contents = await views.ContentsAsync((await runs.RequireCompletedAsync(request.Route("id"))).Id);
        ILookup<string, string> measuresOf = contents.Measures.SelectMany(measure => measure.Firms, (measure, key) => (key, measure.Name)).ToLookup(pair => pair.key, pair => pair.Name);
        return Answers.Json(new
        {
            measures = contents.Measures.Select(measure => new
            {
                measure.Name,
                title = TitleOf(measure.Name),
                measure.Variant,
                measure.Variants,
                metrics = InDeclaredOrder(measure.Name, measure.Metrics.Select(metric => metric.Name)).Select(View),
                hasNetwork = measure.Network is not null,
            }),
            firms = contents.Firms.Select(firm => new { firm.Key, firm.Name, measures = measuresOf[firm.Key] }),
        });
    }

    /// <summary>The firm's latest value of each metric, in the variant of each measure that the report shows.</summary>
    public async Task<IResult> FirmAsync(HttpRequest request)
    {
        string key = new Query(request, "key")["key"] ?? throw ApiException.BadField("key", "must be the key of a firm, as the run's contents give it.");
        RunState run = await runs.RequireCompletedAsync(request.Route("id"));
        RunContents contents = await views.ContentsAsync(run.Id);
        FirmName firm = contents.Firms.FirstOrDefault(known => known.Key == key)
            ?? throw new ApiException(StatusCodes.Status404NotFound, $"Run {run.Id} has no firm '{Spelling.Clip(key)}'.");

        ReportSummary summary = await views.SummaryAsync(run.Id);
        Dictionary<string, VariantResult> parts = (await views.ReadAsync(run.Id, RunSlicer.SliceOfFirm(key))).ToDictionary(part => part.Key);
        var measures =
            from measure in contents.Measures
            where measure.Firms.Contains(key)
            let variant = $"{measure.Name}:{measure.Variant}"
            select new
            {
                measure.Name,
                title = TitleOf(measure.Name),
                measure.Variant,
                isBenchmark = Catalog.IsBenchmark(measure.Name, measure.Variant),
                isRiskNeutral = parts[variant].Notices.Any(notice => notice.Topic == NoticeTopic.RiskNeutral),
                rankedBy = summary.Measures.FirstOrDefault(shown => shown.Name == measure.Name)?.RankedBy,
                values = Latest(key, parts[variant], parts.GetValueOrDefault(variant + RunSlicer.Rank), parts.GetValueOrDefault(variant + RunSlicer.Among)),
            };
        return Answers.Json(new { firm.Key, firm.Name, measures });
    }

    public async Task<IResult> NetworkAsync(HttpRequest request)
    {
        var query = new Query(request, "measure", "width");
        string name = query["measure"] ?? throw ApiException.BadField("measure", "must name a measure with a network, such as granger or clearing.");
        Catalog.CheckNames(name, metric: null);
        int? width = query.Width();
        RunState run = await runs.RequireCompletedAsync(request.Route("id"));
        if ((await views.ContentsAsync(run.Id)).Measures.FirstOrDefault(measure => measure.Name == name) is not { Network: { } network } found)
        {
            throw new ApiException(StatusCodes.Status404NotFound, $"Run {run.Id} has no network of {name}.");
        }

        string? chart = width is null ? null : SvgCharts.Network(network, MarkOf(run, await views.SummaryAsync(run.Id)), width.Value);
        return Answers.Json(new { network.Title, found.Variant, network.Period, metric = View(Declared(name, network.Metric)), network.Kinds, network.Firms, network.Links, chart });
    }

    private static string TitleOf(string measure) => Catalog.FindMeasure(measure)?.Title ?? measure;

    private static IEnumerable<Metric> InDeclaredOrder(string measure, IEnumerable<string> names)
    {
        List<string> order = [.. Catalog.FindMeasure(measure)?.Metrics.Select(metric => metric.Name) ?? []];
        return names.OrderBy(name => (uint)order.IndexOf(name)).Select(name => Declared(measure, name));
    }

    private static IEnumerable<object> Latest(string key, VariantResult part, VariantResult? ranks, VariantResult? counts)
    {
        HashSet<string> entities = [.. part.FirmKeys.Where(firm => firm.Value == key).Select(firm => firm.Key)];
        ILookup<string, ResultRow> rows = part.Rows.Where(row => entities.Contains(row.Entity)).ToLookup(row => row.Metric);
        return from metric in InDeclaredOrder(part.Measure, rows.Select(same => same.Key))
               let last = rows[metric.Name].Last()
               select new
               {
                   metric = View(metric),
                   last.Period,
                   last.Value,
                   periods = rows[metric.Name].Count(),
                   rank = ranks?.Value(last.Period, metric, last.Entity),
                   among = counts?.Value(last.Period, metric, last.Entity),
               };
    }
}
