using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Orchestration;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Pipeline.Tests.Storage;
using SystemicRisk.Pipeline.Tests.Support;

namespace SystemicRisk.Pipeline.Tests;

/// <summary>Work that the engine has lost or that never ends, which a real engine cannot be made to show in a test's time.</summary>
public class SweepTests(EmptyAccount account) : IClassFixture<EmptyAccount>
{
    private const int Hour = 3600;

    [Fact]
    public async Task Lost_work_is_started_again_and_stalled_work_is_given_up_but_not_after_downtime()
    {
        await using var site = new Services(account.Storage, []);
        var engine = new IdleEngine(site.Clock);
        var runs = site.Get<RunStore>();
        Task SweepAfterAsync(int seconds, bool afterDowntime = false)
        {
            site.Clock.Advance(seconds);
            return site.Get<Triggers>().SweepAsync(engine, afterDowntime);
        }

        string id = RunId.New(site.Clock.GetUtcNow());
        await runs.DefineAsync(new(id, site.Clock.GetUtcNow(), RunTrigger.Request, null, [], "{}", new Dictionary<string, byte[]>()));
        await runs.QueueAsync(id);
        await account.Storage.Drops.UploadBlobAsync("edf.csv", new BinaryData("Never read."));

        await SweepAfterAsync(120);
        await SweepAfterAsync(5 * Hour);
        await SweepAfterAsync(2 * Hour, afterDowntime: true);
        Assert.Equal(["Ingest", "Run"], engine.Started);
        Assert.Equal(RunStatus.Queued, (await runs.GetAsync(id)).Status);

        await SweepAfterAsync(0);
        Assert.Equal("It made no progress for 6 hours.", (await runs.GetAsync(id)).Error);
        Assert.Contains("no progress", Assert.Single((await site.Get<DropStore>().LedgerAsync()).Entries).Drop.Refusal!.Cause);

        // The run is started once more, to tell the operators.
        await SweepAfterAsync(0);
        Assert.Equal(["Ingest", "Run", "Notify", "Run"], engine.Started);
    }

    /// <summary>Takes orchestrations and never runs them.</summary>
    private sealed class IdleEngine(TimeProvider clock) : IOrchestrationClient
    {
        private readonly Dictionary<string, DateTimeOffset?> _waiting = [];

        public List<string> Started { get; } = [];

        public Task StartAsync(string name, string instanceId, object input)
        {
            Started.Add(name);
            _waiting[instanceId] = clock.GetUtcNow();
            return Task.CompletedTask;
        }

        public Task<DateTimeOffset?> LastProgressAsync(string instanceId) => Task.FromResult(_waiting.GetValueOrDefault(instanceId));

        public Task TerminateAsync(string instanceId, string reason) => Task.FromResult(_waiting.Remove(instanceId));

        public Task PurgeAsync(DateTimeOffset before) => Task.CompletedTask;
    }
}
