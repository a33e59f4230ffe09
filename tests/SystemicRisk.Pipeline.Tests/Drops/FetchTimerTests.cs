using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Fetching;
using SystemicRisk.Pipeline.Tests.Support;
using SystemicRisk.Sources;
using SystemicRisk.TestSupport;

namespace SystemicRisk.Pipeline.Tests.Drops;

public sealed class FetchTimerTests : IDisposable
{
    private readonly DirectoryInfo _templates = Directory.CreateTempSubdirectory("sysrisk-test-");
    private readonly LoopbackPublisher _publisher = new(_ => new(200, "date,FL664090005.Q\n2020:Q4,3500000\n") { IsTagged = true });

    [Fact]
    public async Task The_timer_is_off_by_default_and_otherwise_fetches_into_drops_when_due()
    {
        var settings = new Dictionary<string, string?> { ["SystemicRisk:Templates"] = _publisher.WriteTemplates(_templates.FullName), ["SystemicRisk:Fetch:Only"] = "z1" };
        var turnedOn = new Dictionary<string, string?>(settings) { ["SystemicRisk:Fetch:EveryHours"] = "24" };
        await using Stage deployment = await Stage.StartAsync(turnedOn);
        await Eventually.TrueAsync("the file to be fetched", async () => await deployment.Storage.Drops.GetBlobsAsync().AnyAsync());
        await deployment.UntilAsync("the fetched file to be accepted", async () => (await deployment.Get<DropStore>().LedgerAsync()).Accepted.Count == 1);
        Drop drop = (await deployment.Get<DropStore>().LedgerAsync()).Accepted[0];
        Assert.Equal(("fetched/z1/z1_csv_files.zip", true), (drop.Name, drop.Holds(InputKind.FinancialAccounts, new(2020, 4))));

        await using Services off = new(deployment.Storage, settings), on = new(deployment.Storage, turnedOn);
        await on.Get<Triggers>().FetchAsync(CancellationToken.None);
        off.Clock.Advance(2 * 86_400);
        await off.Get<Triggers>().FetchAsync(CancellationToken.None);
        Assert.Single(_publisher.Requests);

        on.Clock.Advance(2 * 86_400);
        await on.Get<Triggers>().FetchAsync(CancellationToken.None);
        Assert.Equal([200, 304], _publisher.Requests.Select(request => request.Status));
    }

    [Fact]
    public async Task A_source_that_uses_up_its_share_of_the_time_fails_and_the_round_still_ends()
    {
        using var publisher = new LoopbackPublisher(request =>
            request.Path.Contains("bhcf", StringComparison.Ordinal) ? new(200) { Hangs = true } : new(200, "date,FL664090005.Q\n2020:Q4,3500000\n"));
        var fetcher = new Fetcher(Templates.FromFolder(publisher.WriteTemplates(_templates.FullName)), new(2020, 4), ["y9c", "z1"]);
        using var folder = new FetchFolder(Path.Combine(_templates.FullName, "in"), Templates.Default.ReadOptions, _ => { });
        Task<FetchOutcome> TickAsync() => fetcher.FetchAsync(folder, new(TimeSpan.FromDays(1), TimeSpan.FromSeconds(8)), _ => { }, CancellationToken.None);

        FetchOutcome outcome = await TickAsync();
        Assert.Equal(("y9c", "z1/z1_csv_files.zip"), (outcome.Failures.Single().File, outcome.Fetched.Single()));
        Assert.NotNull((await folder.LoadAsync()).Finished);
        await TickAsync();
        Assert.Equal(2, publisher.Requests.Count);
    }

    [Fact]
    public void An_unknown_source_is_refused_at_start() => Assert.Contains(
        "SystemicRisk__Fetch__Only: unknown source 'z2'",
        Assert.Throws<ConfigurationException>(() => new Services(null!, new() { ["SystemicRisk:Fetch:Only"] = "z2" })).Message);

    public void Dispose()
    {
        _publisher.Dispose();
        _templates.Delete(recursive: true);
    }
}
