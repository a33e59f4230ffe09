using System.Net;
using System.Text.Json.Nodes;
using SystemicRisk.Pipeline.Tests.Support;
using SystemicRisk.Sources;
using static SystemicRisk.Pipeline.Tests.Support.SampleDrops;
using static SystemicRisk.Pipeline.Tests.Support.Site;

namespace SystemicRisk.Pipeline.Tests.Gate;

/// <summary>What daily fetching brings: series that grow, and small revisions.</summary>
public class QuietChangeTests
{
    private static readonly Quarter Q3 = SampleDrops.Quarter;

    [Theory]
    [InlineData(1, "published")]
    [InlineData(0.01, "held")]
    public async Task Data_after_the_quarter_starts_no_run_and_stops_no_report(double scale, string standing)
    {
        await using var site = await Stage.StartAsync();
        string id = (await site.RunAsync(Filings(Q3), Accounts(Q3), Edf(Q3, scale: scale), Daily("VIXCLS", 0), Daily("DGS10", 0))).Text("id");
        foreach (Sample grown in new[] { Daily("VIXCLS", 1), Daily("DGS10", 1), Daily("VIXCLS", 2) })
        {
            await site.RunAsync(grown);
            await site.SettleAsync();
        }

        Assert.Equal([id], await site.Api.RunIdsAsync());
        Assert.Equal(standing, (await site.Api.RunAsync(id)).Text("standing"));
        Assert.Equal(1, site.Mail.To(Analyst).Count + site.Mail.To(Operator).Count);
        await site.Api.ActAsync(id, standing == "held" ? "release" : "resend", HttpStatusCode.Accepted, standing == "held" ? "" : """{"email": true}""");
    }

    [Fact]
    public async Task Nor_does_it_start_a_run_again_that_was_cancelled()
    {
        await using var site = await Stage.StartAsync();
        site.Engine.Paused.Add("PlanRun");
        string id = (await site.RunAsync([.. ThreeSources, Daily("VIXCLS", 0)])).Text("id");
        await site.Api.ActAsync(id, "cancel", HttpStatusCode.OK);
        site.Engine.Paused.Clear();
        await site.RunAsync(Daily("VIXCLS", 1));
        await site.SettleAsync();
        Assert.Equal([id], await site.Api.RunIdsAsync());
        Assert.Equal("published", (await site.RunAsync(Daily("VIXCLS", 1))).Text("standing"));
    }

    [Fact]
    public async Task A_grown_file_that_takes_back_a_correction_does_start_one()
    {
        await using var site = await Stage.StartAsync();
        await site.RunAsync([.. ThreeSources, Daily("VIXCLS", 0), new("fix.csv", "observation_date,VIXCLS\n2019-09-30,17\n")]);
        await site.RunAsync(Daily("VIXCLS", 1));
        Assert.Equal(2, (await site.Api.RunIdsAsync()).Count);
    }

    [Fact]
    public async Task So_does_the_correction_of_a_date_in_the_future()
    {
        await using var site = await Stage.StartAsync();
        Sample misdated = Daily("VIXCLS", 0) with { Text = $"{Daily("VIXCLS", 0).Text}2062-01-02,20\n" };
        Assert.Equal("held", (await site.RunAsync([.. ThreeSources, misdated])).Text("standing"));
        Assert.Equal("published", (await site.RunAsync(Daily("VIXCLS", 1))).Text("standing"));
    }

    [Fact]
    public async Task A_revision_is_mailed_only_once_a_printed_figure_has_moved()
    {
        await using var site = await Stage.StartAsync();
        JsonNode first = await site.RunAsync(Filings(Q3), Accounts(Q3), Edf(Q3, scale: 1.0013)), unseen = await site.RunAsync(Edf(Q3, scale: 1.001301));
        Assert.NotEqual(await site.Api.ResultsAsync(first), await site.Api.ResultsAsync(unseen));
        Assert.Equal(("unchanged", first.Text("id")), (unseen.Text("standing"), await site.Api.LatestAsync()));
        Assert.Single(site.Mail.To(Analyst));
        Assert.Empty(site.Mail.To(Operator));

        Assert.Equal("published", (await site.RunAsync(Edf(Q3, scale: 1.05))).Text("standing"));
        Assert.Contains("Revised", site.Mail.To(Analyst)[1].Subject);
    }

    [Fact]
    public async Task A_message_that_is_too_large_at_its_sender_bounces()
    {
        await using var site = await Stage.StartAsync();
        site.Mail.RefusesSize = true;
        JsonNode run = await site.RunAsync(ThreeSources);
        Assert.Equal(("not-delivered", "bounced"), (run.Text("standing"), run["email"]!.Items("deliveries").First(delivery => delivery.Text("recipient") == Analyst).Text("status")));
    }

    private static Sample Daily(string series, int laterDays) => new($"{series}.csv", $"observation_date,{series}\n" + string.Concat(
        Enumerable.Range(-3, 4 + laterDays).Select(day => $"{Q3.LastDay.AddDays(day):O},{15 + day}\n")));
}
