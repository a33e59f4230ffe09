using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Runs;

namespace SystemicRisk.Pipeline.Orchestration;

/// <summary>Starts each orchestration under an id made from its subject, so that asking twice starts it once.</summary>
internal sealed class Launcher(IOptions<PipelineOptions> options, ILogger<Launcher> log)
{
    private readonly Timing _timing = new(options.Value.QuietPeriodSeconds, options.Value.RetrySeconds);

    public static string RunInstance(string runId) => $"run-{runId}";

    /// <summary>A release or a resend has an orchestration of its own, as the one before it may be on its last step.</summary>
    public static string RunInstance(RunState run) => RunInstance(run.Id) + (run.Sendings.Count == 0 ? "" : $"-{run.Sendings.Count}");

    public static string IngestInstance(DropVersion drop) => $"drop-{drop.Id}";

    public Task IngestAsync(IOrchestrationClient client, DropVersion drop) =>
        client.StartAsync(nameof(Orchestrations.Ingest), IngestInstance(drop), new IngestJob(drop, _timing));

    public Task RunAsync(IOrchestrationClient client, RunState run) =>
        client.StartAsync(nameof(Orchestrations.Run), RunInstance(run), new RunJob(run.Id, _timing) { TakesTurns = run.Trigger == RunTrigger.Request });

    /// <summary>For a request that is already on record. If it were answered with an error, the caller's retry would make it twice.</summary>
    public Task TryRunAsync(IOrchestrationClient client, RunState run) => TryAsync($"Run {run.Id}", () => RunAsync(client, run));

    /// <inheritdoc cref="TryRunAsync"/>
    public Task TryIngestAsync(IOrchestrationClient client, DropVersion drop) => TryAsync(drop.Name, () => IngestAsync(client, drop));

    /// <summary>Starts an orchestration that has nothing to do, and returns its instance.</summary>
    public async Task<string> ProbeAsync(IOrchestrationClient client, string id)
    {
        await client.StartAsync(nameof(Orchestrations.Notify), $"check-{id}", new MailJob([], _timing));
        return $"check-{id}";
    }

    public Task NotifyAsync(IOrchestrationClient client, Post post) => Task.WhenAll(post.Envelopes
        .GroupBy(envelope => envelope.MailingId)
        .Select(mailing => client.StartAsync(nameof(Orchestrations.Notify), $"mail-{mailing.Key}", new MailJob([.. mailing], _timing))));

    private async Task TryAsync(string subject, Func<Task> start)
    {
        try
        {
            await start();
        }
        catch (Exception fault)
        {
            log.LeftForSweep(subject, fault.Message);
        }
    }
}
