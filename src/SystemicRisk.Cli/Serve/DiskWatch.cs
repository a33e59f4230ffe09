using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using SystemicRisk.Pipeline;

namespace SystemicRisk.Cli.Serve;

/// <summary>What <see cref="DiskWatch"/> needs to know of the storage that <c>serve</c> keeps itself.</summary>
internal interface ILocalDisk
{
    /// <summary>The free bytes beyond those that the next save will take.</summary>
    long SpareBytes { get; }

    /// <summary>Why the last save failed, until one succeeds.</summary>
    string? SaveFault { get; }
}

/// <summary>Stops the pipeline's work while the disk is nearly full or a save has failed, and lets it go on afterwards.</summary>
internal sealed partial class DiskWatch(ILocalDisk disk, HostCondition condition, IOptions<ServeOptions> options, ILogger<DiskWatch> log) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        do
        {
            long least = options.Value.LeastFreeMegabytes;
            string? fault = disk.SaveFault is { } cause ? $"Storage cannot be saved to disk ({cause}). Work waits until it can."
                : disk.SpareBytes < least << 20 ? $"The disk has less than {least:N0} MB to spare. Work waits until there is room."
                : null;
            if (fault != condition.Fault)
            {
                condition.Fault = fault;
                Changed(fault is null ? LogLevel.Information : LogLevel.Error, fault ?? "There is room on the disk again, and work goes on.");
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    [LoggerMessage("{Condition}")]
    private partial void Changed(LogLevel level, string condition);
}
