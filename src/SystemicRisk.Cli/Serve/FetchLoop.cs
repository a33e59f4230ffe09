using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using SystemicRisk.Pipeline;

namespace SystemicRisk.Cli.Serve;

/// <summary>Asks at intervals whether a fetch is due. It has a loop of its own, so that a long download delays no sweep.</summary>
internal sealed partial class FetchLoop(Triggers triggers, IOptions<ServeOptions> options, ILogger<FetchLoop> log) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(options.Value.SweepSeconds));
        do
        {
            try
            {
                await triggers.FetchAsync(stoppingToken);
            }
            catch (Exception fault) when (!stoppingToken.IsCancellationRequested)
            {
                FetchFailed(fault);
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    [LoggerMessage(LogLevel.Error, "The fetch failed and will be tried again")]
    private partial void FetchFailed(Exception fault);
}
