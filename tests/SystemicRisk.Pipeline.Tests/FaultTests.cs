using System.Collections.Concurrent;
using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using SystemicRisk.Pipeline.Tests.Support;
using static SystemicRisk.Pipeline.Tests.Support.Site;

namespace SystemicRisk.Pipeline.Tests;

/// <summary>The mail server, storage or a variant fails while the pipeline keeps running.</summary>
public class FaultTests
{
    [Fact]
    public async Task Smtp_down_and_then_up_delivers_once_even_if_the_delivery_cannot_be_recorded_at_first()
    {
        await using var site = await Stage.StartAsync(mailIsUp: false);
        await site.Api.PutAsync(SampleDrops.ThreeSources);
        await site.SettleAsync();
        JsonNode waiting = (await site.Api.RunAsync((await site.Api.RunIdsAsync()).Single()))["email"]!.Items("deliveries").Single();
        Assert.Equal("retrying", waiting.Text("status"));

        int failuresLeft = 0;
        site.Mail.OnMessage = () => failuresLeft = 3;
        site.Faults.Before = call =>
        {
            if (call.IsWrite && call.Path.Contains("/deliveries", StringComparison.Ordinal) && failuresLeft > 0)
            {
                failuresLeft--;
                throw StorageFaults.ServerBusy();
            }
        };
        site.Mail.Start();
        JsonNode run = await site.Api.ClosedAsync(1);

        Assert.Equal(0, failuresLeft);
        Assert.Equal(waiting.Text("messageId"), Assert.Single(site.Mail.To(Analyst)).MessageId);
        Assert.Equal("sent", run["email"]!.Items("deliveries").Single().Text("status"));
    }

