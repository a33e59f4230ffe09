using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using SystemicRisk.Pipeline;
using SystemicRisk.Pipeline.Orchestration;

namespace SystemicRisk.Cli.Serve;

/// <summary>Does what the timer trigger does in Azure, at start and then at intervals.</summary>
internal sealed partial class SweepTimer(Triggers triggers, IOrchestrationClient client, HostCondition condition, IOptions<ServeOptions> options, ILogger<SweepTimer> log)
    : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(options.Value.SweepSeconds));
        bool afterDowntime = true;
        do
        {
            if (condition.Fault is not null)
            {
                // Work that waits for room on the disk has not stalled.
                afterDowntime = true;
                continue;
            }

            try
            {
                await triggers.SweepAsync(client, afterDowntime).WaitAsync(stoppingToken);
                afterDowntime = false;
            }
            catch (Exception fault) when (!stoppingToken.IsCancellationRequested)
            {
                SweepFailed(fault);
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    [LoggerMessage(LogLevel.Error, "The sweep failed and will be tried again")]
    private partial void SweepFailed(Exception fault);
}
