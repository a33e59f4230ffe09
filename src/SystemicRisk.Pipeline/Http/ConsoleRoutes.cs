using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Options;
using SystemicRisk.Pipeline.Configuration;

namespace SystemicRisk.Pipeline.Http;

/// <summary>The console's files, and the routes that it needs besides those for drops and runs. Any client may use them.</summary>
internal sealed class ConsoleRoutes(
    ViewHandlers views, SeriesHandler series, QuarterHandler quarter, LinkHandler links, PreviewHandler preview, AddressBook addresses, AnalysisSetup setup,
    IOptions<PipelineOptions> options)
{
    public IEnumerable<(Operation Operation, Func<HttpRequest, Task<IResult>> Handle)> All =>
    [
        (new("GetConsole", "GET", "console", NeedsKey: false), request => Task.FromResult(ConsoleFiles.Get(request))),
        (new("GetConsoleFile", "GET", "console/{*file}", NeedsKey: false), request => Task.FromResult(ConsoleFiles.Get(request))),

        // Both hosts refuse a read-only key on every route but GET, so to reach this handler is the answer.
        (new("CheckAccess", "POST", "access"), _ => Task.FromResult(Results.NoContent())),
        (new("ListRecipients", "GET", "recipients"), _ => Task.FromResult(Recipients())),
        (new("ListAssetClasses", "GET", "asset-classes"), _ => Task.FromResult(AssetClasses())),
        (new("GetQuarter", "GET", "quarter"), quarter.GetAsync),
        (new("ListLinks", "GET", "links"), _ => links.ListAsync()),
        (new("PreviewDrop", "POST", "preview"), preview.PostAsync),
        (new("GetSummary", "GET", "runs/{id}/summary"), views.SummaryAsync),
        (new("GetContents", "GET", "runs/{id}/contents"), views.ContentsAsync),
        (new("GetSeries", "GET", "runs/{id}/series"), series.GetAsync),
        (new("GetFirm", "GET", "runs/{id}/firm"), views.FirmAsync),
        (new("GetNetwork", "GET", "runs/{id}/network"), views.NetworkAsync),
    ];

    private IResult AssetClasses() =>
        Answers.Json(new { classes = setup.Templates.Rows("mappings/asset-class-weights.csv").Select(row => new { name = row["class"], title = row["name"] }) });

    private IResult Recipients() => Answers.Json(new { addresses.Lists, addresses.Operators, outbox = string.IsNullOrEmpty(options.Value.Smtp.Host) });
}