    [Fact]
    public async Task A_report_that_is_overtaken_while_smtp_is_down_is_not_sent()
    {
        await using var site = await Stage.StartAsync(mailIsUp: false);
        await site.Api.PutAsync(SampleDrops.ThreeSources);
        await site.UntilAsync("a failed attempt", async () => await site.Storage.DeliveryTable.QueryAsync<Azure.Data.Tables.TableEntity>().AnyAsync());

        await site.Api.PutAsync(SampleDrops.Edf(SampleDrops.Quarter, scale: 1.2));
        JsonNode overtaken = await site.Api.ClosedAsync(1);
        site.Mail.Start();
        JsonNode newest = await site.Api.ClosedAsync(2);

        Assert.Equal("superseded", overtaken["email"]!.Items("deliveries").Single().Text("status"));
        Assert.StartsWith(newest.Text("id"), Assert.Single(site.Mail.To(Analyst)).MessageId);
        Assert.DoesNotContain("revis", site.Mail.To(Analyst)[0].Subject, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public async Task Storage_errors_mid_write_lose_nothing_and_repeat_nothing()
    {
        await using var site = await Stage.StartAsync(new() { ["SystemicRisk:Smtp:TimeoutSeconds"] = "10" });

        // For each blob, entity and table, one write is carried out but its answer lost. The first writes to the tables
        // are also turned away before they arrive. A run that was never queued is defined again under a new id.
        ConcurrentDictionary<string, bool> struck = [];
        site.Faults.Before = call => FailIf(call.IsWrite && call.Path.Count(c => c == '/') == 2 && struck.TryAdd($"refused {call.Path}", true));
        site.Faults.After = call => FailIf(call.IsWrite && struck.TryAdd($"lost {Regex.Replace(call.Path, @"[^/]+(?=/definition\.json)", "")}", true));

        await site.UploadAsync(SampleDrops.ThreeSources);
        await Task.WhenAll(SampleDrops.ThreeSources.Select(file => site.Get<Triggers>().DropArrivedAsync(file.Name, site.Engine)));
        await site.Engine.PassAsync(3600);
        JsonNode run = await site.Api.ClosedAsync(1);

        Assert.Equal("completed", run.Text("status"));
        Assert.Equal(SampleDrops.ResultsOf(SampleDrops.ThreeSources, site.Computes), await site.Api.ResultsAsync(run));
        Assert.Single(await site.Api.RunIdsAsync());
        Assert.Single(site.Mail.To(Analyst));
        Assert.Empty(site.Mail.To(Operator));
        Assert.All(["/archive/", "/drops", "/runs", "/results", "/reports/", "/mailings/", "/deliveries"], place =>
            Assert.Contains(struck.Keys, key => key.StartsWith("lost", StringComparison.Ordinal) && key.Contains(place, StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_failed_variant_is_named_in_the_report_and_a_failed_benchmark_holds_the_report_back()
    {
        await using var site = await Stage.StartAsync();
        int attempts = 0;
        void Break(string rowKey) => site.Faults.Before = call =>
        {
            if (call.IsWrite && call.Path.EndsWith("/results", StringComparison.Ordinal) && call.Body() is var body
                && body.Contains($"\"{rowKey}\"", StringComparison.Ordinal) && body.Contains("\"Completed\"", StringComparison.Ordinal))
            {
                attempts++;
                throw new InvalidDataException("Planted fault");
            }
        };

        site.Computes = ["nvi:benchmark", "nvi:beta-second"];
        Break("variant_nvi_beta-second");
        await site.Api.PutAsync(SampleDrops.ThreeSources);
        JsonNode run = await site.Api.ClosedAsync(1);

        Assert.Equal(1, attempts);
        Assert.Equal(("completed", "beta-second"), (run.Text("status"), run.Items("failed").Single().Text("variant")));
        Assert.Contains(Pdf.Pages(Pdf.AttachedTo(Assert.Single(site.Mail.To(Analyst)))), page => page.Replace(" ", "").Contains("Plantedfault", StringComparison.Ordinal));
        Assert.Contains("nvi:beta-second: Planted fault", Assert.Single(site.Mail.To(Operator)).TextBody);

        Break("variant_nvi_benchmark");
        JsonNode held = await site.Api.ClosedAsync(await site.Api.RerunAsync("""{"only": "nvi:benchmark,contagion", "email": true}"""));

        Assert.Equal("Held back, because nvi:benchmark failed.", held["email"]!.Text("note"));
        Assert.Single(site.Mail.To(Analyst));
        Assert.Contains("Run failed", site.Mail.To(Operator)[1].Subject);
        Assert.Contains("\ncontagion,benchmark,", await site.Api.ResultsAsync(held));
    }

    [Fact]
    public async Task A_run_that_cannot_be_published_shows_no_output_and_the_operators_are_told()
    {
        await using var site = await Stage.StartAsync();
        await site.Api.PutAsync(SampleDrops.Filings(SampleDrops.Quarter));
        await site.Api.DropsAsync();
        int attempts = 0;
        site.Faults.Before = call => FailIf(call.IsWrite && call.Path.EndsWith("/run.json", StringComparison.Ordinal) && ++attempts > 0);

        string id = await site.Api.RerunAsync("""{"only": ["contagion"], "email": true}""");
        async Task AssertNothingShowsAsync()
        {
            foreach (string output in new[] { "report.pdf", "results.csv", "results", $"diff/{id}" })
            {
                Assert.Equal(HttpStatusCode.Conflict, (await site.Api.Http.GetAsync($"/api/runs/{id}/{output}")).StatusCode);
            }
        }

        await site.UntilAsync("the results and the PDF to be written", () => attempts > 0);
        await AssertNothingShowsAsync();
        JsonNode run = await site.Api.ClosedAsync(id);
        await AssertNothingShowsAsync();

        Assert.Equal(("failed", 10), (run.Text("status"), attempts));
        Assert.Contains("The server is busy", Assert.Single(site.Mail.To(Operator)).TextBody);
        Assert.Empty(site.Mail.To(Analyst));
    }

    [Fact]
    public async Task A_file_that_can_never_be_read_and_a_quarter_that_gives_no_figure_go_to_the_operators_and_block_nothing()
    {
        await using var site = await Stage.StartAsync();
        site.Faults.Before = call => FailIf(call.IsWrite && call.Path.Contains("/parsed-", StringComparison.Ordinal));
        await site.Api.PutAsync(SampleDrops.Edf(SampleDrops.Quarter) with { Name = "unlucky.csv" });
        await site.UntilAsync("the notice", () => site.Mail.To(Operator).Count == 1);
        site.Faults.Before = null;
        Assert.Contains("The server is busy", site.Mail.To(Operator)[0].TextBody);

        site.Computes = null;
        var totalsOnly = new Sample("totals.txt", "RSSD9001^RSSD9999^BHCK2170^BHCK2948^BHCK3210\n9000001^20190930^1000^900^100\n");
        await site.Api.PutAsync(totalsOnly, SampleDrops.Accounts(SampleDrops.Quarter), SampleDrops.Edf(SampleDrops.Quarter));
        JsonNode run = await site.Api.ClosedAsync(1);

        Assert.Equal("failed", run.Text("status"));
        Assert.Contains("Nothing can be computed for 2019Q3", site.Mail.To(Operator)[1].TextBody);
        Assert.Empty(site.Mail.To(Analyst));
    }

    private static void FailIf(bool condition)
    {
        if (condition)
        {
            throw StorageFaults.ServerBusy();
        }
    }
}
