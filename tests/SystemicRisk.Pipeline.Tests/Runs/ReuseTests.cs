using System.Net;
using System.Text.Json.Nodes;
using Azure.Data.Tables;
using Microsoft.Extensions.DependencyInjection;
using SystemicRisk.Pipeline.Orchestration;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Pipeline.Tests.Support;
using SystemicRisk.Pipeline.Transfer;

namespace SystemicRisk.Pipeline.Tests.Runs;

/// <summary>What a run takes from earlier ones, and when a what-if can be read. That equal keys mean equal results is tested with the analysis.</summary>
public class ReuseTests
{
    private static readonly string[] Computed = ["nvi:benchmark", "contagion:benchmark", "fire-sale:constant-wealth", "fair-value"];

    [Fact]
    public async Task A_revision_computes_only_what_reads_the_file_and_has_the_rows_of_a_fresh_run()
    {
        await using var site = await Stage.StartAsync(new() { ["SystemicRisk:RunsInTables"] = "1" });
        site.Computes = Computed;
        Assert.Equal(0, Reused(await site.RunAsync(SampleDrops.ThreeSources)));

        // Contagion and fair value are their measures' leading variants, whose headlines are held against the EDFs, but not against the Financial Accounts.
        Sample accounts = SampleDrops.Accounts(SampleDrops.Quarter).Scaled(1.01m, column => column != "date");
        JsonNode revised = await site.RunAsync(accounts);
        Assert.Equal(2, Reused(revised));
        Assert.Equal(SampleDrops.ResultsOf([SampleDrops.Filings(SampleDrops.Quarter), accounts, SampleDrops.Edf(SampleDrops.Quarter)], Computed), await site.Api.ResultsAsync(revised));
        Assert.Equal("completed", revised.Text("status"));

        // Going back takes everything from the first run, whose rows have left Tables by then.
        await site.SettleAsync();
        JsonNode back = await site.RunAsync(SampleDrops.Accounts(SampleDrops.Quarter));
        Assert.Equal(4, Reused(back));
        Assert.Equal(SampleDrops.ResultsOf(SampleDrops.ThreeSources, Computed), await site.Api.ResultsAsync(back));

        // Another process has none of them in memory.
        var elsewhere = await new ResultStore(site.Storage).GetAllAsync(back.Text("id"));
        Assert.Equal(await site.Api.ResultsAsync(back), Csv(elsewhere));
    }

    [Fact]
    public async Task A_what_if_takes_what_its_settings_leave_alone_and_nothing_is_taken_from_a_what_if()
    {
        await using var site = await Stage.StartAsync();
        site.Computes = Computed;
        await site.RunAsync(SampleDrops.ThreeSources);
        const string Settings = """{"contagion": {"target_firms": 3}}""";
        foreach (int _ in Enumerable.Range(0, 2))
        {
            JsonNode whatIf = await site.Api.ClosedAsync(await site.Api.RerunAsync($$"""{"settings": {{Settings}}}"""));
            Assert.Equal(3, Reused(whatIf));
            Assert.Equal(SampleDrops.ResultsOf(SampleDrops.ThreeSources, Computed, Settings), await site.Api.ResultsAsync(whatIf));
        }
    }

    [Fact]
    public async Task A_run_that_took_results_from_one_asked_for_after_it_is_restored_whole()
    {
        await using var site = await Stage.StartAsync();
        await site.Api.PutAsync(SampleDrops.ThreeSources);
        await site.Engine.PassAsync(0.5);
        site.Engine.Paused.Add(nameof(Activities.CountRunsAhead));
        string whatIf = await site.Api.RerunAsync("""{"settings": {"contagion": {"target_firms": 3}}}""");
        await site.Engine.PassAsync(Stage.QuietPeriod + 0.5);
        site.Engine.Paused.Clear();
        Assert.Equal(1, Reused(await site.Api.ClosedAsync(whatIf)));
        Assert.Equal(whatIf, (await site.Api.RunIdsAsync())[0]);

        using var file = new MemoryStream();
        await StoreExport.WriteAsync(site.Storage, file, CancellationToken.None);
        await using var other = await Stage.StartAsync();
        await StoreRestore.ReadAsync(other.Storage, file, rowsToBlobs: true, CancellationToken.None);
        string rows = $"/api/runs/{whatIf}/results";
        Assert.Equal(await site.Api.Http.GetStringAsync(rows), await other.Api.Http.GetStringAsync(rows));
    }

