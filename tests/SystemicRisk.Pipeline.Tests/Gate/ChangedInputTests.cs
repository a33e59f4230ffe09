using System.Net;
using System.Text.Json.Nodes;
using SystemicRisk.Pipeline.Tests.Support;
using SystemicRisk.Sources;
using static SystemicRisk.Pipeline.Tests.Support.SampleDrops;
using static SystemicRisk.Pipeline.Tests.Support.Site;

namespace SystemicRisk.Pipeline.Tests.Gate;

/// <summary>Files change while a report is on its way.</summary>
public class ChangedInputTests
{
    private const string ToAll = """{"email": true}""";

    private static readonly Quarter Q3 = SampleDrops.Quarter;

    [Fact]
    public async Task A_rerun_within_the_quiet_period_does_not_mail_a_file_that_is_then_refused()
    {
        await using var site = await Stage.StartAsync();
        await site.RunAsync(ThreeSources);
        await site.Api.PutAsync(Edf(Q3).Without("9000006,2019-09"));
        await site.Engine.PassAsync(0);

        string id = await site.Api.RerunAsync(ToAll);
        await site.Engine.PassAsync(0);
        Assert.Single(site.Mail.To(Analyst));
        JsonNode waiting = await site.Api.RunAsync(id);
        Assert.Equal(("queued", "waiting"), (waiting.Text("status"), waiting.Text("standing")));

        JsonNode run = await site.Api.ClosedAsync(id);
        Assert.Single(site.Mail.To(Analyst));
        Assert.Equal(("not-delivered", $"Run {id} rests on an upload of edf.csv that has since been refused."), (run.Text("standing"), run.Text("reason")));
    }

    [Theory]
    [InlineData("PlanRun", "withdrawn")]
    [InlineData("PublishRun", "replaced")]
    [InlineData("deferred", "withdrawn")]
    [InlineData("deferred", "replaced")]
    public async Task A_report_whose_file_goes_before_it_arrives_is_never_sent_and_its_correction_is(string stage, string fate)
    {
        await using var site = await Stage.StartAsync();
        site.Engine.Paused.Add(stage);
        site.Mail.Defers = stage == "deferred";
        string wrong = (await site.RunAsync(Filings(Q3), Accounts(Q3), Edf(Q3, scale: 3))).Text("id");

        await (fate == "withdrawn" ? site.Api.WithdrawAsync("edf.csv") : site.Api.PutAsync(Edf(Q3)));
        site.Engine.Paused.Clear();
        site.Mail.Defers = false;
        JsonNode run = await site.Api.ClosedAsync(wrong);
        Assert.DoesNotContain(site.Mail.To(Analyst), message => message.MessageId!.StartsWith(wrong, StringComparison.Ordinal));
        Assert.Equal("not-delivered", run.Text("standing"));

        await site.RunAsync(Edf(Q3));
        await site.SettleAsync();
        Assert.DoesNotContain("Revised", Assert.Single(site.Mail.To(Analyst)).Subject);
        Assert.Contains(site.Mail.To(Operator), notice => notice.Subject == "[SystemicRisk] Not delivered: the report for 2019Q3" && notice.TextBody!.Contains(wrong, StringComparison.Ordinal));
        await site.Api.ActAsync(wrong, "resend", HttpStatusCode.Conflict, ToAll);
    }

    [Fact]
    public async Task A_release_does_not_outrun_a_correction_under_another_name()
    {
        await using var site = await Stage.StartAsync();
        string held = (await site.RunAsync(Filings(Q3), Accounts(Q3), Edf(Q3, scale: 0.01))).Text("id");
        await site.Api.PutAsync(Edf(Q3, scale: 0.02) with { Name = "edf-corrected.csv" });

        await site.Api.ActAsync(held, "release", HttpStatusCode.Conflict);
        await site.Engine.PassAsync(0);
        Assert.Contains("edf-corrected.csv", (await site.Api.ActAsync(held, "release", HttpStatusCode.Conflict)).Text("detail"));
        await site.SettleAsync();
        Assert.Equal("overtaken", (await site.Api.RunAsync(held)).Text("standing"));
        Assert.StartsWith((await site.Api.RunIdsAsync())[1], Assert.Single(site.Mail.To(Analyst)).MessageId);
    }

