using System.Text;
using Microsoft.AspNetCore.Http;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Explore;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Reports;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Http;

/// <summary>The routes for what a reader asks after the report: a sheet on a firm, why a headline moved, and an exhibit as a file.</summary>
internal sealed class FollowUpHandlers(RunStore runs, RunSummaries summaries, RunViews views, FollowUps followUps)
{
    public async Task<IResult> SheetAsync(HttpRequest request)
    {
        string typed = new Query(request, "firm")["firm"] ?? throw ApiException.BadField("firm", "give a name, a ticker, an RSSD id or a certificate.");
        RunSummaryAnswer run = await RequireAsync(request);
        (KnownFirm firm, byte[] pdf) = await followUps.SheetAsync(run.Id, typed, run.Marks);
        return Results.File(pdf, "application/pdf", await FileNameAsync(run, $"{FirmSheets.FileName(firm.Name).Replace(' ', '-')}.pdf"));
    }

    public async Task<IResult> ExplainAsync(HttpRequest request)
    {
        var query = new Query(request, "measure", "variant", "firm");
        string measure = query["measure"] ?? throw ApiException.BadField("measure", "is required.");
        Catalog.CheckNames(measure, metric: null);
        RunState run = await runs.RequireFiguresAsync(request.Route("id"));
        MeasureContents held = (await views.ContentsAsync(run.Id)).Measures.FirstOrDefault(known => known.Name == measure)
            ?? throw new ApiException(StatusCodes.Status404NotFound, $"Run {run.Id} has no results of {measure}.");
        string variant = ViewHandlers.RequireVariant(held, query["variant"] ?? held.Variant);

        IReadOnlyList<Explanation> found = await followUps.ExplainAsync(run.Id, $"{measure}:{variant}", query["firm"]);
        return Answers.Json(new ExplanationsAnswer(found.Select(one =>
            new ExplanationAnswer(variant, MetricAnswer.Of(ViewHandlers.Declared(measure, one.Metric)), one.From, one.To, one.Before, one.After, one.Effects))));
    }

    public async Task<IResult> ListExhibitsAsync(HttpRequest request) =>
        Answers.Json(new ExhibitsAnswer((await followUps.ExhibitsAsync((await runs.RequireFiguresAsync(request.Route("id"))).Id)).Names));

    public async Task<IResult> ExhibitAsync(HttpRequest request)
    {
        RunSummaryAnswer run = await RequireAsync(request);
        ReportExhibits exhibits = await followUps.ExhibitsAsync(run.Id);
        string file = request.Route("file");
        List<string> files = [.. exhibits.Names.SelectMany(name => new[] { $"{name.Id}.svg", $"{name.Id}.csv" })];
        if (!files.Contains(file))
        {
            throw new ApiException(StatusCodes.Status404NotFound, $"Run {run.Id} has no exhibit '{Spelling.Clip(file)}'. The nearest is {Spelling.Nearest(file, files)}.");
        }

        string id = Path.GetFileNameWithoutExtension(file);
        (string text, string type) = file.EndsWith(".svg", StringComparison.Ordinal)
            ? (exhibits.Svg(id, run.Marks), "image/svg+xml")
            : (exhibits.Csv(id, run.Marks), "text/csv; charset=utf-8");
        return Results.File(Encoding.UTF8.GetBytes(text), type, await FileNameAsync(run, file));
    }

    private async Task<RunSummaryAnswer> RequireAsync(HttpRequest request) => await summaries.OfAsync(await runs.RequireFiguresAsync(request.Route("id")));

    private async Task<string> FileNameAsync(RunSummaryAnswer run, string name)
    {
        IEnumerable<ReportMark> marks = ViewHandlers.AllMarks(run, await views.SummaryAsync(run.Id));
        return string.Join('-', [$"{run.Quarter}", .. marks.Select(mark => $"{mark}".ToLowerInvariant()), name]);
    }
}
