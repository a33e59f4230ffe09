using System.Net;
using System.Text.Json.Nodes;
using Azure.Data.Tables;
using SystemicRisk.Pipeline.Tests.Support;
using SystemicRisk.Pipeline.Transfer;
using static SystemicRisk.Pipeline.Tests.Support.Site;

namespace SystemicRisk.Pipeline.Tests.Storage;

/// <summary>What keeps a store usable for years: rows that leave Tables, scenarios that are deleted, and a store that moves.</summary>
public class LongevityTests
{
    [Fact]
    public async Task Older_runs_leave_tables_and_answer_as_before_and_the_store_moves_whole_to_another_account()
    {
        await using var site = await Stage.StartAsync(new() { ["SystemicRisk:RunsInTables"] = "1" });
        await site.Api.PutAsync([.. SampleDrops.ThreeSources, new("notes.txt", "Not a table.\n")]);
        string official = (await site.Api.ClosedAsync(1)).Text("id");
        string[] paths = [$"/api/runs/{official}/results?limit=100000", $"/api/runs/{official}", $"/api/runs/{official}/results.csv", "/api/drops", "/api/drops/edf.csv"];
        string[] answers = await Task.WhenAll(paths.Select(site.Api.Http.GetStringAsync));

        string scenario = (await site.Api.ClosedAsync(await site.Api.RerunAsync("""{"only": ["nvi:benchmark"]}"""))).Text("id");
        string newest = (await site.Api.ClosedAsync(await site.Api.RerunAsync("""{"only": ["fire-sale:benchmark"]}"""))).Text("id");
        await site.UntilAsync("the rows to move", async () =>
            await site.Storage.ResultTable.QueryAsync<TableEntity>().Where(entity => entity.ContainsKey("Data0")).AllAsync(entity => entity.PartitionKey == newest));
        Assert.Equal(answers, await Task.WhenAll(paths.Select(site.Api.Http.GetStringAsync)));
        Assert.NotNull((await site.Storage.ResultTable.GetEntityAsync<TableEntity>(official, "variant_nvi_benchmark")).Value.GetDouble("system_nvi"));
        Assert.Equal(0, (int)(await site.Api.GetAsync($"/api/runs/{official}/diff/{scenario}"))["total"]!);

        Assert.Equal(HttpStatusCode.Conflict, (await site.Api.Http.DeleteAsync($"/api/runs/{official}")).StatusCode);
        Assert.Equal(HttpStatusCode.NoContent, (await site.Api.Http.DeleteAsync($"/api/runs/{scenario}")).StatusCode);
        Assert.Equal([official, newest], await site.Api.RunIdsAsync());
        Assert.Empty(site.Storage.Reports.GetBlobs(new() { Prefix = scenario }));

        using var file = new MemoryStream();
        await StoreExport.WriteAsync(site.Storage, file, CancellationToken.None);
        Assert.Contains("already has", (await Assert.ThrowsAsync<InvalidDataException>(() => StoreRestore.ReadAsync(site.Storage, file, false, CancellationToken.None))).Message);

        await using var other = await Stage.StartAsync();
        byte[] damaged = file.ToArray();
        damaged.AsSpan(damaged.Length / 2, 200).Clear();
        await Assert.ThrowsAsync<InvalidDataException>(() => StoreRestore.ReadAsync(other.Storage, new MemoryStream(damaged), true, CancellationToken.None));
        Assert.Empty(other.Storage.Reports.GetBlobs());

        await StoreRestore.ReadAsync(other.Storage, file, rowsToBlobs: true, CancellationToken.None);
        Assert.Equal(answers, await Task.WhenAll(paths.Select(other.Api.Http.GetStringAsync)));
        Assert.Equal(await site.Api.Http.GetStringAsync($"/api/runs/{newest}/results"), await other.Api.Http.GetStringAsync($"/api/runs/{newest}/results"));

        // Nothing is mailed again, and the chain of revisions goes on.
        await other.Api.PutAsync(SampleDrops.Edf(SampleDrops.Quarter, scale: 1.1));
        JsonNode revised = await other.Api.ClosedAsync(3);
        Assert.Equal("official", revised.Text("kind"));
        Assert.Contains($"replaces run {official}", Assert.Single(other.Mail.To(Analyst)).TextBody!.ReplaceLineEndings(" "));
    }
}