    [Fact]
    public async Task A_new_doubt_holds_although_a_report_went_out_with_the_same_sentence()
    {
        await using var site = await Stage.StartAsync();
        JsonNode first = await site.RunAsync(Filings(Q3), Accounts(Q3), Edf(Q3, scale: 0.01));
        await site.Api.ActAsync(first.Text("id"), "release", HttpStatusCode.Accepted);
        await site.Api.ClosedAsync(1);

        JsonNode second = await site.RunAsync(Edf(Q3, scale: 0.0101));
        Assert.Single(site.Mail.To(Analyst));
        Assert.Equal(first["hold"]!["reasons"]!.ToJsonString(), second["hold"]!["reasons"]!.ToJsonString());
    }

    [Fact]
    public async Task The_right_bytes_correct_their_namesake_although_they_are_in_force_under_another_name()
    {
        await using var site = await Stage.StartAsync();
        foreach (Sample file in new[] { Edf(Q3, scale: 3), Edf(Q3) with { Name = "edf-right.csv" }, Edf(Q3) })
        {
            await site.Api.PutAsync(file);
            await site.Api.DropsAsync();
        }

        Assert.Equal(["superseded", "duplicate", "accepted"], (await site.Api.DropsAsync()).Select(drop => drop.Text("status")));
    }

    [Fact]
    public async Task A_history_with_one_mistyped_date_is_replaced_by_its_correction()
    {
        static Sample Holdings(int lastYear) => new("holdings.csv", "date,id,name,equity,cash,treasuries,mortgages\n" + string.Concat(
            from quarter in Through(Q3 - 2, Q3)
            from bank in Enumerable.Range(1, Banks)
            let year = (quarter, bank) == (Q3, Banks) ? lastYear : quarter.Year
            select $"{year}-{quarter.LastDay:MM-dd},B{bank},Bank {bank} (synthetic),{(900 * bank) + quarter.Number},{1000 * bank},{3000 + quarter.Number},{6000 * bank}\n"));

        await using var site = await Stage.StartAsync(new() { ["SystemicRisk:RequiredSources"] = "holdings" });
        site.Computes = ["fire-sale:constant-wealth"];
        await site.Api.PutAsync(Holdings(2041));
        await site.Api.DropsAsync();
        JsonNode run = await site.RunAsync(Holdings(2019));

        Assert.Equal(["superseded", "accepted"], (await site.Api.DropsAsync()).Select(drop => drop.Text("status")));
        Assert.Equal(("2019Q3", "published"), (run.Text("quarter"), run.Text("standing")));
    }

    /// <summary>Two new sources side against a file that was mailed. That is a doubt, and no proof that the mailed file is the wrong one.</summary>
    [Fact]
    public async Task A_run_weighs_the_mailed_files_as_the_check_before_it_did()
    {
        static Sample Table(string name, string columns, Func<int, string> cells) =>
            new(name, $"date,{columns}\n" + string.Concat(Enumerable.Range(1, Banks).Select(bank => $"2019-09-30,900000{bank},{cells(bank)}\n")));

        await using var site = await Stage.StartAsync(new() { ["SystemicRisk:RequiredSources"] = "y9c" });
        site.Computes = ["nvi:benchmark", "fire-sale:constant-wealth"];
        await site.RunAsync(Table("nodes.csv", "id,total_assets,outside_assets,net_worth,connectivity,pd", bank => $"{100 * bank},{80 * bank},{10 * bank},0.3,0.01"));
        Assert.Single(site.Mail.To(Analyst));

        JsonNode run = await site.RunAsync(Filings(Q3), Table("books.csv", "rssd,total_assets,total_liabilities", bank => $"{100_000 * bank},{90_000 * bank}"));
        Assert.Equal(("completed", "held"), (run.Text("status"), (string?)run["hold"]?["status"]));
    }
}
