using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using SystemicRisk.Pipeline.Tests.Support;

namespace SystemicRisk.Pipeline.Tests;

/// <summary><c>sysrisk serve</c> as operators run it: in processes that start, die and share an account.</summary>
public sealed partial class ProcessTests : IAsyncLifetime
{
    private readonly DirectoryInfo _data = Directory.CreateTempSubdirectory("sysrisk-test-");

    private string AzuritePid => Path.Combine(_data.FullName, "storage", "azurite.pid");

    [Fact]
    public async Task The_served_demo_uploads_its_drops_and_takes_no_account_or_mail_server_from_the_environment()
    {
        await using var mail = new MailServer();
        using var demo = new ServeProcess(["demo", "--serve", "--out", _data.FullName], new(Site.Settings(mail.Port)) { ["AzureWebJobsStorage"] = "not a connection string" });
        using ApiClient api = await demo.ListeningAsync();

        Assert.Equal(Directory.GetFiles(Path.Combine(_data.FullName, "drops"), "*", SearchOption.AllDirectories).Length, (await api.GetAsync("/api/drops")).Items("drops").Count());
        JsonNode recipients = await api.GetAsync("/api/recipients");
        Assert.True((bool)recipients["outbox"]!);
        Assert.DoesNotContain(Site.Analyst, recipients.ToJsonString());
        Assert.Contains($"Console:   {api.Http.BaseAddress}api/console", demo.Output);
        demo.Terminate();
        Assert.Equal(0, await demo.ExitCodeAsync());
    }

    [Fact]
    public async Task A_read_only_key_that_is_the_full_key_is_refused()
    {
        using var serve = new ServeProcess(_data.FullName, new() { ["SYSRISK_READ_KEY"] = ApiClient.Key });

        Assert.Equal(2, await serve.ExitCodeAsync());
        Assert.Contains("SYSRISK_READ_KEY must differ", serve.Output);
    }

    [Fact]
    public async Task Killed_mid_run_while_it_is_held_and_after_its_release_it_gives_identical_results_and_one_email()
    {
        await using var mail = new MailServer();
        Dictionary<string, string?> settings = new(Site.Settings(mail.Port)) { ["SystemicRisk:Hold"] = "always", ["Serve:SweepSeconds"] = "1" };
        int stored = 0;
        using (var first = new ServeProcess(_data.FullName, settings, (line, serve) =>
        {
            if (StoredVariant().IsMatch(line) && ++stored == 5)
            {
                serve.Kill();
            }
        }))
        {
            using ApiClient doomed = await first.ListeningAsync();
            await doomed.PutAsync(SampleDrops.ThreeSources);
            await first.ExitCodeAsync();
            Assert.DoesNotContain("completed", first.Output);
        }

        // The mail server is down until the last start, so the next two kills find mail undelivered.
        using (var second = new ServeProcess(_data.FullName, settings))
        {
            await second.SaidAsync("Report held: ");
            Assert.DoesNotContain("Parsing", second.Output);
        }

        string id;
        using (var third = new ServeProcess(_data.FullName, settings))
        {
            using ApiClient api = await third.ListeningAsync();
            id = (await api.RunIdsAsync()).Single();
            Assert.Equal("held", (await api.RunAsync(id))["hold"]!.Text("status"));
            await api.ActAsync(id, "release", System.Net.HttpStatusCode.Accepted, """{"note": "Checked."}""");
        }

        mail.Start();
        using var last = new ServeProcess(_data.FullName, new(settings) { ["SystemicRisk:Smtp:TimeoutSeconds"] = "5" });
        using ApiClient lastApi = await last.ListeningAsync();
        JsonNode run = await lastApi.ClosedAsync(id);

        Assert.Equal(SampleDrops.ResultsOf(SampleDrops.ThreeSources), await lastApi.ResultsAsync(run));
        Assert.Equal(("released", "Checked."), (run["hold"]!.Text("status"), run["hold"]!.Text("note")));
        await lastApi.ActAsync(id, "release", System.Net.HttpStatusCode.Conflict);
        Assert.Single(mail.To(Site.Analyst));
    }

