using System.Net;
using System.Text.Json.Nodes;
using SystemicRisk.Pipeline.Tests.Support;
using SystemicRisk.Sources;
using static SystemicRisk.Pipeline.Tests.Support.SampleDrops;
using static SystemicRisk.Pipeline.Tests.Support.Site;

namespace SystemicRisk.Pipeline.Tests.Gate;

/// <summary>A report is published when somebody has it, and nobody has it twice.</summary>
public class DeliveryTests
{
    private const string ToAll = """{"email": true}""";

    private static readonly Quarter Q3 = SampleDrops.Quarter;

    [Theory]
    [InlineData("bounces", "550")]
    [InlineData("fails", "Try again later.")]
    [InlineData("is followed by a discarded run", "edf.csv that has since been replaced")]
    public async Task A_report_that_reached_nobody_is_not_published_and_the_operators_are_told(string mail, string cause)
    {
        await using var site = await Stage.StartAsync(mail == "bounces" ? new() { ["SystemicRisk:Lists:analysts:To"] = "nobody@example.org" } : null);
        site.Mail.Defers = mail != "bounces";
        string id = (await site.RunAsync(ThreeSources)).Text("id");
        if (mail == "fails")
        {
            // The third attempt is the last, and the notice of that is still being tried.
            site.Engine.MostAttempts = 3;
            await site.Engine.PassAsync(7);
        }
        else if (mail != "bounces")
        {
            // The correction has lost a bank.
            JsonNode held = await site.RunAsync(Edf(Q3).Without("9000001"));
            await site.Api.ActAsync(held.Text("id"), "discard", HttpStatusCode.OK);
        }

        site.Mail.Defers = false;
        JsonNode run = await site.Api.ClosedAsync(id);
        Assert.Null(await site.Api.LatestAsync());
        Assert.Null(run["published"]);
        Assert.Equal("not-delivered", run.Text("standing"));
        Assert.Contains(cause, run.Text("reason"));

        await site.Engine.PassAsync(3600);
        Assert.Contains(cause, site.Mail.To(Operator).Single(notice => notice.Subject == "[SystemicRisk] Not delivered: the report for 2019Q3").TextBody);
    }

    [Fact]
    public async Task Stuck_mail_is_not_superseded_by_the_next_quarter_whose_files_only_add_to_its_own()
    {
        await using var site = await Stage.StartAsync();
        site.Mail.Defers = true;
        await site.RunAsync(ThreeSources);
        string next = (await site.RunAsync(Filings(Q3 + 1), Accounts(Q3 + 1), Edf(Q3, Q3 + 1))).Text("id");

        site.Mail.Defers = false;
        await site.Engine.PassAsync(60);
        Assert.Equal(2, site.Mail.To(Analyst).Count);
        Assert.Equal(["published", "published"], (await site.Api.GetAsync("/api/runs")).Items("runs").Select(run => run.Text("standing")));
        Assert.Equal(next, await site.Api.LatestAsync());
    }

    [Fact]
    public async Task A_resend_gives_no_second_copy_while_mail_is_stuck_or_when_it_is_repeated_unless_that_is_meant()
    {
        await using var site = await Stage.StartAsync();
        site.Mail.Defers = true;
        string id = (await site.RunAsync(ThreeSources)).Text("id");
        async Task<int> CopiesAfterAsync(string body, double seconds = 60)
        {
            await site.Api.ActAsync(id, "resend", HttpStatusCode.Accepted, body);
            site.Mail.Defers = false;
            await site.Engine.PassAsync(seconds);
            return site.Mail.To(Analyst).Count;
        }

        Assert.Equal(1, await CopiesAfterAsync(ToAll, seconds: 3600));
        Assert.Equal(2, await CopiesAfterAsync(ToAll));
        Assert.Equal(2, await CopiesAfterAsync("""{"email": ["analysts"]}"""));
        Assert.Equal(3, await CopiesAfterAsync("""{"email": true, "again": true}"""));
    }

    [Fact]
    public async Task The_notice_of_a_hold_does_not_follow_its_release()
    {
        await using var site = await Stage.StartAsync(new() { ["SystemicRisk:Hold"] = "always" });
        site.Mail.Defers = true;
        string id = (await site.RunAsync(ThreeSources)).Text("id");
        await site.Api.ActAsync(id, "release", HttpStatusCode.Accepted);

        site.Mail.Defers = false;
        await site.Engine.PassAsync(60);
        Assert.Empty(site.Mail.To(Operator));
        Assert.Single(site.Mail.To(Analyst));
        Assert.Equal(["hold superseded", "report sent"], (await site.Api.RunAsync(id))["email"]!.Items("deliveries").Select(delivery => $"{delivery["message"]} {delivery["status"]}"));
    }

    [Fact]
    public async Task Someone_on_two_lists_gets_one_message_with_the_sections_of_both()
    {
        await using var site = await Stage.StartAsync(new()
        {
            ["SystemicRisk:Lists:analysts:To"] = $"deputy@example.org, {Analyst}",
            ["SystemicRisk:Lists:analysts:Sections"] = "nvi",
            ["SystemicRisk:Lists:board:To"] = $"chair@example.org, {Analyst}",
            ["SystemicRisk:Lists:board:Sections"] = "fire-sale",
        });
        site.Computes = ["nvi:benchmark", "fire-sale:benchmark"];
        await site.RunAsync(ThreeSources);

        int PagesTo(string address) => Pdf.Pages(Pdf.AttachedTo(Assert.Single(site.Mail.To(address)))).Count;
        Assert.True(PagesTo(Analyst) > Math.Max(PagesTo("chair@example.org"), PagesTo("deputy@example.org")));
    }
}
