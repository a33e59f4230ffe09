using System.Net;
using System.Text.Json.Nodes;
using MimeKit;
using SystemicRisk.Pipeline.Tests.Support;
using SystemicRisk.Sources;
using static SystemicRisk.Pipeline.Tests.Support.SampleDrops;
using static SystemicRisk.Pipeline.Tests.Support.Site;

namespace SystemicRisk.Pipeline.Tests.Gate;

/// <summary>What follows a discard, a cancellation and a report that was mailed in error.</summary>
public class WayForwardTests
{
    private const string ToAll = """{"email": true}""";

    private static readonly Quarter Q3 = SampleDrops.Quarter;

    [Theory]
    [InlineData("on-doubt", 2)]
    [InlineData("always", 1.1)]
    public async Task Discarded_figures_go_out_neither_by_a_resend_nor_by_a_rerun_until_they_are_released(string policy, double scale)
    {
        await using var site = await Stage.StartAsync(new() { ["SystemicRisk:Hold"] = policy });
        await site.Api.Http.PostAsync($"/api/runs/{(await site.RunAsync(ThreeSources)).Text("id")}/release", null);
        await site.Api.ClosedAsync(1);
        string discarded = (await site.RunAsync(Edf(Q3, scale: scale))).Text("id");
        await site.Api.ActAsync(discarded, "discard", HttpStatusCode.OK);

        string unmailed = (await site.Api.ClosedAsync(await site.Api.RerunAsync(""))).Text("id");
        string reason = $"It has the same results as run {discarded}, which was discarded.";
        Assert.Contains(reason, (await site.Api.ActAsync(unmailed, "resend", HttpStatusCode.Conflict, ToAll)).Text("detail"));
        JsonNode rerun = await site.Api.ClosedAsync(await site.Api.RerunAsync(ToAll));
        Assert.Contains(reason, rerun["hold"]!.Items("reasons").Select(one => (string?)one));
        Assert.Single(site.Mail.To(Analyst));

        await site.Api.ActAsync(rerun.Text("id"), "release", HttpStatusCode.Accepted);
        Assert.Equal("published", (await site.Api.ClosedAsync(rerun.Text("id"))).Text("standing"));
    }

    [Fact]
    public async Task A_cancelled_quarter_is_overdue_until_the_same_bytes_run_it_again()
    {
        await using var site = await Stage.StartAsync(new() { ["SystemicRisk:OverdueDays"] = "90" });
        site.Engine.Paused.Add("PlanRun");
        await site.Api.ActAsync((await site.RunAsync(ThreeSources)).Text("id"), "cancel", HttpStatusCode.OK);
        site.Engine.Paused.Clear();
        await site.SettleAsync();
        Assert.Equal("[SystemicRisk] Overdue: 2019Q3 has no report", Assert.Single(site.Mail.To(Operator)).Subject);
        Assert.Single(await site.Api.RunIdsAsync());

        Assert.Equal("published", (await site.RunAsync(Edf(Q3))).Text("standing"));
        await site.SettleAsync();
        Assert.Equal(2, (await site.Api.RunIdsAsync()).Count);
    }

    [Fact]
    public async Task A_report_that_was_stopped_for_its_file_is_run_again_when_the_file_is_put_back()
    {
        await using var site = await Stage.StartAsync();
        site.Mail.Defers = true;
        await site.RunAsync(ThreeSources);
        await site.Api.WithdrawAsync("edf.csv");
        Assert.Equal("stopped", (await site.Api.ClosedAsync(1))["email"]!.Items("deliveries").Single().Text("status"));

        site.Mail.Defers = false;
        Assert.Equal("published", (await site.RunAsync(Edf(Q3))).Text("standing"));
    }

    [Fact]
    public async Task A_report_with_a_wrong_date_holds_up_no_real_quarter_once_its_file_is_withdrawn()
    {
        static Sample Nodes(int year) => new($"nodes-{year}.csv", "date,id,name,total_assets,outside_assets,net_worth,connectivity,pd\n" + string.Concat(
            Enumerable.Range(1, Banks).Select(bank => $"{year}-12-31,B{bank},Bank {bank} (synthetic),{100_000 * bank},{80_000 * bank},{10_000 * bank},0.3,0.01\n")));

        await using var site = await Stage.StartAsync(new() { ["SystemicRisk:RequiredSources"] = "y9c" });
        JsonNode held = await site.RunAsync(Nodes(2071));
        Assert.StartsWith("nodes-2071.csv, column date: it has rows dated after today", (string?)held["hold"]!.Items("reasons").Single());
        await site.Api.ActAsync(held.Text("id"), "release", HttpStatusCode.Accepted);
        await site.Api.ClosedAsync(held.Text("id"));
        Assert.Contains("2071Q4", Assert.Single(site.Mail.To(Analyst)).Subject);
        await site.Api.WithdrawAsync("nodes-2071.csv");

        JsonNode real = await site.RunAsync(Nodes(2017));
        Assert.Null(real["hold"]);
        Assert.Equal(real.Text("id"), await site.Api.LatestAsync());
    }

    [Fact]
    public async Task A_retracted_report_is_kept_stands_for_nothing_and_its_recipients_can_be_told()
    {
        await using var site = await Stage.StartAsync();
        string first = (await site.RunAsync(ThreeSources)).Text("id");
        string wrong = (await site.RunAsync(Edf(Q3, scale: 1.2))).Text("id");
        Assert.Equal("revised", (await site.Api.RunAsync(first)).Text("standing"));

        JsonNode retracted = await site.Api.ActAsync(wrong, "retract", HttpStatusCode.OK, """{"note": "A <b>test</b> feed."}""");
        await site.SettleAsync();
        Assert.Equal(("retracted", "A <b>test</b> feed.", null), (retracted.Text("standing"), retracted["retraction"]!.Text("note"), retracted["published"]));
        Assert.Equal((first, 2), (await site.Api.LatestAsync(), site.Mail.To(Analyst).Count));
        Assert.NotEmpty(await site.Api.ResultsAsync(retracted));
        Assert.Contains("was retracted", (await site.Api.ActAsync(wrong, "resend", HttpStatusCode.Conflict, ToAll)).Text("detail"));

        foreach (int _ in Enumerable.Range(0, 2))
        {
            await site.Api.ActAsync(wrong, "retract", HttpStatusCode.OK, """{"notify": true}""");
            await site.Api.ClosedAsync(wrong);
        }

        MimeMessage notice = Assert.Single(site.Mail.To(Analyst).Skip(2));
        Assert.Equal(("[SYNTHETIC] Retracted: the systemic risk report for 2019Q3", null), (notice.Subject, notice.HtmlBody));
        Assert.All([$"(run {wrong})", "A <b>test</b> feed.", $"stands for 2019Q3 is run {first}"], words => Assert.Contains(words, notice.TextBody));

        // They have the wrong figures last, so the first ones go to them again.
        await site.Api.WithdrawAsync("edf.csv");
        await site.SettleAsync();
        Assert.Contains($"replaces run {wrong}", site.Mail.To(Analyst)[3].TextBody!.ReplaceLineEndings(" "));
        await site.Api.ActAsync(await site.Api.RerunAsync(""), "retract", HttpStatusCode.Conflict);
        Assert.Empty(site.Mail.To(Operator));
    }
}
