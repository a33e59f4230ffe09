using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;
using SystemicRisk.Pipeline.Http;

namespace SystemicRisk.Functions;

/// <summary>One function for each of <see cref="Api.Operations"/>. The Functions host checks the key.</summary>
public sealed class HttpFunctions(Api api)
{
    [Function(nameof(Health))]
    public Task<IResult> Health([HttpTrigger(AuthorizationLevel.Anonymous, "get", Route = "health")] HttpRequest request) =>
        api.HandleAsync(nameof(Health), request);

    [Function(nameof(Check))]
    public Task<IResult> Check(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "check")] HttpRequest request,
        [DurableClient] DurableTaskClient client) =>
        api.HandleAsync(nameof(Check), request, new DurableClientAdapter(client));

    [Function(nameof(OpenApi))]
    public Task<IResult> OpenApi([HttpTrigger(AuthorizationLevel.Function, "get", Route = "openapi.json")] HttpRequest request) =>
        api.HandleAsync(nameof(OpenApi), request);

    [Function(nameof(ListMetrics))]
    public Task<IResult> ListMetrics([HttpTrigger(AuthorizationLevel.Function, "get", Route = "metrics")] HttpRequest request) =>
        api.HandleAsync(nameof(ListMetrics), request);

    [Function(nameof(PutDrop))]
    public Task<IResult> PutDrop(
        [HttpTrigger(AuthorizationLevel.Function, "put", Route = "drops/{*name}")] HttpRequest request,
        [DurableClient] DurableTaskClient client) =>
        api.HandleAsync(nameof(PutDrop), request, new DurableClientAdapter(client));

    [Function(nameof(WithdrawDrop))]
    public Task<IResult> WithdrawDrop([HttpTrigger(AuthorizationLevel.Function, "delete", Route = "drops/{*name}")] HttpRequest request) =>
        api.HandleAsync(nameof(WithdrawDrop), request);

    [Function(nameof(ListDrops))]
    public Task<IResult> ListDrops([HttpTrigger(AuthorizationLevel.Function, "get", Route = "drops")] HttpRequest request) =>
        api.HandleAsync(nameof(ListDrops), request);

    [Function(nameof(GetDrop))]
    public Task<IResult> GetDrop([HttpTrigger(AuthorizationLevel.Function, "get", Route = "drops/{*name}")] HttpRequest request) =>
        api.HandleAsync(nameof(GetDrop), request);

    [Function(nameof(StartRun))]
    public Task<IResult> StartRun(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "runs")] HttpRequest request,
        [DurableClient] DurableTaskClient client) =>
        api.HandleAsync(nameof(StartRun), request, new DurableClientAdapter(client));

    [Function(nameof(ListRuns))]
    public Task<IResult> ListRuns([HttpTrigger(AuthorizationLevel.Function, "get", Route = "runs")] HttpRequest request) =>
        api.HandleAsync(nameof(ListRuns), request);

    [Function(nameof(GetLatestRun))]
    public Task<IResult> GetLatestRun([HttpTrigger(AuthorizationLevel.Function, "get", Route = "runs/latest")] HttpRequest request) =>
        api.HandleAsync(nameof(GetLatestRun), request);

    [Function(nameof(GetRun))]
    public Task<IResult> GetRun([HttpTrigger(AuthorizationLevel.Function, "get", Route = "runs/{id}")] HttpRequest request) =>
        api.HandleAsync(nameof(GetRun), request);

    [Function(nameof(DeleteRun))]
    public Task<IResult> DeleteRun([HttpTrigger(AuthorizationLevel.Function, "delete", Route = "runs/{id}")] HttpRequest request) =>
        api.HandleAsync(nameof(DeleteRun), request);

    [Function(nameof(ReleaseRun))]
    public Task<IResult> ReleaseRun(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "runs/{id}/release")] HttpRequest request,
        [DurableClient] DurableTaskClient client) =>
        api.HandleAsync(nameof(ReleaseRun), request, new DurableClientAdapter(client));

    [Function(nameof(DiscardRun))]
    public Task<IResult> DiscardRun([HttpTrigger(AuthorizationLevel.Function, "post", Route = "runs/{id}/discard")] HttpRequest request) =>
        api.HandleAsync(nameof(DiscardRun), request);

    [Function(nameof(CancelRun))]
    public Task<IResult> CancelRun([HttpTrigger(AuthorizationLevel.Function, "post", Route = "runs/{id}/cancel")] HttpRequest request) =>
        api.HandleAsync(nameof(CancelRun), request);

    [Function(nameof(ResendRun))]
    public Task<IResult> ResendRun(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "runs/{id}/resend")] HttpRequest request,
        [DurableClient] DurableTaskClient client) =>
        api.HandleAsync(nameof(ResendRun), request, new DurableClientAdapter(client));

    [Function(nameof(RetractRun))]
    public Task<IResult> RetractRun(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = "runs/{id}/retract")] HttpRequest request,
        [DurableClient] DurableTaskClient client) =>
        api.HandleAsync(nameof(RetractRun), request, new DurableClientAdapter(client));

    [Function(nameof(GetReport))]
    public Task<IResult> GetReport([HttpTrigger(AuthorizationLevel.Function, "get", Route = "runs/{id}/report.pdf")] HttpRequest request) =>
        api.HandleAsync(nameof(GetReport), request);

    [Function(nameof(GetResultsCsv))]
    public Task<IResult> GetResultsCsv([HttpTrigger(AuthorizationLevel.Function, "get", Route = "runs/{id}/results.csv")] HttpRequest request) =>
        api.HandleAsync(nameof(GetResultsCsv), request);

    [Function(nameof(GetWorkbook))]
    public Task<IResult> GetWorkbook([HttpTrigger(AuthorizationLevel.Function, "get", Route = "runs/{id}/results.xlsx")] HttpRequest request) =>
        api.HandleAsync(nameof(GetWorkbook), request);

    [Function(nameof(GetRunJson))]
    public Task<IResult> GetRunJson([HttpTrigger(AuthorizationLevel.Function, "get", Route = "runs/{id}/run.json")] HttpRequest request) =>
        api.HandleAsync(nameof(GetRunJson), request);

    [Function(nameof(QueryResults))]
    public Task<IResult> QueryResults([HttpTrigger(AuthorizationLevel.Function, "get", Route = "runs/{id}/results")] HttpRequest request) =>
        api.HandleAsync(nameof(QueryResults), request);

    [Function(nameof(DiffRuns))]
    public Task<IResult> DiffRuns([HttpTrigger(AuthorizationLevel.Function, "get", Route = "runs/{id}/diff/{other}")] HttpRequest request) =>
        api.HandleAsync(nameof(DiffRuns), request);
}
