using System.Net;
using System.Text.Json.Nodes;
using MimeKit;
using SystemicRisk.Pipeline.Tests.Support;
using SystemicRisk.Sources;
using static SystemicRisk.Pipeline.Tests.Support.Site;

namespace SystemicRisk.Pipeline.Tests.Review;

/// <summary>Doubtful inputs, through <c>serve</c> to the mail server.</summary>
public class HoldTests
{
    private static readonly Quarter Q3 = SampleDrops.Quarter;

    [Fact]
    public async Task A_large_revision_is_held_with_a_draft_and_reminders_until_it_is_overtaken_discarded_or_released()
    {
        await using var site = await Stage.StartAsync(new() { ["SystemicRisk:HoldReminderHours"] = "1" });
        await site.Api.PutAsync(SampleDrops.ThreeSources);
        string mailed = (await site.Api.ClosedAsync(1)).Text("id");

        await site.Api.PutAsync(SampleDrops.Edf(Q3, scale: 2));
        JsonNode held = await site.Api.ClosedAsync(2);
        string first = held.Text("id");
        Assert.Equal(("completed", "held"), (held.Text("status"), held["hold"]!.Text("status")));
        MimeMessage notice = site.Mail.To(Operator)[0];
        Assert.Equal("[SystemicRisk] Held for review: 2019Q3", notice.Subject);
        Assert.Contains($"That was run {mailed}, and any change of over 25% is held.", notice.TextBody);
        Assert.All(Pdf.Pages(Pdf.AttachedTo(notice)), page => Assert.Contains("DRAFT", page));
        Assert.Equal(Pdf.AttachedTo(notice), await site.Api.Http.GetByteArrayAsync($"/api/runs/{first}/report.pdf"));
        Assert.Equal(mailed, (await site.Api.GetAsync("/api/runs/latest")).Text("id"));
        await site.Api.ActAsync(first, "resend", HttpStatusCode.Conflict, """{"email": true}""");
        await site.Engine.PassAsync(3600);
        await site.UntilAsync("a reminder", () => site.Mail.To(Operator).Any(message => message.Subject == "[SystemicRisk] Still held for review: 2019Q3"));

        // A small step from the held file is still a large one from what the stakeholders have.
        await site.Api.PutAsync(SampleDrops.Edf(Q3, scale: 2.1));
        string second = (await site.Api.ClosedAsync(3)).Text("id");
        Assert.Equal(second, (await site.Api.GetAsync($"/api/runs/{first}"))["hold"]!.Text("overtakenBy"));
        Assert.Contains("overtaken", (await site.Api.ActAsync(first, "release", HttpStatusCode.Conflict)).Text("detail"));

        JsonNode discarded = (await site.Api.ActAsync(second, "discard", HttpStatusCode.OK, """{"note": "The vendor's test feed."}"""))["hold"]!;
        Assert.Equal(("discarded", "The vendor's test feed."), (discarded.Text("status"), discarded.Text("note")));
        Assert.True((DateTimeOffset)discarded["settled"]! > (DateTimeOffset)discarded["since"]!);
        await site.Api.ActAsync(second, "release", HttpStatusCode.Conflict);
        Assert.Single(site.Mail.To(Analyst));

        await site.Api.PutAsync(SampleDrops.Edf(Q3, scale: 2.2));
        string third = (await site.Api.ClosedAsync(4)).Text("id");
        HttpResponseMessage[] answers = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => site.Api.Http.PostAsync($"/api/runs/{third}/release", null)));
        Assert.Equal([202, 409, 409, 409], answers.Select(answer => (int)answer.StatusCode).Order());
        await site.Api.ClosedAsync(third);
        await site.SettleAsync();

        Assert.Equal(2, site.Mail.To(Analyst).Count);
        MimeMessage revision = site.Mail.To(Analyst)[1];
        Assert.Contains($"replaces run {mailed}", revision.TextBody!.ReplaceLineEndings(" "));
        Assert.All(Pdf.Pages(Pdf.AttachedTo(revision)), page => Assert.DoesNotContain("DRAFT", page));
        Assert.Equal(third, (await site.Api.GetAsync("/api/runs/latest?quarter=2019Q3")).Text("id"));
        Assert.Contains("has been revised", (await site.Api.ActAsync(mailed, "resend", HttpStatusCode.Conflict, """{"email": true}""")).Text("detail"));
    }

    [Fact]
    public async Task A_crisis_goes_out_a_vanished_firm_does_not_and_a_doubt_that_was_released_holds_no_small_revision()
    {
        const string Gone = "9000002";
        await using var site = await Stage.StartAsync();
        await site.Api.PutAsync([.. SampleDrops.ThreeSources, SampleDrops.Prices(Q3)]);
        await site.Api.ClosedAsync(1);

        await site.Api.PutAsync(SampleDrops.Filings(Q3 + 1), SampleDrops.Accounts(Q3 + 1), SampleDrops.Edf(Q3 + 1, scale: 20), SampleDrops.Prices(Q3 + 1, scale: 0.55));
        Assert.Null((await site.Api.ClosedAsync(2))["hold"]);

        await site.Api.PutAsync(SampleDrops.Filings(Q3 + 2).Without(Gone), SampleDrops.Accounts(Q3 + 2), SampleDrops.Edf(Q3 + 2, scale: 18).Without(Gone));
        JsonNode held = await site.Api.ClosedAsync(3);
        Assert.Contains($"({Gone}). No input says why.", (string)held["hold"]!.Items("reasons").Single()!);
        Assert.Equal(2, site.Mail.To(Analyst).Count);

        await site.Api.ActAsync(held.Text("id"), "release", HttpStatusCode.Accepted);
        await site.Api.ClosedAsync(3);
        await site.Api.PutAsync(SampleDrops.Edf(Q3 + 2, scale: 19).Without(Gone));
        Assert.Null((await site.Api.ClosedAsync(4))["hold"]);
        Assert.Equal(4, site.Mail.To(Analyst).Count);
    }

    [Fact]
    public async Task A_first_file_that_was_wrong_is_held_and_its_correction_is_taken_under_the_same_name()
    {
        await using var site = await Stage.StartAsync();
        await site.Api.PutAsync(SampleDrops.Filings(Q3), SampleDrops.Accounts(Q3), SampleDrops.Edf(Q3, scale: 0.01));
        Assert.StartsWith("edf.csv: most default probabilities are below", (string)(await site.Api.ClosedAsync(1))["hold"]!.Items("reasons").Single()!);

        await site.Api.PutAsync(SampleDrops.Edf(Q3));
        JsonNode corrected = await site.Api.ClosedAsync(2);
        Assert.Equal(SampleDrops.ResultsOf(SampleDrops.ThreeSources, site.Computes), await site.Api.ResultsAsync(corrected));
        Assert.DoesNotContain("Revised", Assert.Single(site.Mail.To(Analyst)).Subject);

        // A file that the mailed report rests on, and that nothing replaces.
        using HttpResponseMessage withdrawn = await site.Api.Http.DeleteAsync("/api/drops/bhcf201909.txt");
        Assert.Equal(corrected.Text("id"), JsonNode.Parse(await withdrawn.Content.ReadAsStringAsync())!.Items("lostSources").Single().Text("runId"));
        await site.UntilAsync("the notice", () => site.Mail.To(Operator).Any(message => message.Subject == "[SystemicRisk] Mailed report without its source: 2019Q3"));
    }

    [Theory]
    [InlineData("always", 1, true)]
    [InlineData("never", 0.01, false)]
    public async Task The_setting_overrules_the_checks(string policy, double scale, bool isHeld)
    {
        await using var site = await Stage.StartAsync(new() { ["SystemicRisk:Hold"] = policy });
        await site.Api.PutAsync(SampleDrops.Filings(Q3), SampleDrops.Accounts(Q3), SampleDrops.Edf(Q3, scale: scale));
        Assert.Equal(isHeld, (await site.Api.ClosedAsync(1))["hold"] is not null);
        Assert.Equal(isHeld ? 0 : 1, site.Mail.To(Analyst).Count);
    }

    [Fact]
    public async Task A_partial_quarter_does_not_count_until_the_whole_file_comes()
    {
        await using var site = await Stage.StartAsync();
        await site.Api.PutAsync(SampleDrops.ThreeSources);
        await site.Api.ClosedAsync(1);

        await site.Api.PutAsync(SampleDrops.Filings(Q3 + 1).Without("9000005", "9000006"), SampleDrops.Accounts(Q3 + 1) with { Name = "z1-new.csv" }, SampleDrops.Edf(Q3 + 1));
        await site.UntilAsync("the notice", () => site.Mail.To(Operator).Count > 0);
        await site.SettleAsync();
        Assert.Equal("[SystemicRisk] Incomplete: FR Y-9C filings of 2019Q4", Assert.Single(site.Mail.To(Operator)).Subject);
        JsonNode drops = await site.Api.GetAsync("/api/drops");
        Assert.Equal(("2019Q3", "y9c"), (drops.Text("ready"), (string)drops["waiting"]!.Items("missing").Single()!));
        Assert.Contains("52% of the assets", drops.Items("drops").Single(drop => drop["incomplete"] is not null).Text("reason"));
        using HttpResponseMessage byName = await site.Api.PostAsync("""{"quarter": "2019Q4"}""");
        Assert.Equal(HttpStatusCode.BadRequest, byName.StatusCode);
        Assert.Contains("2019Q4 are incomplete", await byName.Content.ReadAsStringAsync());
        Assert.Single(site.Mail.To(Analyst));

        await site.Api.PutAsync(SampleDrops.Filings(Q3 + 1));
        await site.UntilAsync("the report", () => site.Mail.To(Analyst).Count == 2);
        Assert.Contains("2019Q4", site.Mail.To(Analyst)[1].Subject);
    }

    [Fact]
    public async Task A_rerun_that_is_to_be_mailed_is_held_until_a_person_has_accepted_its_doubts()
    {
        await using var site = await Stage.StartAsync();
        await site.Api.PutAsync(SampleDrops.Filings(Q3), SampleDrops.Edf(Q3, scale: 0.01));
        await site.Api.DropsAsync();

        JsonNode unseen = await site.Api.ClosedAsync(await site.Api.RerunAsync("""{"email": true}"""));
        Assert.Equal("held", unseen["hold"]!.Text("status"));
        Assert.Empty(site.Mail.To(Analyst));

        // Asking again accepts nothing.
        string again = (await site.Api.ClosedAsync(await site.Api.RerunAsync("""{"email": true}"""))).Text("id");
        Assert.Empty(site.Mail.To(Analyst));
        Assert.Equal(again, (await site.Api.RunAsync(unseen.Text("id")))["hold"]!.Text("overtakenBy"));

        // Nor is a scenario on the same files a way round.
        JsonNode scenario = await site.Api.ClosedAsync(await site.Api.RerunAsync("""{"only": "nvi:beta-second", "email": true}"""));
        Assert.Contains($"It has the same files as run {again}, which is held for review.", scenario["hold"]!.Items("reasons").Select(reason => (string?)reason));

        await site.Api.ActAsync(again, "release", HttpStatusCode.Accepted);
        await site.Api.ClosedAsync(again);
        Assert.Null((await site.Api.ClosedAsync(await site.Api.RerunAsync("""{"only": "nvi:beta-second", "email": true}""")))["hold"]);
        Assert.Equal(2, site.Mail.To(Analyst).Count);
    }

    [Fact]
    public async Task A_release_accepts_only_the_doubts_that_the_hold_showed()
    {
        await using var site = await Stage.StartAsync();
        string held = (await site.RunAsync(SampleDrops.Filings(Q3), SampleDrops.Accounts(Q3), SampleDrops.Edf(Q3, scale: 0.01))).Text("id");
        await site.RunAsync(SampleDrops.Filings(Q3 + 1), SampleDrops.Accounts(Q3 + 1), SampleDrops.Edf(Q3 + 1, scale: 0.01) with { Name = "edf-q4.csv" });
        string next = (await site.Api.RunIdsAsync())[^1];
        await site.Api.ActAsync(next, "release", HttpStatusCode.Accepted);
        await site.Api.ClosedAsync(next);

        Assert.Contains("It reports 2019Q3, although 2019Q4 has been mailed.", (await site.Api.ActAsync(held, "release", HttpStatusCode.Conflict)).Text("detail"));
        Assert.StartsWith("It reports 2019Q3", (string)(await site.Api.RunAsync(held))["hold"]!.Items("reasons").First()!);
        await site.Api.ActAsync(held, "release", HttpStatusCode.Accepted);
        Assert.Equal("published", (await site.Api.ClosedAsync(held)).Text("standing"));
        Assert.Equal(next, await site.Api.LatestAsync());
    }
}
