using Microsoft.Extensions.DependencyInjection;
using SystemicRisk.Cli.Serve;

namespace SystemicRisk.Pipeline.Tests.Support;

/// <summary>All of <c>serve</c>, with the Durable Task engine, the blob listener and the timer, in real time. It is slow, and so for few stories.</summary>
internal sealed class Deployment : Site
{
    public static async Task<Deployment> StartAsync(Dictionary<string, string?>? changes = null, bool mailIsUp = true, ILocalDisk? disk = null)
    {
        var site = new Deployment();
        site.Api = new(await site.OpenAsync(changes ?? [], mailIsUp, services => _ = disk is null ? null : services.AddSingleton(disk).AddHostedService<DiskWatch>()));
        return site;
    }

    /// <summary>Waits until every drop has been read and every orchestration has ended, so that a test can say what did not happen.</summary>
    public async Task SettleAsync()
    {
        await Api.DropsAsync();
        await Eventually.TrueAsync("the orchestrations to end", async () =>
            (await Get<DurableEngine>().Service.GetOrchestrationStateAsync()).All(state => state.OrchestrationStatus == DurableTask.Core.OrchestrationStatus.Completed));
    }
}
