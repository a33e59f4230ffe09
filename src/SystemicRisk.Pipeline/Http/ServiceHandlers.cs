using Microsoft.AspNetCore.Http;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline.Http;

/// <summary>The routes about the service itself.</summary>
internal sealed class ServiceHandlers(StorageAccount storage, HostCondition condition)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public static IResult OpenApi() => Results.Stream(typeof(Api).Assembly.GetManifestResourceStream("openapi.json")!, "application/json");

    public void RequireSound()
    {
        if (condition.Fault is { } fault)
        {
            throw new ApiException(StatusCodes.Status503ServiceUnavailable, fault);
        }
    }

    /// <summary>It needs no key, so it says nothing but whether storage answers and can be saved.</summary>
    public async Task<IResult> HealthAsync()
    {
        RequireSound();
        using var deadline = new CancellationTokenSource(Patience);
        await Task.WhenAll(
            storage.Drops.GetPropertiesAsync(cancellationToken: deadline.Token),
            storage.RunTable.GetEntityIfExistsAsync<Azure.Data.Tables.TableEntity>("health", "health", cancellationToken: deadline.Token));
        return Answers.Json(new HealthAnswer("ok"));
    }
}
