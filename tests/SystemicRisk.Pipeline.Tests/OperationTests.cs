using System.Net;
using System.Text.Json.Nodes;
using SystemicRisk.Cli.Serve;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Pipeline.Tests.Support;
using static SystemicRisk.Pipeline.Tests.Support.Site;

namespace SystemicRisk.Pipeline.Tests;

/// <summary>What operators meet in running the service: a full disk, stuck mail, a crowd of reruns, and the wish to know that all is well.</summary>
public class OperationTests
{
    [Fact]
    public async Task Check_names_what_fails_and_how_to_mend_it_and_changes_nothing()
    {
        var disk = new Disk();
        await using var site = await Deployment.StartAsync(mailIsUp: false, disk: disk);
        async Task<(int Code, string Text)> CheckAsync(string key)
        {
            using var output = new StringWriter();
            return (await CheckCommand.RunAsync($"{site.Api.Http.BaseAddress}", key, waitSeconds: 120, output, CancellationToken.None), output.ToString());
        }

        await Eventually.TrueAsync("the first sweep", async () => await site.Get<RunStore>().LastSweepAsync() is not null);
        Assert.Matches("FAILED key +The key is refused.\\s+Set SYSRISK_KEY", (await CheckAsync("an-old-key")).Text);
        (int code, string text) = await CheckAsync(ApiClient.Key);
        Assert.Equal(1, code);
        Assert.StartsWith("FAILED mail", Assert.Single(text.Split('\n'), line => line.StartsWith("FAILED", StringComparison.Ordinal)));

        site.Mail.Start();
        (code, text) = await CheckAsync(ApiClient.Key);
        Assert.True(code == 0, text);
        Assert.Equal(["health", "key", "storage", "engine", "event", "mail", "sweep"], text.TrimEnd().Split('\n').Select(line => line[7..16].Trim()));
        Assert.Equal("[SystemicRisk] Test message", Assert.Single(site.Mail.To(Operator)).Subject);
        Assert.Empty(await site.Api.DropsAsync());
        Assert.Empty(site.Storage.Drops.GetBlobs());

        disk.SpareBytes = 1 << 20;
        await Eventually.TrueAsync("health to fail", async () => !(await site.Api.Http.GetAsync("/api/health")).IsSuccessStatusCode);
        Assert.Contains("FAILED health   It answers 503. The disk has less than 200 MB", (await CheckAsync(ApiClient.Key)).Text);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await site.Api.Http.PutAsync("/api/drops/edf.csv", new StringContent("a"))).StatusCode);

        await site.UploadAsync(SampleDrops.Edf(SampleDrops.Quarter));
        Assert.Equal("pending", (await site.Api.GetAsync("/api/drops")).Items("drops").Single().Text("status"));
        disk.SpareBytes = long.MaxValue;
        Assert.Equal("accepted", (await site.Api.DropsAsync()).Single().Text("status"));
    }

    [Fact]
    public async Task Reruns_wait_for_the_official_run_in_a_queue_with_a_limit_and_its_stuck_mail_shows_in_the_list()
    {
        await using var site = await Stage.StartAsync(new() { ["SystemicRisk:MostQueuedReruns"] = "3" }, mailIsUp: false);
        site.Engine.Paused.Add("PublishRun");
        string official = (await site.RunAsync(SampleDrops.ThreeSources)).Text("id");

        HttpResponseMessage[] answers = await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => site.Api.PostAsync("""{"only": ["nvi:benchmark"]}""")));
        Assert.Equal([202, 202, 202, 429, 429], answers.Select(answer => (int)answer.StatusCode).Order());
        Assert.NotNull(answers.First(answer => !answer.IsSuccessStatusCode).Headers.RetryAfter);
        await site.Api.ActAsync((await site.Api.RunIdsAsync())[1], "cancel", HttpStatusCode.OK);
        string last = await site.Api.RerunAsync("""{"only": ["nvi:benchmark"]}""");
        await site.Engine.PassAsync(5);
        Assert.Equal(["running", "failed", "queued", "queued", "queued"], (await site.Api.GetAsync("/api/runs")).Items("runs").Reverse().Select(run => run.Text("status")));
        site.Engine.Paused.Clear();
        await site.Api.ClosedAsync(last);

        List<RunState> completed = await site.Get<RunStore>().ListAsync().Where(run => run.Status == RunStatus.Completed).OrderBy(run => run.Finished).ToListAsync();
        Assert.Equal((4, official, last), (completed.Count, completed[0].Id, completed[^1].Id));

        JsonNode stuck = (await site.Api.GetAsync("/api/runs")).Items("runs").Last()["stuckMail"]!;
        Assert.Equal(1, (int)stuck["messages"]!);
        Assert.NotEmpty(stuck.Text("cause"));
    }

    private sealed class Disk : ILocalDisk
    {
        public long SpareBytes { get; set; } = long.MaxValue;

        public string? SaveFault => null;
    }
}
