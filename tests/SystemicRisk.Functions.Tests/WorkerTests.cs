using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Azure.Data.Tables;
using SystemicRisk.Pipeline.Tests.Support;

namespace SystemicRisk.Functions.Tests;

/// <summary>The published worker's process under Microsoft's Durable and blob extensions, on Azurite.</summary>
public class WorkerTests(ReleasedQuarter quarter) : IClassFixture<ReleasedQuarter>
{
    private readonly WorkerChannel _channel = quarter.Host.Channel;
    private readonly string _id = quarter.Id;

    [Fact]
    public async Task A_whole_quarter_gives_the_results_of_the_command_line()
    {
        Assert.Equal(SampleDrops.ResultsOf(SampleDrops.ThreeSources), await _channel.TextAsync("GetResultsCsv", $"runs/{_id}/results.csv"));

        // Past 45 KiB, and the engine writes UTF-16, a message would no longer fit a queue or an entity.
        Assert.InRange(_channel.LongestMessage, 1, 16_000);
    }

    [Fact]
    public void A_held_report_is_mailed_only_on_its_release()
    {
        Assert.Equal(("completed", "held"), ((string?)quarter.Held["status"], (string?)quarter.Held["hold"]!["status"]));
        Assert.Equal((0, 1), quarter.Mailed);
        Assert.Contains(quarter.Mail.To(ReleasedQuarter.Operator), message => message.TextBody!.Contains(_id, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_failing_activity_is_tried_again_until_it_succeeds()
    {
        int attempts = 0, before = Calls("Deliver");
        quarter.Mail.OnMessage = () => _ = ++attempts > 2 ? attempts : throw new IOException("The mail server is failing.");
        await quarter.ExpectAsync(HttpStatusCode.Accepted, "ResendRun", HttpMethod.Post, $"runs/{_id}/resend", """{"email": true}""");
        JsonNode run = await quarter.ClosedAsync(_id);
        quarter.Mail.OnMessage = null;
        Assert.Equal(3, Calls("Deliver") - before);
        Assert.All(run["email"]!["deliveries"]!.AsArray(), delivery => Assert.Equal("sent", (string?)delivery!["status"]));
    }

    [Theory]
    [InlineData("ComputeVariant")]
    [InlineData("PlanRun")]
    public async Task A_run_whose_worker_is_killed_goes_on_to_the_same_results(string step)
    {
        int workers = _channel.WorkersStarted, before = Calls(step);

        // The setting changes no row of these inputs, but keeps the run from taking the first one's results.
        const string Request = """{"only": "contagion,nvi:benchmark,fire-sale:benchmark", "settings": {"nvi": {"y15_carry_forward": 9}}}""";
        string rerun = (string)(await quarter.ExpectAsync(HttpStatusCode.Accepted, "StartRun", HttpMethod.Post, "runs", Request))!["id"]!;
        await KillWhenAsync(() => Task.FromResult(Calls(step) > before));
        JsonNode run = await quarter.ClosedAsync(rerun);
        Assert.Equal(("completed", 0, workers + 1), ((string?)run["status"], run["failed"]!.AsArray().Count, _channel.WorkersStarted));
        Assert.Equal(0, (int)(await _channel.JsonAsync("DiffRuns", $"runs/{_id}/diff/{rerun}"))["total"]!);
    }

    /// <summary>The extension itself would deliver the step for ever. The cause must also come through its account of a failure.</summary>
    [Fact]
    public async Task A_step_that_kills_its_worker_is_given_up_at_the_third_start()
    {
        var runs = new TableClient(quarter.Storage.ConnectionString, "runs");
        async Task<string> Starts() => string.Concat(await runs.QueryAsync<TableEntity>("PartitionKey eq 'start'").Select(start => $"{start.ETag}").ToListAsync());

        // Long enough to read that the worker is surely in it when its start is seen.
        string slow = "date,id,pd\n" + string.Concat(Enumerable.Repeat("2019-09-30,A,0.01\n", 2_000_000));
        string known = "";
        await Eventually.TrueAsync("the steps of other tests to end", async () => await Starts() == known);
        int before = Calls("ReadDrop");
        await quarter.Host.DropAsync("deadly.csv", new MemoryStream(Encoding.UTF8.GetBytes(slow)));
        for (int death = 0; death < 2; death++)
        {
            await KillWhenAsync(async () => Calls("ReadDrop") > before + death && await Starts() != known);
            known = await Starts();
        }

        JsonNode drop = await Eventually.GetAsync("the drop to be given up", async () =>
            (await _channel.JsonAsync("ListDrops", "drops"))["drops"]!.AsArray().FirstOrDefault(drop => (string?)drop!["name"] == "deadly.csv" && (string?)drop["status"] != "pending"));
        Assert.Equal("refused", (string?)drop["status"]);
        Assert.Contains("given up at its third start", (string?)drop["reason"]);
        await Eventually.TrueAsync("the operators to be told", () => quarter.Mail.To(ReleasedQuarter.Operator).Any(message => message.TextBody!.Contains("deadly.csv", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task The_published_worker_loads_every_function_and_each_one_runs()
    {
        WorkerProcess worker = await _channel.WorkerAsync();
        Assert.Equal(PublishedApp.Functions.Keys.Order(), worker.Functions.Keys.Order());
        Assert.True(worker.HttpAddress.IsLoopback);
        Assert.Equal("ok", (string?)(await _channel.JsonAsync("Health", "health"))["status"]);
        Assert.NotEmpty(await _channel.TextAsync("GetResultsCsv", $"runs/{_id}/results.csv"));
        Assert.StartsWith("%PDF", await _channel.TextAsync("GetReport", $"runs/{_id}/report.pdf"));
        Assert.StartsWith("PK", await _channel.TextAsync("GetWorkbook", $"runs/{_id}/results.xlsx"));
        Assert.Equal("2019Q3", (string?)(await _channel.JsonAsync("GetRunJson", $"runs/{_id}/run.json"))["quarter"]);
        Assert.Single((await _channel.JsonAsync("QueryResults", $"runs/{_id}/results?variant=benchmark&metric=nvi&entity=system"))["results"]!.AsArray());
        Assert.Equal(_id, (string?)(await _channel.JsonAsync("GetLatestRun", "runs/latest"))["id"]);
        Assert.Equal(SampleDrops.ThreeSources[2].Text, await _channel.TextAsync("GetDrop", "drops/edf.csv"));
        Assert.NotEmpty((await _channel.JsonAsync("ListMetrics", "metrics"))["measures"]!.AsArray());
        Assert.NotNull((await _channel.JsonAsync("OpenApi", "openapi.json"))["paths"]);
        await ReadAsTheConsoleDoesAsync();
        Assert.StartsWith("%PDF", await _channel.TextAsync("GetSheet", $"runs/{_id}/sheet.pdf?firm=9000001"));
        Assert.NotEmpty((await _channel.JsonAsync("ListExhibits", $"runs/{_id}/exhibits"))["exhibits"]!.AsArray());
        Assert.StartsWith("<svg", await _channel.TextAsync("GetExhibit", $"runs/{_id}/exhibits/summary-dashboard.svg"));
        await quarter.ExpectAsync(HttpStatusCode.BadRequest, "Explain", HttpMethod.Get, $"runs/{_id}/explain");
        await quarter.ExpectAsync(HttpStatusCode.Conflict, "DiscardRun", HttpMethod.Post, $"runs/{_id}/discard");
        await quarter.ExpectAsync(HttpStatusCode.Conflict, "CancelRun", HttpMethod.Post, $"runs/{_id}/cancel");
        await quarter.ExpectAsync(HttpStatusCode.BadRequest, "ResendRun", HttpMethod.Post, $"runs/{_id}/resend");
        await quarter.ExpectAsync(HttpStatusCode.BadRequest, "RetractRun", HttpMethod.Post, $"runs/{_id}/retract", """{"notify": "yes"}""");
        await quarter.ExpectAsync(HttpStatusCode.Conflict, "DeleteRun", HttpMethod.Delete, $"runs/{_id}");
        await quarter.ExpectAsync(HttpStatusCode.BadRequest, "Check", HttpMethod.Post, "check?wait=0");
        await quarter.ExpectAsync(HttpStatusCode.NotFound, "WithdrawDrop", HttpMethod.Delete, "drops/none.csv");
        await quarter.ExpectAsync(HttpStatusCode.BadRequest, "PreviewDrop", HttpMethod.Post, "preview", "{}");
        Assert.Equal("quarter", (string?)(await quarter.ExpectAsync(HttpStatusCode.BadRequest, "StartRun", HttpMethod.Post, "runs", """{"quarter": "soon"}"""))!["field"]);

        string rerun = await RerunAsync("nvi:benchmark");
        await quarter.ClosedAsync(rerun);
        Assert.Equal(0, (int)(await _channel.JsonAsync("DiffRuns", $"runs/{_id}/diff/{rerun}"))["total"]!);

        // The quarter after the sample's is long overdue.
        await _channel.InvokeAsync("Sweep", new() { ["json"] = """{"IsPastDue": false}""" });
        await Eventually.TrueAsync("the notice of an overdue quarter", () => quarter.Mail.To(ReleasedQuarter.Operator).Any(message => message.Subject!.Contains("2019Q4", StringComparison.Ordinal)));
        Assert.Contains(_channel.Log, line => line.StartsWith("Sweep finished", StringComparison.Ordinal));

        await _channel.InvokeAsync("RecordFailure", new() { ["json"] = $$"""{"RunId": "{{_id}}", "Cause": "Too late to count."}""" });
        Assert.Equal("completed", (string?)(await _channel.JsonAsync("GetRun", $"runs/{_id}"))["status"]);
        await _channel.InvokeAsync("GiveUpDrop", new() { ["json"] = """{"Drop": {"Name": "lost.csv", "ETag": "1"}, "Cause": "No room."}""" });
        Assert.Contains((await _channel.JsonAsync("ListDrops", "drops"))["drops"]!.AsArray(), drop => ((string?)drop!["reason"])?.EndsWith("No room.", StringComparison.Ordinal) == true);

        Assert.Equal(worker.Functions.Keys.Order(), _channel.Calls.Select(call => call.Name).Distinct().Order());
    }

    private async Task ReadAsTheConsoleDoesAsync()
    {
        Assert.StartsWith("<!doctype html>", await _channel.TextAsync("GetConsole", "console"));
        Assert.Contains("export function", await _channel.TextAsync("GetConsoleFile", "console/explore/frame.js"));
        await quarter.ExpectAsync(HttpStatusCode.NoContent, "CheckAccess", HttpMethod.Post, "access");
        (string Function, string Route, string Field)[] views =
        [
            ("ListRecipients", "recipients", "lists"),
            ("ListAssetClasses", "asset-classes", "classes"),
            ("GetQuarter", "quarter", "sources"),
            ("ListLinks", "links", "suggested"),
            ("GetSummary", $"runs/{_id}/summary", "verdict"),
            ("GetContents", $"runs/{_id}/contents", "firms"),
            ("GetSeries", $"runs/{_id}/series?measure=nvi&metric=nvi", "points"),
            ("GetFirm", $"runs/{_id}/firm?key=9000001", "measures"),
            ("GetNetwork", $"runs/{_id}/network?measure=clearing&width=600", "chart"),
        ];
        foreach ((string function, string route, string field) in views)
        {
            Assert.NotNull((await _channel.JsonAsync(function, route))[field]);
        }
    }

    private int Calls(string function) => _channel.Calls.Count(call => call.Name == function);

    private async Task<string> RerunAsync(params string[] only) =>
        (string)(await quarter.ExpectAsync(HttpStatusCode.Accepted, "StartRun", HttpMethod.Post, "runs", new JsonObject { ["only"] = string.Join(',', only) }.ToJsonString()))!["id"]!;

    /// <summary>It looks far more often than <see cref="Eventually"/> does, so as to catch a step while it lasts.</summary>
    private async Task KillWhenAsync(Func<Task<bool>> isTime)
    {
        using var stuck = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        while (!await isTime())
        {
            await Task.Delay(10, stuck.Token);
        }

        WorkerProcess worker = await _channel.WorkerAsync();
        worker.Process.Kill();
        await worker.Exited;
    }
}
