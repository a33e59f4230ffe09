using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Orchestration;
using SystemicRisk.Pipeline.Runs;

namespace SystemicRisk.Pipeline.Http;

/// <summary>One route of the API. Its name is its OpenAPI operation id and its function's name in Azure.</summary>
public sealed record Operation(string Name, string Method, string Route, bool NeedsKey = true)
{
    /// <summary>What it answers with as JSON. The OpenAPI description and the console's types are made from it.</summary>
    internal Type? Answer { get; init; }

    internal static Operation Giving<TAnswer>(string name, string method, string route) => new(name, method, route) { Answer = typeof(TAnswer) };
}

/// <summary>The HTTP API, the same under both hosts. The host routes a request and checks its key.</summary>
public sealed class Api
{
    private readonly Dictionary<Operation, Func<HttpRequest, IOrchestrationClient, Task<IResult>>> _handlers;
    private readonly ServiceHandlers _service;
    private readonly ILogger _log;

    internal Api(
        ServiceHandlers service, DropHandlers drops, RerunHandler rerun, RunHandlers runs, RunActions actions, ResultHandlers results, DiffHandler diff,
        CheckHandler check, ConsoleRoutes console, ILogger log)
    {
        (_service, _log) = (service, log);
        _handlers = new()
        {
            [Operation.Giving<HealthAnswer>("Health", "GET", "health") with { NeedsKey = false }] = (_, _) => service.HealthAsync(),
            [Operation.Giving<ChecksAnswer>("Check", "POST", "check")] = check.RunAsync,
            [new("OpenApi", "GET", "openapi.json")] = (_, _) => Task.FromResult(ServiceHandlers.OpenApi()),
            [Operation.Giving<CatalogAnswer>("ListMetrics", "GET", "metrics")] = (request, _) => Task.FromResult(MetricHandler.List(request)),
            [Operation.Giving<DropAnswer>("PutDrop", "PUT", "drops/{*name}")] = drops.PutAsync,
            [Operation.Giving<DropAnswer>("WithdrawDrop", "DELETE", "drops/{*name}")] = (request, _) => drops.WithdrawAsync(request),
            [Operation.Giving<DropListAnswer>("ListDrops", "GET", "drops")] = (_, _) => drops.ListAsync(),
            [new("GetDrop", "GET", "drops/{*name}")] = (request, _) => drops.GetAsync(request),
            [Operation.Giving<RunSummaryAnswer>("StartRun", "POST", "runs")] = rerun.StartAsync,
            [Operation.Giving<RunPageAnswer>("ListRuns", "GET", "runs")] = (request, _) => runs.ListAsync(request),
            [Operation.Giving<RunAnswer>("GetLatestRun", "GET", "runs/latest")] = (request, _) => runs.LatestAsync(request),
            [Operation.Giving<RunAnswer>("GetRun", "GET", "runs/{id}")] = (request, _) => runs.GetAsync(request),
            [new("DeleteRun", "DELETE", "runs/{id}")] = (request, _) => actions.DeleteAsync(request),
            [Operation.Giving<RunSummaryAnswer>("ReleaseRun", "POST", "runs/{id}/release")] = actions.ReleaseAsync,
            [Operation.Giving<RunSummaryAnswer>("DiscardRun", "POST", "runs/{id}/discard")] = (request, _) => actions.DiscardAsync(request),
            [Operation.Giving<RunSummaryAnswer>("CancelRun", "POST", "runs/{id}/cancel")] = (request, _) => actions.CancelAsync(request),
            [Operation.Giving<RunSummaryAnswer>("ResendRun", "POST", "runs/{id}/resend")] = actions.ResendAsync,
            [Operation.Giving<RunSummaryAnswer>("RetractRun", "POST", "runs/{id}/retract")] = actions.RetractAsync,
            [new("GetReport", "GET", "runs/{id}/report.pdf")] = (request, _) => results.FileAsync(request, RunFiles.Report),
            [new("GetResultsCsv", "GET", "runs/{id}/results.csv")] = (request, _) => results.FileAsync(request, RunFiles.Results),
            [new("GetWorkbook", "GET", "runs/{id}/results.xlsx")] = (request, _) => results.FileAsync(request, RunFiles.Workbook),
            [new("GetRunJson", "GET", "runs/{id}/run.json")] = (request, _) => results.FileAsync(request, RunFiles.Record),
            [Operation.Giving<ResultPageAnswer>("QueryResults", "GET", "runs/{id}/results")] = (request, _) => results.QueryAsync(request),
            [Operation.Giving<DiffAnswer>("DiffRuns", "GET", "runs/{id}/diff/{other}")] = (request, _) => diff.CompareAsync(request),
        };
        foreach ((Operation operation, Func<HttpRequest, Task<IResult>> handle) in console.All)
        {
            _handlers.Add(operation, (request, _) => handle(request));
        }
    }

    public IReadOnlyCollection<Operation> Operations => _handlers.Keys;

    /// <param name="operation">The operation's name.</param>
    /// <param name="request">The request, with its route values.</param>
    /// <param name="client">Needed by the operations that start work.</param>
    public async Task<IResult> HandleAsync(string operation, HttpRequest request, IOrchestrationClient? client = null)
    {
        try
        {
            if (HttpMethods.IsPut(request.Method) || HttpMethods.IsPost(request.Method))
            {
                _service.RequireSound();
            }

            return await _handlers.Single(handler => handler.Key.Name == operation).Value(request, client!);
        }
        catch (ApiException refusal)
        {
            return refusal.ToResult();
        }
        catch (SettingsException refusal)
        {
            return ApiException.BadField(refusal.Field, refusal.Cause).ToResult();
        }
        catch (BadHttpRequestException refusal)
        {
            return new ApiException(refusal.StatusCode, refusal.Message).ToResult();
        }
        catch (Exception fault) when (!request.HttpContext.RequestAborted.IsCancellationRequested)
        {
            _log.RequestFailed(operation, fault);
            return Faults.IsTransient(fault)
                ? new ApiException(StatusCodes.Status503ServiceUnavailable, "Storage did not answer. Try again.").ToResult()
                : new ApiException(StatusCodes.Status500InternalServerError, "The request failed. The log has the cause.").ToResult();
        }
    }
}
