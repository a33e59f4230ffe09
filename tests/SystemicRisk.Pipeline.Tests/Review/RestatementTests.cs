using System.Net;
using System.Text.Json.Nodes;
using SystemicRisk.Pipeline.Tests.Support;
using SystemicRisk.Sources;
using static SystemicRisk.Pipeline.Tests.Support.SampleDrops;
using static SystemicRisk.Pipeline.Tests.Support.Site;

namespace SystemicRisk.Pipeline.Tests.Review;

/// <summary>The next quarter comes with a history of EDFs that is not the one that was mailed.</summary>
public class RestatementTests
{
    private static readonly Quarter Q3 = SampleDrops.Quarter, Q4 = Q3 + 1;

    [Fact]
    public async Task A_history_that_is_ten_times_too_high_is_held_and_its_correction_goes_out_with_what_little_it_restates()
    {
        await using var site = await Stage.StartAsync();
        string mailed = (await site.RunAsync(ThreeSources)).Text("id");

        JsonNode held = await site.RunAsync(Filings(Q4), Accounts(Q4), Edf(Q3, Q4, scale: 10));
        Assert.Matches(
            $"^Network Vulnerability Index for 2019Q3 is now .*, and was mailed as .* run {mailed}.* may be in z1.csv, edf.csv.* checks.breaks",
            (string?)held["hold"]!.Items("reasons").Single());
        string draft = Pdf.Pages(Pdf.AttachedTo(Assert.Single(site.Mail.To(Operator))))[0];
        Assert.Contains("Restated.", draft);
        Assert.DoesNotContain("passed their", draft);

        Assert.Equal("published", (await site.RunAsync(Edf(Q3, Q4, scale: 1.1))).Text("standing"));
        Assert.Contains("Restated. Network Vulnerability Index for 2019Q3 is now", LastMail(site));
        Assert.Contains("Restated.", Pdf.Pages(Pdf.AttachedTo(site.Mail.To(Analyst)[1]))[0]);

        // What has been stated is the past from then on.
        await site.RunAsync(Filings(Q4 + 1), Accounts(Q4 + 1), Edf(Q3, Q4 + 1, scale: 1.1));
        Assert.Equal(3, site.Mail.To(Analyst).Count);
        Assert.DoesNotContain("Restated.", LastMail(site));
    }

    [Fact]
    public async Task A_revision_that_takes_a_headline_away_is_held_and_an_edition_hears_only_of_its_own_measures()
    {
        await using var site = await Stage.StartAsync(new() { ["SystemicRisk:Lists:board:To"] = "chair@example.org", ["SystemicRisk:Lists:board:Sections"] = "summary, fire-sale" });
        site.Computes = ["nvi:benchmark", "fire-sale:benchmark"];
        await site.RunAsync(ThreeSources);
        await site.RunAsync(Edf(Q3, scale: 1.1));
        Assert.Contains("Restated. Network", LastMail(site));
        Assert.DoesNotContain("Network Vulnerability", site.Mail.To("chair@example.org")[^1].TextBody);

        site.Computes = ["fire-sale:benchmark"];
        JsonNode held = await site.RunAsync(Edf(Q3, scale: 1.15));
        Assert.StartsWith("This revision has no Network Vulnerability Index for 2019Q3", (string?)held["hold"]!.Items("reasons").Single());
    }

    [Fact]
    public async Task A_new_vendors_history_is_declared_once_and_excuses_no_later_one()
    {
        await using var site = await Stage.StartAsync(Declared(wholeHistory: true));
        await site.RunAsync(Filings(Q3), Accounts(Q3), Edf(Q3, scale: 4));

        Assert.Equal("published", (await site.RunAsync(Filings(Q4), Accounts(Q4), Edf(Q3, Q4, scale: 0.1))).Text("standing"));
        Assert.All(["Restated. Network", "Changes in firms and sources. The whole history of the EDFs is on a new basis: Another vendor."], words => Assert.Contains(words, LastMail(site)));
        Assert.Equal("held", (await site.RunAsync(Edf(Q3, Q4, scale: 0.3))).Text("standing"));
    }

    [Fact]
    public async Task A_new_vendors_quarter_is_shown_as_a_break_and_not_as_a_fall_in_risk()
    {
        await using var site = await Stage.StartAsync(Declared(wholeHistory: false));
        await site.RunAsync(Filings(Q3), Accounts(Q3), Edf(Q3, scale: 4));

        JsonNode run = await site.RunAsync(Filings(Q4), Accounts(Q4), Edf(Q4, scale: 0.1));
        Assert.Equal("published", run.Text("standing"));
        Assert.Contains("Changes in firms and sources. The EDFs are on a new basis from 2019Q4: Another vendor.", LastMail(site));
        Assert.DoesNotMatch(@"fallen|fell|−\d", LastMail(site));
        JsonNode series = await site.Api.GetAsync($"/api/runs/{run.Text("id")}/series?measure=nvi&metric=nvi");
        Assert.Equal("2019Q4", (string?)series.Items("breaks").Single());
    }

    [Fact]
    public async Task A_doubt_that_only_the_results_show_holds_the_report_and_its_release_holds_good()
    {
        // The largest bank's repo borrowing has gained a digit's worth, and is still less than its liabilities.
        Sample filings = Filings(Q4);
        string[] lines = filings.Text.TrimEnd().Split('\n'), largest = lines[^1].Split('^');
        largest[Array.IndexOf(lines[0].Split('^'), "BHCKB995")] = "400000000";

        await using var site = await Stage.StartAsync();
        site.Computes = ["contagion:benchmark"];
        await site.RunAsync(ThreeSources);
        JsonNode held = await site.RunAsync(filings with { Text = string.Join('\n', [.. lines[..^1], string.Join('^', largest), ""]) }, Accounts(Q4), Edf(Q4));
        Assert.All(held["hold"]!.Items("reasons"), reason => Assert.Matches(@"^bhcf201912\.txt: the headline .* mostly through Bank 6 .*no other source shows", (string?)reason));

        await site.Api.ActAsync(held.Text("id"), "release", HttpStatusCode.Accepted);
        Assert.Equal("published", (await site.Api.ClosedAsync(held.Text("id"))).Text("standing"));
        Assert.Contains("The inputs are in doubt", LastMail(site));
        Assert.Null((await site.RunAsync(Edf(Q4, scale: 1.1)))["hold"]);
    }

    private static string LastMail(Stage site) => site.Mail.To(Analyst)[^1].TextBody!.ReplaceLineEndings(" ");

    private static Dictionary<string, string?> Declared(bool wholeHistory) => new()
    {
        ["SystemicRisk:Settings"] =
            $$$"""{"checks": {"breaks": [{"source": "edf", "quarter": "2019Q4", "reason": "Another vendor", "whole_history": {{{(wholeHistory ? "true" : "false")}}}}]}}""",
    };
}
