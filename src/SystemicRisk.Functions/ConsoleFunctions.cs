using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;
using SystemicRisk.Pipeline.Http;

namespace SystemicRisk.Functions;

/// <summary>The console's files, which hold no data and need no key, and the routes that its pages read.</summary>
public sealed class ConsoleFunctions(Api api)
{
    [Function(nameof(GetConsole))]
    public Task<IResult> GetConsole([HttpTrigger(AuthorizationLevel.Anonymous, "get", Route = "console")] HttpRequest request) =>
        api.HandleAsync(nameof(GetConsole), request);

    [Function(nameof(GetConsoleFile))]
    public Task<IResult> GetConsoleFile([HttpTrigger(AuthorizationLevel.Anonymous, "get", Route = "console/{*file}")] HttpRequest request) =>
        api.HandleAsync(nameof(GetConsoleFile), request);

    [Function(nameof(CheckAccess))]
    public Task<IResult> CheckAccess([HttpTrigger(AuthorizationLevel.Function, "post", Route = "access")] HttpRequest request) =>
        api.HandleAsync(nameof(CheckAccess), request);

    [Function(nameof(ListRecipients))]
    public Task<IResult> ListRecipients([HttpTrigger(AuthorizationLevel.Function, "get", Route = "recipients")] HttpRequest request) =>
        api.HandleAsync(nameof(ListRecipients), request);

    [Function(nameof(ListAssetClasses))]
    public Task<IResult> ListAssetClasses([HttpTrigger(AuthorizationLevel.Function, "get", Route = "asset-classes")] HttpRequest request) =>
        api.HandleAsync(nameof(ListAssetClasses), request);

    [Function(nameof(GetQuarter))]
    public Task<IResult> GetQuarter([HttpTrigger(AuthorizationLevel.Function, "get", Route = "quarter")] HttpRequest request) =>
        api.HandleAsync(nameof(GetQuarter), request);

    [Function(nameof(ListLinks))]
    public Task<IResult> ListLinks([HttpTrigger(AuthorizationLevel.Function, "get", Route = "links")] HttpRequest request) =>
        api.HandleAsync(nameof(ListLinks), request);

    [Function(nameof(PreviewDrop))]
    public Task<IResult> PreviewDrop([HttpTrigger(AuthorizationLevel.Function, "post", Route = "preview")] HttpRequest request) =>
        api.HandleAsync(nameof(PreviewDrop), request);

    [Function(nameof(GetSummary))]
    public Task<IResult> GetSummary([HttpTrigger(AuthorizationLevel.Function, "get", Route = "runs/{id}/summary")] HttpRequest request) =>
        api.HandleAsync(nameof(GetSummary), request);

    [Function(nameof(GetContents))]
    public Task<IResult> GetContents([HttpTrigger(AuthorizationLevel.Function, "get", Route = "runs/{id}/contents")] HttpRequest request) =>
        api.HandleAsync(nameof(GetContents), request);

    [Function(nameof(GetSeries))]
    public Task<IResult> GetSeries([HttpTrigger(AuthorizationLevel.Function, "get", Route = "runs/{id}/series")] HttpRequest request) =>
        api.HandleAsync(nameof(GetSeries), request);

    [Function(nameof(GetFirm))]
    public Task<IResult> GetFirm([HttpTrigger(AuthorizationLevel.Function, "get", Route = "runs/{id}/firm")] HttpRequest request) =>
        api.HandleAsync(nameof(GetFirm), request);

    [Function(nameof(GetNetwork))]
    public Task<IResult> GetNetwork([HttpTrigger(AuthorizationLevel.Function, "get", Route = "runs/{id}/network")] HttpRequest request) =>
        api.HandleAsync(nameof(GetNetwork), request);

    [Function(nameof(GetSheet))]
    public Task<IResult> GetSheet([HttpTrigger(AuthorizationLevel.Function, "get", Route = "runs/{id}/sheet.pdf")] HttpRequest request) =>
        api.HandleAsync(nameof(GetSheet), request);

    [Function(nameof(Explain))]
    public Task<IResult> Explain([HttpTrigger(AuthorizationLevel.Function, "get", Route = "runs/{id}/explain")] HttpRequest request) =>
        api.HandleAsync(nameof(Explain), request);

    [Function(nameof(ListExhibits))]
    public Task<IResult> ListExhibits([HttpTrigger(AuthorizationLevel.Function, "get", Route = "runs/{id}/exhibits")] HttpRequest request) =>
        api.HandleAsync(nameof(ListExhibits), request);

    [Function(nameof(GetExhibit))]
    public Task<IResult> GetExhibit([HttpTrigger(AuthorizationLevel.Function, "get", Route = "runs/{id}/exhibits/{file}")] HttpRequest request) =>
        api.HandleAsync(nameof(GetExhibit), request);
}
