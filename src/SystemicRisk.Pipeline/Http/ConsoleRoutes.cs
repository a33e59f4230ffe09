using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Options;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Reports;

namespace SystemicRisk.Pipeline.Http;

/// <summary>The console's files, and the routes that it needs besides those for drops and runs. Any client may use them.</summary>
internal sealed class ConsoleRoutes(
    ViewHandlers views, SeriesHandler series, FollowUpHandlers followUps, QuarterHandler quarter, LinkHandler links, PreviewHandler preview, AddressBook addresses,
    AnalysisSetup setup, IOptions<PipelineOptions> options)
{
    public IEnumerable<(Operation Operation, Func<HttpRequest, Task<IResult>> Handle)> All =>
    [
        (new("GetConsole", "GET", "console", NeedsKey: false), request => Task.FromResult(ConsoleFiles.Get(request))),
        (new("GetConsoleFile", "GET", "console/{*file}", NeedsKey: false), request => Task.FromResult(ConsoleFiles.Get(request))),

        // Both hosts refuse a read-only key on every route but GET, so to reach this handler is the answer.
        (new("CheckAccess", "POST", "access"), _ => Task.FromResult(Results.NoContent())),
        (Operation.Giving<RecipientsAnswer>("ListRecipients", "GET", "recipients"), _ => Task.FromResult(Recipients())),
        (Operation.Giving<AssetClassesAnswer>("ListAssetClasses", "GET", "asset-classes"), _ => Task.FromResult(AssetClasses())),
        (Operation.Giving<QuarterSourcesAnswer>("GetQuarter", "GET", "quarter"), quarter.GetAsync),
        (Operation.Giving<LinksAnswer>("ListLinks", "GET", "links"), _ => links.ListAsync()),
        (Operation.Giving<PreviewHandler.Preview>("PreviewDrop", "POST", "preview"), preview.PostAsync),
        (Operation.Giving<ReportSummary>("GetSummary", "GET", "runs/{id}/summary"), views.SummaryAsync),
        (Operation.Giving<ContentsAnswer>("GetContents", "GET", "runs/{id}/contents"), views.ContentsAsync),
        (Operation.Giving<SeriesAnswer>("GetSeries", "GET", "runs/{id}/series"), series.GetAsync),
        (Operation.Giving<FirmPageAnswer>("GetFirm", "GET", "runs/{id}/firm"), views.FirmAsync),
        (Operation.Giving<NetworkAnswer>("GetNetwork", "GET", "runs/{id}/network"), views.NetworkAsync),
        (new("GetSheet", "GET", "runs/{id}/sheet.pdf"), followUps.SheetAsync),
        (Operation.Giving<ExplanationsAnswer>("Explain", "GET", "runs/{id}/explain"), followUps.ExplainAsync),
        (Operation.Giving<ExhibitsAnswer>("ListExhibits", "GET", "runs/{id}/exhibits"), followUps.ListExhibitsAsync),
        (new("GetExhibit", "GET", "runs/{id}/exhibits/{file}"), followUps.ExhibitAsync),
    ];

    private IResult AssetClasses() =>
        Answers.Json(new AssetClassesAnswer(setup.Templates.Rows("mappings/asset-class-weights.csv").Select(row => new AssetClassAnswer(row["class"], row["name"]))));

    private IResult Recipients() => Answers.Json(new RecipientsAnswer(addresses.Lists, addresses.Operators, Outbox: string.IsNullOrEmpty(options.Value.Smtp.Host)));
}
