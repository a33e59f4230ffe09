using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Fetching;
using SystemicRisk.Pipeline.Orchestration;

namespace SystemicRisk.Pipeline;

/// <summary>What a host calls when a blob arrives and when its timer fires.</summary>
public sealed class Triggers
{
    private readonly DropStore _drops;
    private readonly Probes _probes;
    private readonly Launcher _launcher;
    private readonly Sweeper _sweeper;
    private readonly FetchTimer _fetch;

    internal Triggers(DropStore drops, Probes probes, Launcher launcher, Sweeper sweeper, FetchTimer fetch) =>
        (_drops, _probes, _launcher, _sweeper, _fetch) = (drops, probes, launcher, sweeper, fetch);

    /// <summary>Events come late and more than once, so this goes by the blob as it is now. The sweep refuses a name that cannot be opened.</summary>
    public async Task DropArrivedAsync(string name, IOrchestrationClient client)
    {
        if (Probes.IsProbe(name))
        {
            await _probes.ReceiveAsync(name);
        }
        else if (!DropName.CouldEscape(name) && await _drops.InspectAsync(name) is var (version, _) && await _drops.FindAsync(version.Id) is null)
        {
            await _launcher.IngestAsync(client, version);
        }
    }

    /// <param name="client">The host's engine.</param>
    /// <param name="afterDowntime">Whether the host has just come back, so that no progress could have been made.</param>
    public Task SweepAsync(IOrchestrationClient client, bool afterDowntime) => _sweeper.SweepAsync(client, afterDowntime);

    /// <summary>Downloads public inputs into the drops container. It does nothing unless that is turned on and due.</summary>
    public Task FetchAsync(CancellationToken cancellation) => _fetch.TickAsync(cancellation);
}
