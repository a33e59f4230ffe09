using System.Net;
using System.Text.Json.Nodes;
using MimeKit;
using SystemicRisk.Pipeline.Tests.Support;
using static SystemicRisk.Pipeline.Tests.Support.Site;

namespace SystemicRisk.Pipeline.Tests.Review;

public class ScenarioTests
{
    private const string Board = "board@example.org";

    [Fact]
    public async Task A_mailed_rerun_of_its_own_is_a_scenario_and_stays_out_of_the_chain_of_revisions()
    {
        await using var site = await Stage.StartAsync(new() { ["SystemicRisk:Lists:board:To"] = Board });
        site.Computes = ["nvi:benchmark", "fire-sale:benchmark"];
        await site.Api.PutAsync(SampleDrops.ThreeSources);
        string official = (await site.Api.ClosedAsync(1)).Text("id");

        JsonNode whatIf = await site.Api.ClosedAsync(await site.Api.RerunAsync(
            """{"only": ["fire-sale"], "settings": {"fire-sale": {"shock": 0.05}}, "label": "Five <b>percent", "email": true}"""));
        Assert.Equal(("scenario", "Five <b>percent"), (whatIf.Text("kind"), whatIf.Text("label")));
        Assert.Equal(["It runs only fire-sale.", "The setting fire-sale.shock is 0.05, not 0.01."], whatIf.Items("differences").Select(text => (string)text!));
        MimeMessage scenario = site.Mail.To(Analyst)[1];
        Assert.StartsWith("Scenario \"Five <b>percent\": ", scenario.Subject);
        Assert.DoesNotContain("Revised", scenario.Subject);
        Assert.DoesNotContain("no longer available", scenario.TextBody);
        Assert.DoesNotContain("<b>percent", scenario.HtmlBody);
        Assert.Contains("fire-sale.shock is 0.05", scenario.TextBody);
        List<string> pages = Pdf.Pages(Pdf.AttachedTo(scenario));
        Assert.All(pages, page => Assert.Contains("SCENARIO", page));
        Assert.Contains("fire-sale.shock", pages[0]);
        Assert.Equal(official, (await site.Api.GetAsync("/api/runs/latest")).Text("id"));

        await site.Api.PutAsync(SampleDrops.Edf(SampleDrops.Quarter, scale: 1.1));
        string revised = (await site.Api.ClosedAsync(3)).Text("id");
        Assert.Contains($"replaces run {official}", site.Mail.To(Analyst)[2].TextBody!.ReplaceLineEndings(" "));
        Assert.DoesNotContain("is new", site.Mail.To(Analyst)[2].TextBody);

        // What counts is what a run computes: a setting at its official value is no difference, and files since replaced are one.
        async Task<JsonNode> AskAsync(string body)
        {
            string id = await site.Api.RerunAsync(body);
            return await site.Api.ActAsync(id, "cancel", HttpStatusCode.OK, """{"note": "Only asking."}""");
        }

        Assert.Equal("official", (await AskAsync("""{"settings": {"fire-sale": {"shock": 0.01}}}""")).Text("kind"));
        JsonNode old = await AskAsync($$"""{"inputsOf": "{{official}}", "email": true}""");
        Assert.Equal("It uses files that are not the accepted ones: edf.csv.", (string)old.Items("differences").First()!);
        Assert.Equal(("failed", "It was cancelled. Only asking."), (old.Text("status"), old.Text("error")));
        await site.Api.ClosedAsync(old.Text("id"));
        await site.Api.ActAsync(revised, "cancel", HttpStatusCode.Conflict);

        await site.Api.ActAsync(revised, "resend", HttpStatusCode.BadRequest, """{"email": ["stranger@example.org"]}""");
        await site.Api.ActAsync(revised, "resend", HttpStatusCode.Accepted, """{"email": ["board"]}""");
        await site.Api.ClosedAsync(revised);
        Assert.Equal((3, 4, 0), (site.Mail.To(Analyst).Count, site.Mail.To(Board).Count, site.Mail.To(Operator).Count));
        Assert.Equal(Pdf.AttachedTo(site.Mail.To(Board)[2]), Pdf.AttachedTo(site.Mail.To(Board)[3]));
        Assert.NotEqual(site.Mail.To(Board)[2].MessageId, site.Mail.To(Board)[3].MessageId);

        Assert.Equal(SampleDrops.Edf(SampleDrops.Quarter, scale: 1.1).Bytes, await site.Api.Http.GetByteArrayAsync("/api/drops/edf.csv"));
        string superseded = (await site.Api.DropsAsync()).Single(drop => drop.Text("status") == "superseded").Text("id");
        Assert.Equal(SampleDrops.Edf(SampleDrops.Quarter).Bytes, await site.Api.Http.GetByteArrayAsync($"/api/drops/edf.csv?id={superseded}"));
        Assert.Equal(HttpStatusCode.NotFound, (await site.Api.Http.GetAsync("/api/drops/other.csv")).StatusCode);
    }
}
