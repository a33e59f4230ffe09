using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json.Nodes;
using Azure.Data.Tables;
using MimeKit;
using SystemicRisk.Pipeline.Tests.Support;
using SystemicRisk.Sources;
using static SystemicRisk.Pipeline.Tests.Support.Site;

namespace SystemicRisk.Pipeline.Tests;

/// <summary>From files arriving to mail leaving, when nothing breaks.</summary>
public class QuarterTests
{
    private static readonly Quarter Q3 = SampleDrops.Quarter;

    [Fact]
    public async Task Blobs_alone_put_results_in_tables_and_each_lists_pdf_in_its_mail()
    {
        await using var site = await Deployment.StartAsync(new()
        {
            ["SystemicRisk:Lists:analysts:To"] = $"nobody@example.org, {Analyst}",
            ["SystemicRisk:Lists:board:To"] = "board@example.org",
            ["SystemicRisk:Lists:board:Sections"] = "nvi",
        });

        await site.UploadAsync(SampleDrops.ThreeSources.Reverse());
        await Eventually.TrueAsync("the mail", () => new[] { Analyst, "board@example.org", Operator }.All(address => site.Mail.To(address).Count > 0));

        string expected = SampleDrops.ResultsOf(SampleDrops.ThreeSources);
        TableEntity stored = await site.Storage.ResultTable.QueryAsync<TableEntity>("RowKey eq 'variant_nvi_benchmark'").SingleAsync();
        Assert.Contains(string.Create(CultureInfo.InvariantCulture, $"\nnvi,benchmark,2019Q3,system,nvi,{stored.GetDouble("system_nvi")}\n"), expected);

        JsonNode run = await site.Api.ClosedAsync(1);
        Assert.Empty(run.Items("failed"));
        Assert.Equal(expected, await site.Api.ResultsAsync(run));

        MimeMessage report = Assert.Single(site.Mail.To(Analyst));
        Assert.Contains("2019Q3", report.Subject);
        Assert.Equal(await site.Api.Http.GetByteArrayAsync($"/api/runs/{run.Text("id")}/report.pdf"), Pdf.AttachedTo(report));
        Assert.InRange(Pdf.Pages(Pdf.AttachedTo(Assert.Single(site.Mail.To("board@example.org")))).Count, 1, Pdf.Pages(Pdf.AttachedTo(report)).Count - 1);

        Assert.Contains("Not delivered: nobody@example.org", Assert.Single(site.Mail.To(Operator)).Subject);
        Assert.Equal(["bounced", "sent", "sent"], run["email"]!.Items("deliveries").Select(delivery => delivery.Text("status")));
    }

    [Fact]
    public async Task The_same_bytes_start_nothing_and_a_revised_file_mails_what_moved_and_why()
    {
        await using var site = await Stage.StartAsync();
        await site.Api.PutAsync(SampleDrops.ThreeSources);
        JsonNode first = await site.Api.ClosedAsync(1);
        string firstResults = await site.Api.ResultsAsync(first);

        await site.Api.PutAsync(SampleDrops.Edf(Q3), SampleDrops.Edf(Q3) with { Name = "edf copy.csv" }, SampleDrops.Filings(Q3 + 1));
        await site.SettleAsync();
        Assert.Single(await site.Api.RunIdsAsync());

        Sample revised = SampleDrops.Edf(Q3, scale: 1.2);
        await site.Api.PutAsync(revised);
        JsonNode second = await site.Api.ClosedAsync(2);

        Assert.Equal(SampleDrops.ResultsOf([SampleDrops.Filings(Q3), SampleDrops.Accounts(Q3), revised], site.Computes), await site.Api.ResultsAsync(second));
        Assert.Equal(firstResults, await site.Api.ResultsAsync(first));
        Assert.Equal(
            ["accepted", "accepted", "superseded", "duplicate", "duplicate", "accepted", "accepted"],
            (await site.Api.DropsAsync()).Select(drop => drop.Text("status")));

        Assert.Equal(2, site.Mail.To(Analyst).Count);
        MimeMessage revision = site.Mail.To(Analyst)[1];
        Assert.Contains("revis", revision.Subject, StringComparison.OrdinalIgnoreCase);
        Assert.Contains("edf.csv", revision.TextBody);
        Assert.DoesNotContain("z1.csv", revision.TextBody);
        foreach (JsonNode run in new[] { first, second })
        {
            JsonNode rows = await site.Api.GetAsync($"/api/runs/{run.Text("id")}/results?measure=nvi&variant=benchmark&entity=system&metric=nvi");
            Assert.Contains(((double)rows.Items("results").Single()["value"]! * 100).ToString("F2", CultureInfo.InvariantCulture), revision.TextBody);
        }

        // The first EDF file has been overwritten in the container, and can still be run.
        JsonNode repeat = await site.Api.ClosedAsync(await site.Api.RerunAsync($$"""{"inputsOf": "{{first.Text("id")}}"}"""));
        Assert.Equal(firstResults, await site.Api.ResultsAsync(repeat));
        Assert.Equal(2, site.Mail.To(Analyst).Count);
    }

