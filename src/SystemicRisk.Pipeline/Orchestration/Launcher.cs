using Microsoft.Extensions.Options;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;

namespace SystemicRisk.Pipeline.Orchestration;

/// <summary>Starts each orchestration under an id made from its subject, so that asking twice starts it once.</summary>
internal sealed class Launcher(IOptions<PipelineOptions> options)
{
    private readonly Timing _timing = new(options.Value.QuietPeriodSeconds, options.Value.RetrySeconds);

    public static string RunInstance(string runId) => $"run-{runId}";

    public static string IngestInstance(DropVersion drop) => $"drop-{drop.Id}";

    public Task IngestAsync(IOrchestrationClient client, DropVersion drop) =>
        client.StartAsync(nameof(Orchestrations.Ingest), IngestInstance(drop), new IngestJob(drop, _timing));

    public Task RunAsync(IOrchestrationClient client, string runId) =>
        client.StartAsync(nameof(Orchestrations.Run), RunInstance(runId), new RunJob(runId, _timing));

    public Task NotifyAsync(IOrchestrationClient client, Post post) => Task.WhenAll(post.Envelopes
        .GroupBy(envelope => envelope.MailingId)
        .Select(mailing => client.StartAsync(nameof(Orchestrations.Notify), $"mail-{mailing.Key}", new MailJob([.. mailing], _timing))));
}
