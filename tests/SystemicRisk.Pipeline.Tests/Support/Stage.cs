using System.Reflection;
using System.Text.Json.Nodes;
using Azure.Storage.Blobs.Models;
using Microsoft.Extensions.DependencyInjection;
using SystemicRisk.Cli.Serve;
using SystemicRisk.Pipeline.Orchestration;
using SystemicRisk.Pipeline.Runs;

namespace SystemicRisk.Pipeline.Tests.Support;

/// <summary>
/// <c>serve</c> on the <see cref="SteppedEngine"/>: its routes, orchestrations, storage and mail are real, and nothing happens until the test waits.
/// Blobs raise no events, and a run of the whole catalog computes only <see cref="Computes"/>.
/// </summary>
internal sealed class Stage : Site
{
    public const double QuietPeriod = 2;

    private readonly CancellationTokenSource _stop = new();
    private Task _running = Task.CompletedTask;
    private int _waits;

    private Stage() => Engine = new(Clock, ActAsync);

    public SetClock Clock { get; } = new();

    public SteppedEngine Engine { get; }

    /// <summary>What stands in for the catalog. Null is the catalog itself.</summary>
    public string[]? Computes { get; set; } = ["nvi:benchmark"];

    public static async Task<Stage> StartAsync(Dictionary<string, string?>? changes = null, bool mailIsUp = true, Action<IServiceCollection>? adapt = null)
    {
        var site = new Stage();
        Dictionary<string, string?> pace = new() { ["SystemicRisk:QuietPeriodSeconds"] = $"{QuietPeriod}", ["SystemicRisk:RetrySeconds"] = "2" };
        string address = await site.OpenAsync(pace.Concat(changes ?? []), mailIsUp, services =>
        {
            Type[] realTime = [typeof(DurableWorker), typeof(BlobListener), typeof(SweepTimer)];
            services.Where(service => realTime.Contains(service.ImplementationType)).ToList().ForEach(service => services.Remove(service));
            services.AddSingleton<TimeProvider>(site.Clock).AddSingleton<IOrchestrationClient>(site.Engine);
            adapt?.Invoke(services);
        });
        site.Api = new(address, beforeRequest: () => site.Clock.Advance(0.001), meanwhile: site.MoveOnAsync);
        return site;
    }

    public Task SweepAsync() => Get<Triggers>().SweepAsync(Engine, afterDowntime: true);

    /// <summary>Lets the quiet period pass and the sweep come, and all be done that follows within a few seconds.</summary>
    public async Task SettleAsync()
    {
        await Engine.PassAsync(QuietPeriod + 0.5);
        await SweepAsync();
        await Engine.PassAsync(QuietPeriod + 0.5);
    }

    /// <summary>Uploads files, lets the pipeline deal with them, and returns the newest run.</summary>
    public async Task<JsonNode> RunAsync(params IEnumerable<Sample> files)
    {
        await Api.PutAsync(files);
        await Engine.PassAsync(QuietPeriod + 0.5);
        return await Api.RunAsync((await Api.RunIdsAsync())[^1]);
    }

    public Task UntilAsync(string what, Func<Task<bool>> look) => Eventually.GetAsync(what, async () => await look() ? what : null, MoveOnAsync);

    public Task UntilAsync(string what, Func<bool> look) => UntilAsync(what, () => Task.FromResult(look()));

    /// <summary>From now on time passes by itself, for a browser to work in.</summary>
    public void RunFreely() => _running = Task.Run(async () =>
    {
        for (int tick = 1; !_stop.IsCancellationRequested; tick++)
        {
            await Engine.PassAsync(0.25);
            await (tick % 20 == 0 ? SweepAsync() : Task.Delay(50));
        }
    });

    public override async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _running;
        _stop.Dispose();
        await base.DisposeAsync();
    }

    /// <summary>Goes on to whatever happens next. The sweep comes when nothing else would, and now and then.</summary>
    private async Task MoveOnAsync()
    {
        if (!_running.IsCompleted)
        {
            await Task.Delay(100);
            return;
        }

        Assert.True(++_waits < 500, "What the test waits for does not happen.");
        if (Engine.Idle is null || _waits % 4 == 0)
        {
            await SweepAsync();
        }

        await Engine.PassAsync(Engine.Idle ?? QuietPeriod);
    }

    private async Task<object?> ActAsync(string activity, object input)
    {
        Func<Task>? restore = activity == nameof(Activities.PlanRun) ? await NarrowAsync(((RunStep)input).RunId) : null;
        try
        {
            var work = (Task)typeof(Activities).GetMethod(activity)!.Invoke(Get<Activities>(), BindingFlags.DoNotWrapExceptions, null, [input], null)!;
            await work;
            return work.GetType().GetProperty("Result")?.GetValue(work);
        }
        finally
        {
            await (restore?.Invoke() ?? Task.CompletedTask);
        }
    }

    /// <summary>Has a run's definition name <see cref="Computes"/> while the run is planned, and returns how to put it back.</summary>
    private async Task<Func<Task>?> NarrowAsync(string runId)
    {
        var blob = Storage.Reports.GetBlobClient($"{runId}/{RunFiles.Definition}");
        BlobDownloadResult stored = await blob.DownloadContentAsync();
        JsonNode definition = JsonNode.Parse(stored.Content)!;
        if (Computes is null || definition["only"] is not null)
        {
            return null;
        }

        definition["only"] = new JsonArray([.. Computes.Select(key => JsonValue.Create(key))]);
        var options = new BlobUploadOptions { Metadata = stored.Details.Metadata };
        await blob.UploadAsync(new BinaryData(definition.ToJsonString()), options);
        return () => blob.UploadAsync(stored.Content, options);
    }
}
