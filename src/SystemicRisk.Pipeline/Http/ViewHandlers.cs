using Microsoft.AspNetCore.Http;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Explore;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Reports;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Http;

/// <summary>The routes that give a completed run as a screen shows it: its summary, its contents, a firm, or a network.</summary>
internal sealed class ViewHandlers(RunStore runs, RunSummaries summaries, RunViews views)
{
    /// <summary>A metric that a later release no longer declares still has its rows.</summary>
    public static Metric Declared(string measure, string metric) => Catalog.FindMeasure(measure)?.Metrics.Find(metric) ?? new(metric, metric, MetricUnit.Number, "");

    /// <exception cref="ApiException">The run does not have this variant.</exception>
    public static string RequireVariant(MeasureContents measure, string variant) =>
        measure.Variants.Contains(variant) ? variant : throw ApiException.BadField("variant", Spelling.Unknown("variant of this run", variant, measure.Variants));

    /// <summary>Those of its standing, after that of synthetic data.</summary>
    public static IEnumerable<ReportMark> AllMarks(RunSummaryAnswer run, ReportSummary summary) => summary.Synthetic ? run.Marks.Prepend(ReportMark.Synthetic) : run.Marks;

    /// <summary>What a chart must say of its run and its variant, as it may be saved and passed on.</summary>
    public static string MarkOf(RunSummaryAnswer run, ReportSummary summary, string measure, string variant)
    {
        static string Words(ReportMark mark) => mark switch
        {
            ReportMark.Synthetic => "Synthetic data.",
            ReportMark.Scenario => "A scenario.",
            ReportMark.Draft => "Draft, not released.",
            ReportMark.Unpublished => "Not published.",
            ReportMark.Revised => "Since revised.",
            _ => "Retracted.",
        };

        string marks = string.Concat(AllMarks(run, summary).Select(mark => $"{Words(mark)} "));
        return $"{marks}{(Catalog.IsStandIn(measure, variant) ? $"From the variant {variant}, not the benchmark. " : "")}Run {run.Id}.";
    }

    /// <exception cref="ApiException">The run has no firm with this key. The message has the nearest.</exception>
    public static FirmName RequireFirm(RunState run, RunContents contents, string key)
    {
        if (contents.Firms.FirstOrDefault(known => known.Key == key) is { } firm)
        {
            return firm;
        }

        var spellings = contents.Firms.SelectMany(known => known.OtherNames.Append(known.Name).Append(known.Key), (known, text) => (known, text)).ToList();
        string? nearest = Spelling.Nearest(key, spellings.Select(spelling => spelling.text));
        string hint = spellings.Find(spelling => spelling.text == nearest).known is { } near ? $" The nearest is {Spelling.Clip(near.Name)}, with the key {Spelling.Clip(near.Key)}." : "";
        throw new ApiException(StatusCodes.Status404NotFound, $"Run {run.Id} has no firm '{Spelling.Clip(key)}'.{hint}");
    }

    public async Task<IResult> SummaryAsync(HttpRequest request) => Answers.Json(await views.SummaryAsync((await runs.RequireFiguresAsync(request.Route("id"))).Id));

    public async Task<IResult> ContentsAsync(HttpRequest request)
    {
        RunContents contents = await views.ContentsAsync((await runs.RequireFiguresAsync(request.Route("id"))).Id);
        ILookup<string, string> measuresOf = contents.Measures.SelectMany(measure => measure.Firms, (measure, key) => (key, measure.Name)).ToLookup(pair => pair.key, pair => pair.Name);
        RunMeasureAnswer View(MeasureContents measure) => new(
            measure.Name,
            TitleOf(measure.Name),
            measure.Variant,
            measure.Variants,
            InDeclaredOrder(measure.Name, measure.Metrics.Select(metric => metric.Name)).Select(MetricAnswer.Of),
            HasNetwork: measure.Network is not null);

        var firms = contents.Firms.Select(firm => new FirmAnswer(firm.Key, firm.Name, measuresOf[firm.Key], firm.OtherNames));
        return Answers.Json(new ContentsAnswer(contents.Measures.Select(View), firms, contents.Quarters));
    }