    [Fact]
    public async Task An_earlier_result_that_is_damaged_is_computed_again()
    {
        await using var site = await Stage.StartAsync(adapt: services => services.Remove(services.Single(service => service.ServiceType == typeof(RecentResults))));
        site.Computes = Computed;
        JsonNode first = await site.RunAsync(SampleDrops.ThreeSources);
        TableEntity head = await site.Storage.ResultTable.GetEntityAsync<TableEntity>(first.Text("id"), "variant_nvi_benchmark");
        head["Data0"] = new byte[10];
        await site.Storage.ResultTable.UpsertEntityAsync(head);

        JsonNode again = await site.Api.ClosedAsync(await site.Api.RerunAsync("{}"));
        Assert.Equal(3, Reused(again));
        Assert.Equal(await site.Api.ResultsAsync(first), await site.Api.ResultsAsync(again));
    }

    [Fact]
    public async Task Neither_a_failed_result_nor_one_that_had_to_do_without_it_is_taken()
    {
        await using var site = await Stage.StartAsync();
        site.Computes = ["early-warning:comparison"];
        site.Engine.Paused.Add(nameof(Activities.ComputeVariant));
        string first = (await site.RunAsync(SampleDrops.ThreeSources)).Text("id");
        await site.Get<Activities>().RecordFailure(new(first, "The worker died.", "nvi:benchmark"));
        site.Engine.Paused.Clear();
        await site.Api.ClosedAsync(first);

        var keyed = (await site.Get<ResultStore>().HeadsAsync(first)).Where(head => head.Key is not null);
        Assert.Equal(["fire-sale:benchmark", "granger:benchmark"], keyed.Select(head => head.Summary.Key));
    }

    [Theory]
    [InlineData("""{"settings": {"nvi": {"bankruptcy_cost": 0.1}}}""", true, false)]
    [InlineData("""{"settings": {"contagion": {"target_firms": 3}}}""", true, true)]
    [InlineData("""{"settings": {"nvi": {"bankruptcy_cost": 0.1}}, "email": true}""", false, false)]
    [InlineData("{}", false, true)]
    public async Task Only_a_what_if_that_nothing_can_hold_shows_its_figures_before_its_files(string request, bool isEarly, bool isIdentical)
    {
        await using var site = await Stage.StartAsync();
        string official = (await site.RunAsync(SampleDrops.ThreeSources)).Text("id");
        site.Faults.Before = call => _ = call.IsWrite && call.Path.EndsWith(RunFiles.Workbook, StringComparison.Ordinal) ? throw StorageFaults.ServerBusy() : 0;
        string id = await site.Api.RerunAsync(request);
        await site.Engine.PassAsync(1);

        string[] figures = ["summary", "results", "run.json", "contents", $"diff/{official}"], files = [RunFiles.Report, RunFiles.Results, RunFiles.Workbook];
        async Task<IEnumerable<HttpStatusCode>> StatusesAsync(string[] paths) =>
            (await Task.WhenAll(paths.Select(path => site.Api.Http.GetAsync($"/api/runs/{id}/{path}")))).Select(answer => answer.StatusCode).Distinct();

        JsonNode run = await site.Api.RunAsync(id);
        Assert.Equal(("running", isEarly), (run.Text("status"), (bool)run["hasFigures"]!));
        Assert.Equal([isEarly ? HttpStatusCode.OK : HttpStatusCode.Conflict], await StatusesAsync(figures));
        Assert.Equal([HttpStatusCode.Conflict], await StatusesAsync(files));
        string[] lasting = isEarly ? ["summary", "results", "run.json"] : [];
        string[] early = await Task.WhenAll(lasting.Select(path => site.Api.Http.GetStringAsync($"/api/runs/{id}/{path}")));
        bool? wasIdentical = isEarly ? (bool)(await site.Api.GetAsync($"/api/runs/{id}/diff/{official}"))["identical"]! : null;

        site.Faults.Before = null;
        Assert.Equal("completed", (await site.Api.ClosedAsync(id)).Text("status"));
        Assert.Equal([HttpStatusCode.OK], await StatusesAsync([.. figures, .. files]));
        Assert.Equal(early, await Task.WhenAll(lasting.Select(path => site.Api.Http.GetStringAsync($"/api/runs/{id}/{path}"))));
        Assert.Equal(isIdentical, (bool)(await site.Api.GetAsync($"/api/runs/{id}/diff/{official}"))["identical"]!);
        Assert.Equal(isEarly ? isIdentical : null, wasIdentical);
    }

    private static int Reused(JsonNode run) => (int)run["progress"]!["reused"]!;

    private static string Csv(Analysis.ResultSet results)
    {
        using var csv = new MemoryStream();
        Analysis.ResultsCsv.Write(results, csv);
        return System.Text.Encoding.UTF8.GetString(csv.ToArray());
    }
}
