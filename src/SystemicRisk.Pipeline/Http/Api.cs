using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Orchestration;
using SystemicRisk.Pipeline.Runs;

namespace SystemicRisk.Pipeline.Http;

/// <summary>One route of the API. Its name is its OpenAPI operation id and its function's name in Azure.</summary>
public sealed record Operation(string Name, string Method, string Route, bool NeedsKey = true);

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
            [new("Health", "GET", "health", NeedsKey: false)] = (_, _) => service.HealthAsync(),
            [new("Check", "POST", "check")] = check.RunAsync,
            [new("OpenApi", "GET", "openapi.json")] = (_, _) => Task.FromResult(ServiceHandlers.OpenApi()),
            [new("ListMetrics", "GET", "metrics")] = (request, _) => Task.FromResult(MetricHandler.List(request)),
            [new("PutDrop", "PUT", "drops/{*name}")] = drops.PutAsync,
            [new("WithdrawDrop", "DELETE", "drops/{*name}")] = (request, _) => drops.WithdrawAsync(request),
            [new("ListDrops", "GET", "drops")] = (_, _) => drops.ListAsync(),
            [new("GetDrop", "GET", "drops/{*name}")] = (request, _) => drops.GetAsync(request),
            [new("StartRun", "POST", "runs")] = rerun.StartAsync,
            [new("ListRuns", "GET", "runs")] = (request, _) => runs.ListAsync(request),
            [new("GetLatestRun", "GET", "runs/latest")] = (request, _) => runs.LatestAsync(request),
            [new("GetRun", "GET", "runs/{id}")] = (request, _) => runs.GetAsync(request),
            [new("DeleteRun", "DELETE", "runs/{id}")] = (request, _) => actions.DeleteAsync(request),
            [new("ReleaseRun", "POST", "runs/{id}/release")] = actions.ReleaseAsync,
            [new("DiscardRun", "POST", "runs/{id}/discard")] = (request, _) => actions.DiscardAsync(request),
            [new("CancelRun", "POST", "runs/{id}/cancel")] = (request, _) => actions.CancelAsync(request),
            [new("ResendRun", "POST", "runs/{id}/resend")] = actions.ResendAsync,
            [new("RetractRun", "POST", "runs/{id}/retract")] = actions.RetractAsync,
            [new("GetReport", "GET", "runs/{id}/report.pdf")] = (request, _) => results.FileAsync(request, RunFiles.Report),
            [new("GetResultsCsv", "GET", "runs/{id}/results.csv")] = (request, _) => results.FileAsync(request, RunFiles.Results),
            [new("GetWorkbook", "GET", "runs/{id}/results.xlsx")] = (request, _) => results.FileAsync(request, RunFiles.Workbook),
            [new("GetRunJson", "GET", "runs/{id}/run.json")] = (request, _) => results.FileAsync(request, RunFiles.Record),
            [new("QueryResults", "GET", "runs/{id}/results")] = (request, _) => results.QueryAsync(request),
            [new("DiffRuns", "GET", "runs/{id}/diff/{other}")] = (request, _) => diff.CompareAsync(request),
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