    [Fact]
    public async Task Two_processes_on_one_account_share_a_run()
    {
        await using var storage = await LocalStorage.StartAsync();
        await using var mail = new MailServer();
        mail.Start();
        Dictionary<string, string?> settings = new(Site.Settings(mail.Port)) { ["AzureWebJobsStorage"] = storage.ConnectionString, ["Serve:Activities"] = "1" };
        using ServeProcess one = new(_data.FullName, settings), other = new(_data.FullName, settings);
        using ApiClient oneApi = await one.ListeningAsync(), otherApi = await other.ListeningAsync();

        await oneApi.PutAsync(SampleDrops.ThreeSources);
        JsonNode run = await otherApi.ClosedAsync(1);

        Assert.Matches(StoredVariant(), one.Output);
        Assert.Matches(StoredVariant(), other.Output);
        Assert.Equal(SampleDrops.ResultsOf(SampleDrops.ThreeSources), await otherApi.ResultsAsync(run));
        Assert.Single(await oneApi.RunIdsAsync());
        Assert.Single(mail.To(Site.Analyst));
    }

    [Fact]
    public async Task It_never_logs_a_key_keeps_its_folder_to_itself_and_stops_azurite_when_it_stops()
    {
        using var serve = new ServeProcess(_data.FullName, new() { ["Logging:LogLevel:Microsoft.AspNetCore"] = "Trace" });
        using ApiClient api = await serve.ListeningAsync();
        await api.GetAsync("/api/drops");
        using var wrong = new HttpRequestMessage(HttpMethod.Get, "/api/drops") { Headers = { { "x-functions-key", "an-old-key-77" } } };
        Assert.False((await api.Http.SendAsync(wrong)).IsSuccessStatusCode);

        using var rival = new ServeProcess(_data.FullName, []);
        Assert.Equal(1, await rival.ExitCodeAsync());
        Assert.Contains("Another sysrisk serve is using", rival.Output);

        if (OperatingSystem.IsWindows())
        {
            serve.Kill();
            await serve.ExitCodeAsync();
        }
        else
        {
            using var signal = Process.Start("sh", ["-c", $"kill -TERM {serve.Id}"]);
            Assert.Equal(0, await serve.ExitCodeAsync());
        }

        Assert.False(File.Exists(AzuritePid));
        Assert.Contains("/api/drops", serve.Output);
        Assert.DoesNotContain(ApiClient.Key, serve.Output);
        Assert.DoesNotContain("an-old-key-77", serve.Output);
    }

    [Fact]
    public async Task A_save_that_fails_shows_in_health_log_and_exit_code_and_is_made_up_for_once_it_can_be()
    {
        // Azurite writes each database under this name first, which a folder makes fail as a full disk would.
        string obstacle = Path.Combine(_data.FullName, "storage", "__azurite_db_table__.json~");
        using var serve = new ServeProcess(_data.FullName, new() { ["Serve:SweepSeconds"] = "1" });
        using ApiClient api = await serve.ListeningAsync();
        async Task ObstructAsync()
        {
            await Eventually.TrueAsync("a moment between saves", () => Record.Exception(() => Directory.CreateDirectory(obstacle)) is null);
            await Eventually.TrueAsync("health to fail", async () => !(await api.Http.GetAsync("/api/health")).IsSuccessStatusCode);
        }

        await ObstructAsync();
        await serve.SaidAsync("Storage cannot be saved to disk");
        Directory.Delete(obstacle);
        await serve.SaidAsync("work goes on");
        Assert.Equal("ok", (await api.GetAsync("/api/health")).Text("status"));

        if (!OperatingSystem.IsWindows())
        {
            await ObstructAsync();
            serve.Terminate();
            Assert.Equal(1, await serve.ExitCodeAsync());
            Assert.Contains("was not saved", serve.Output);
        }
    }

    [Fact]
    public async Task A_misspelt_setting_is_refused_before_anything_starts()
    {
        await File.WriteAllTextAsync(Path.Combine(_data.FullName, "serve.json"), """{"SystemicRisk": {"Smtp": {"Hots": "mail"}}}""");
        using var serve = new ServeProcess(_data.FullName, []);

        Assert.Equal(2, await serve.ExitCodeAsync());
        Assert.Contains("Hots", serve.Output);
        Assert.Empty(_data.GetDirectories());
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await Eventually.TrueAsync("Azurite to stop after its owner", () => !File.Exists(AzuritePid));
        _data.Delete(recursive: true);
    }

    [GeneratedRegex(@"Run \S+ stored ")]
    private static partial Regex StoredVariant();
}
