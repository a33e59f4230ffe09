using System.Net;
using System.Text.Json.Nodes;
using SystemicRisk.Pipeline.Tests.Support;

namespace SystemicRisk.Pipeline.Tests.Http;

public class FollowUpRouteTests
{
    [Fact]
    public async Task Sheets_and_exhibits_carry_the_marks_of_the_runs_standing_and_no_rerun_is_put_before_the_report()
    {
        await using Stage site = await Stage.StartAsync(new() { ["SystemicRisk:ConsoleUrl"] = "https://risk.example.org/api/console" });
        ApiClient api = site.Api;
        string published = (await site.RunAsync(SampleDrops.ThreeSources)).Text("id");
        string held = (await site.RunAsync(SampleDrops.Edf(SampleDrops.Quarter, scale: 2))).Text("id");
        Assert.EndsWith($"https://risk.example.org/api/console#/runs/{held}", site.Mail.To(Site.Operator)[^1].TextBody!.TrimEnd());
        string rerun = (await api.ClosedAsync(await api.RerunAsync("{}"))).Text("id");

        async Task<string> StateAsync(string id)
        {
            JsonNode run = await api.RunAsync(id);
            string marks = (await api.Http.GetStringAsync($"/api/runs/{id}/exhibits/nvi-coverage.csv")).Split('\n')[1];
            string sheet = Pdf.Pages(await api.Http.GetByteArrayAsync($"/api/runs/{id}/sheet.pdf?firm=bank 6"))[0];
            Assert.All(run.Items("marks"), mark => Assert.Contains($"{mark} synthetic", marks));
            Assert.Equal(run.Items("marks").Any(), sheet.Contains("DRAFT") || sheet.Contains("NOT PUBLISHED") || sheet.Contains("REVISED"));
            return $"{string.Join(' ', run.Items("marks"))}: {string.Join(' ', run.Items("actions"))}";
        }

        Assert.Equal([": resend retract", "draft: release discard", "unpublished: send"], [await StateAsync(published), await StateAsync(held), await StateAsync(rerun)]);
        Assert.Equal(published, (await api.GetAsync("/api/runs?limit=1")).Text("foremost"));
        Assert.Null((await api.GetAsync("/api/runs?quarter=2019Q2"))["foremost"]);

        await api.ActAsync(held, "release", HttpStatusCode.Accepted);
        await site.SettleAsync();
        Assert.Equal(["revised: retract", ": resend retract"], [await StateAsync(published), await StateAsync(held)]);
        Assert.Equal(held, (await api.RunAsync(published)).Text("revisedBy"));

        foreach ((string route, HttpStatusCode status, string detail) in new[]
        {
            ("sheet.pdf?firm=Bonk 6", HttpStatusCode.BadRequest, "The nearest are Bank 6"),
            ("series?measure=nvi&metric=pd&firm=9000007", HttpStatusCode.NotFound, "The nearest is Bank"),
            ("exhibits/nvi-coverag.svg", HttpStatusCode.NotFound, "The nearest is nvi-coverage.svg"),
            ("explain?measure=nvi", HttpStatusCode.BadRequest, "no headline figure with an earlier value"),
        })
        {
            using HttpResponseMessage refused = await api.Http.GetAsync($"/api/runs/{held}/{route}");
            Assert.Equal((route, status), (route, refused.StatusCode));
            Assert.Contains(detail, JsonNode.Parse(await refused.Content.ReadAsStringAsync())!.Text("detail"));
        }
    }
}