    /// <summary>The firm's latest value of each metric, in the variant of each measure that the report shows.</summary>
    public async Task<IResult> FirmAsync(HttpRequest request)
    {
        string key = new Query(request, "key")["key"] ?? throw ApiException.BadField("key", "must be the key of a firm, as the run's contents give it.");
        RunState run = await runs.RequireFiguresAsync(request.Route("id"));
        RunContents contents = await views.ContentsAsync(run.Id);
        FirmName firm = RequireFirm(run, contents, key);
        ReportSummary summary = await views.SummaryAsync(run.Id);
        Dictionary<string, VariantResult> parts = (await views.ReadAsync(run.Id, RunSlicer.SliceOfFirm(key))).ToDictionary(part => part.Key);
        var measures =
            from measure in contents.Measures
            where measure.Firms.Contains(key)
            let variant = $"{measure.Name}:{measure.Variant}"
            select new FirmMeasureAnswer(
                measure.Name,
                TitleOf(measure.Name),
                measure.Variant,
                Catalog.IsBenchmark(measure.Name, measure.Variant),
                IsRiskNeutral: parts[variant].Notices.Any(notice => notice.Topic == NoticeTopic.RiskNeutral),
                summary.Measures.FirstOrDefault(shown => shown.Name == measure.Name)?.RankedBy,
                Latest(key, parts[variant], ending => parts.GetValueOrDefault(variant + ending)))
            {
                IsStandIn = Catalog.IsStandIn(measure.Name, measure.Variant),
            };
        return Answers.Json(new FirmPageAnswer(firm.Key, firm.Name, measures));
    }

    public async Task<IResult> NetworkAsync(HttpRequest request)
    {
        var query = new Query(request, "measure", "width");
        string name = query["measure"] ?? throw ApiException.BadField("measure", "must name a measure with a network, such as granger or clearing.");
        Catalog.CheckNames(name, metric: null);
        int? width = query.Width();
        RunState run = await runs.RequireFiguresAsync(request.Route("id"));
        if ((await views.ContentsAsync(run.Id)).Measures.FirstOrDefault(measure => measure.Name == name) is not { Network: { } network } found)
        {
            throw new ApiException(StatusCodes.Status404NotFound, $"Run {run.Id} has no network of {name}.");
        }

        string? chart = width is null ? null : SvgCharts.Network(network, MarkOf(await summaries.OfAsync(run), await views.SummaryAsync(run.Id), name, found.Variant), width.Value);
        return Answers.Json(new NetworkAnswer(network.Title, found.Variant, network.Period, MetricAnswer.Of(Declared(name, network.Metric)), network.Kinds, network.Firms, network.Links, chart));
    }

    private static string TitleOf(string measure) => Catalog.FindMeasure(measure)?.Title ?? measure;

    private static IEnumerable<Metric> InDeclaredOrder(string measure, IEnumerable<string> names)
    {
        List<string> order = [.. Catalog.FindMeasure(measure)?.Metrics.Select(metric => metric.Name) ?? []];
        return names.OrderBy(name => (uint)order.IndexOf(name)).Select(name => Declared(measure, name));
    }

    private static IEnumerable<FirmValueAnswer> Latest(string key, VariantResult part, Func<string, VariantResult?> ranks)
    {
        HashSet<string> entities = [.. part.FirmKeys.Where(firm => firm.Value == key).Select(firm => firm.Key)];
        ILookup<string, ResultRow> rows = part.Rows.Where(row => entities.Contains(row.Entity)).ToLookup(row => row.Metric);
        int? Place(string kind, ResultRow row) => (int?)ranks(kind)?.Value(row.Period, row.Metric, row.Entity);
        return from metric in InDeclaredOrder(part.Measure, rows.Select(same => same.Key))
               let last = rows[metric.Name].Last()
               select new FirmValueAnswer(
                   MetricAnswer.Of(metric), last.Period, last.Value, rows[metric.Name].Count(), Place(RunSlicer.Rank, last), Place(RunSlicer.LastRank, last), Place(RunSlicer.Among, last));
    }
}
