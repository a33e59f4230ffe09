using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Azure.Storage.Blobs;
using MimeKit;
using SystemicRisk.Pipeline.Tests.Support;

namespace SystemicRisk.Functions.Tests;

public class WorkerTests
{
    [Fact]
    public async Task The_published_worker_loads_every_function_and_each_one_runs()
    {
        await using var storage = await LocalStorage.StartAsync();
        await using var host = new FunctionsHostStandIn();
        await host.StartAsync(new()
        {
            ["AzureWebJobsStorage"] = storage.ConnectionString,
            ["SystemicRisk__QuietPeriodSeconds"] = "0",
            ["SystemicRisk__Operators"] = "operator@example.org",
        });
        Assert.Equal(PublishedApp.Functions.Keys.Order(), host.Functions.Keys.Order());
        Assert.Equal("ok", (string?)(await JsonAsync(host, "Health", "health"))["status"]);

        // One file comes through the API and two as blob events.
        Sample[] files = SampleDrops.ThreeSources;
        Assert.Equal(HttpStatusCode.Accepted, (await host.SendAsync("PutDrop", HttpMethod.Put, $"/api/drops/2019/{files[0].Name}", new ByteArrayContent(files[0].Bytes))).StatusCode);
        foreach (Sample file in files[1..])
        {
            await new BlobClient(storage.ConnectionString, "drops", file.Name).UploadAsync(new BinaryData(file.Bytes));
            await host.InvokeAsync("DropArrived", BlobEvent(file.Name));
        }

        Assert.Equal(["Ingest", "Ingest", "Ingest"], await host.Durable.RunStartedAsync());

        string id = (string)(await JsonAsync(host, "ListRuns", "runs"))["runs"]!.AsArray().Single()!["id"]!;
        Assert.Equal("completed", (string?)(await JsonAsync(host, "GetRun", $"runs/{id}"))["status"]);
        Assert.Equal(SampleDrops.ResultsOf(files), await TextAsync(host, "GetResultsCsv", $"runs/{id}/results.csv"));
        Assert.StartsWith("%PDF", await TextAsync(host, "GetReport", $"runs/{id}/report.pdf"));
        Assert.StartsWith("PK", await TextAsync(host, "GetWorkbook", $"runs/{id}/results.xlsx"));
        Assert.Equal("2019Q3", (string?)(await JsonAsync(host, "GetRunJson", $"runs/{id}/run.json"))["quarter"]);
        Assert.Single((await JsonAsync(host, "QueryResults", $"runs/{id}/results?variant=benchmark&metric=nvi&entity=system"))["results"]!.AsArray());
        Assert.Equal(3, (await JsonAsync(host, "ListDrops", "drops"))["drops"]!.AsArray().Count);
        Assert.Equal(id, (string?)(await JsonAsync(host, "GetLatestRun", "runs/latest"))["id"]);
        Assert.Equal(files[2].Text, await TextAsync(host, "GetDrop", "drops/edf.csv"));
        foreach (string action in new[] { "Release", "Discard", "Cancel", "Resend" })
        {
            Assert.Equal(
                action == "Resend" ? HttpStatusCode.BadRequest : HttpStatusCode.Conflict,
                (await host.SendAsync($"{action}Run", HttpMethod.Post, $"/api/runs/{id}/{action.ToLowerInvariant()}")).StatusCode);
        }

        Assert.Equal(HttpStatusCode.Conflict, (await host.SendAsync("DeleteRun", HttpMethod.Delete, $"/api/runs/{id}")).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await host.SendAsync("Check", HttpMethod.Post, "/api/check?wait=0")).StatusCode);
        Assert.NotEmpty((await JsonAsync(host, "ListMetrics", "metrics"))["measures"]!.AsArray());
        Assert.NotNull((await JsonAsync(host, "OpenApi", "openapi.json"))["paths"]);

        using HttpResponseMessage refused = await host.SendAsync("StartRun", HttpMethod.Post, "/api/runs", new StringContent("""{"quarter": "soon"}"""));
        Assert.Equal((HttpStatusCode.BadRequest, "application/problem+json"), (refused.StatusCode, refused.Content.Headers.ContentType?.MediaType));
        using HttpResponseMessage queued = await host.SendAsync("StartRun", HttpMethod.Post, "/api/runs", new StringContent("""{"only": ["nvi:benchmark"]}"""));
        string rerun = queued.Headers.Location!.OriginalString.Split('/')[^1];
        Assert.Equal(["Run"], await host.Durable.RunStartedAsync());
        Assert.Equal(0, (int)(await JsonAsync(host, "DiffRuns", $"runs/{id}/diff/{rerun}"))["total"]!);

        // The quarter after the sample's is long overdue.
        await host.InvokeAsync("Sweep", new() { ["json"] = """{"IsPastDue": false}""" });
        Assert.Equal(["Notify"], await host.Durable.RunStartedAsync());
        var outbox = new BlobContainerClient(storage.ConnectionString, "outbox");
        Assert.Equal(
            ["stakeholders@localhost", "operator@example.org"],
            outbox.GetBlobs().Select(blob => MimeMessage.Load(outbox.GetBlobClient(blob.Name).OpenRead()).To.Mailboxes.Single().Address));

        await host.InvokeAsync("RecordFailure", new() { ["json"] = $$"""{"RunId": "{{id}}", "Cause": "Too late to count."}""" });
        Assert.Equal("completed", (string?)(await JsonAsync(host, "GetRun", $"runs/{id}"))["status"]);
        await host.InvokeAsync("GiveUpDrop", new() { ["json"] = """{"Drop": {"Name": "lost.csv", "ETag": "1"}, "Cause": "No room."}""" });
        Assert.EndsWith("No room.", (string?)(await JsonAsync(host, "ListDrops", "drops"))["drops"]![0]!["reason"]);
        Assert.Equal(HttpStatusCode.OK, (await host.SendAsync("WithdrawDrop", HttpMethod.Delete, "/api/drops/edf.csv")).StatusCode);

        Assert.Equal(host.Functions.Keys.Order(), host.Invoked.Order());
        Assert.Contains(host.Worker.Log, line => line.StartsWith("Sweep finished", StringComparison.Ordinal));

        // Past 45 KiB, and the engine writes UTF-16, a message would no longer fit a queue or an entity.
        Assert.InRange(host.Durable.LongestMessage, 1, 16_000);
    }

    private static JsonObject BlobEvent(string name) => new()
    {
        ["modelBindingData"] = new JsonObject
        {
            ["version"] = "1.0",
            ["source"] = "AzureStorageBlobs",
            ["contentType"] = "application/json",
            ["content"] = Convert.ToBase64String(JsonSerializer.SerializeToUtf8Bytes(new { Connection = "AzureWebJobsStorage", ContainerName = "drops", BlobName = name })),
        },
    };

    private static async Task<string> TextAsync(FunctionsHostStandIn host, string function, string path)
    {
        using HttpResponseMessage answer = await host.SendAsync(function, HttpMethod.Get, $"/api/{path}");
        string text = Encoding.UTF8.GetString(await answer.Content.ReadAsByteArrayAsync());
        Assert.True(answer.IsSuccessStatusCode, $"{path}: {answer.StatusCode} {text}");
        return text;
    }

    private static async Task<JsonNode> JsonAsync(FunctionsHostStandIn host, string function, string path) => JsonNode.Parse(await TextAsync(host, function, path))!;
}