    [Fact]
    public async Task A_backfill_of_100_quarters_sends_one_email_and_the_next_quarter_parses_only_its_own_files()
    {
        await using var site = await Stage.StartAsync();
        Sample[] history = [.. SampleDrops.Through(Q3 - 99, Q3).Select(quarter => SampleDrops.Filings(quarter))];

        await site.UploadAsync([SampleDrops.Accounts(Q3), SampleDrops.Edf(Q3 - 99, Q3), .. history]);
        await site.Api.ClosedAsync(1);
        await site.SettleAsync();
        Assert.Single(await site.Api.RunIdsAsync());
        Assert.Contains("2019Q3", Assert.Single(site.Mail.To(Analyst)).Subject);

        ConcurrentDictionary<string, bool> opened = [];
        site.Faults.Before = call => _ = call is { IsWrite: false } && call.Path.EndsWith("/original", StringComparison.Ordinal) && opened.TryAdd(call.Path, true);
        await site.Api.PutAsync(SampleDrops.Filings(Q3 + 1), SampleDrops.Accounts(Q3 + 1), SampleDrops.Edf(Q3 + 1));
        JsonNode next = await site.Api.ClosedAsync(2);

        Assert.Equal(3, opened.Count);
        Assert.Equal("2019Q4", next.Text("quarter"));
        Assert.Equal(
            SampleDrops.ResultsOf([.. history, SampleDrops.Filings(Q3 + 1), SampleDrops.Accounts(Q3 + 1), SampleDrops.Edf(Q3 - 99, Q3 + 1)], site.Computes),
            await site.Api.ResultsAsync(next));
        Assert.DoesNotContain("revis", site.Mail.To(Analyst)[1].Subject, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public async Task A_run_takes_the_inputs_as_the_checks_merged_them_and_its_plan_computes_nothing()
    {
        await using var site = await Stage.StartAsync();
        site.Engine.Paused.UnionWith(["PlanRun", "ComputeVariant"]);
        string id = (await site.RunAsync(SampleDrops.ThreeSources)).Text("id");
        int opened = 0;
        site.Faults.Before = call => opened += call.Path.Contains("/archive/", StringComparison.Ordinal) ? 1 : 0;

        site.Engine.Paused.Remove("PlanRun");
        await site.Engine.PassAsync(0);

        JsonNode progress = (await site.Api.RunAsync(id))["progress"]!;
        Assert.Equal((0, 0, 1), (opened, (int)progress["done"]!, (int)progress["total"]!));
    }

    [Fact]
    public async Task The_timer_finds_blobs_without_events_and_names_what_an_overdue_quarter_lacks()
    {
        await using var site = await Stage.StartAsync(new() { ["SystemicRisk:OverdueDays"] = "90", ["SystemicRisk:Smtp:Host"] = "" });
        async Task<List<MimeMessage>> OutboxAsync(string to) => await site.Storage.Outbox.GetBlobsAsync()
            .Select(blob => MimeMessage.Load(site.Storage.Outbox.GetBlobClient(blob.Name).OpenRead()))
            .Where(message => message.To.Mailboxes.Single().Address == to)
            .ToListAsync();

        // The EDFs stop in July, as they would in a file downloaded for the quarter before.
        await site.UploadAsync(SampleDrops.Filings(Q3), SampleDrops.Accounts(Q3), SampleDrops.Edf(Q3, monthsOfLast: 1));
        await site.UntilAsync("the notice", async () => (await OutboxAsync(Operator)).Count > 0);
        Assert.Equal("[SystemicRisk] Overdue: 2019Q3 lacks EDFs", Assert.Single(await OutboxAsync(Operator)).Subject);
        Assert.Empty(await site.Api.RunIdsAsync());

        await site.UploadAsync(SampleDrops.Edf(Q3));
        await site.Api.ClosedAsync(1);
        Assert.NotEmpty(Pdf.Pages(Pdf.AttachedTo(Assert.Single(await OutboxAsync(Analyst)))));
        Assert.Single(await OutboxAsync(Operator), message => message.Subject!.Contains("2019Q3", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Bad_files_are_refused_once_with_their_cause_and_leave_earlier_data_untouched()
    {
        await using var site = await Stage.StartAsync();
        await site.Api.PutAsync(SampleDrops.ThreeSources);
        JsonNode run = await site.Api.ClosedAsync(1);

        await site.Api.PutAsync(new Sample("edf.csv", "rssd,date,edf\n9000001,2019-09-30,0.5\n9000002,2019-09-30,high\n9000003,2019-09-30,0.5\n"));
        await site.UploadAsync(new Sample("notes #1 100% <b>?.txt", "Remember to ask about the fourth quarter.\n"), SampleDrops.Filings(Q3 - 1, scale: 1000));
        await site.UntilAsync("three notices", () => site.Mail.To(Operator).Count == 3);
        await site.SettleAsync();

        var refused = (await site.Api.DropsAsync()).Where(drop => drop.Text("status") == "refused").ToDictionary(drop => drop.Text("name"), drop => drop["refusal"]!);
        Assert.Equal((3, "edf"), ((int)refused["edf.csv"]["line"]!, refused["edf.csv"].Text("column")));
        Assert.Contains("wrong unit", refused["bhcf201906.txt"].Text("cause"));
        Assert.Equal(refused.Keys.Select(name => $"[SystemicRisk] Refused: {name}").Order(), site.Mail.To(Operator).Select(message => message.Subject).Order());
        Assert.Equal([run.Text("id")], await site.Api.RunIdsAsync());

        JsonNode again = await site.Api.ClosedAsync(await site.Api.RerunAsync("""{"only": ["nvi:benchmark"]}"""));
        Assert.Equal(SampleDrops.ResultsOf(SampleDrops.ThreeSources, ["nvi:benchmark"]), await site.Api.ResultsAsync(again));
    }

    [Fact]
    public async Task Withdrawing_a_wrong_revision_brings_back_the_file_it_replaced()
    {
        await using var site = await Stage.StartAsync();
        await site.Api.PutAsync(SampleDrops.Edf(Q3));
        await site.Api.DropsAsync();
        await site.Api.PutAsync(SampleDrops.Edf(Q3, scale: 1.2), SampleDrops.Filings(Q3), SampleDrops.Accounts(Q3));
        await site.Api.ClosedAsync(1);

        (await site.Api.Http.DeleteAsync("/api/drops/edf.csv")).EnsureSuccessStatusCode();

        Assert.Equal(SampleDrops.ResultsOf(SampleDrops.ThreeSources, site.Computes), await site.Api.ResultsAsync(await site.Api.ClosedAsync(2)));
        Assert.Contains("edf.csv", site.Mail.To(Analyst)[1].TextBody);
    }
}
