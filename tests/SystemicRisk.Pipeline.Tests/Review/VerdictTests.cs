using System.Text.Json.Nodes;
using SystemicRisk.Pipeline.Tests.Support;
using static SystemicRisk.Pipeline.Tests.Support.SampleDrops;
using static SystemicRisk.Pipeline.Tests.Support.Site;

namespace SystemicRisk.Pipeline.Tests.Review;

public class VerdictTests
{
    [Fact]
    public async Task The_run_its_record_its_summary_and_its_mail_have_one_verdict()
    {
        await using var site = await Stage.StartAsync();
        JsonNode run = await site.RunAsync(ThreeSources);

        JsonNode verdict = run["verdict"]!, summary = await site.Api.GetAsync($"/api/runs/{run.Text("id")}/summary");

        Assert.Equal(("unknown", "unknown"), (verdict.Text("vulnerability"), verdict.Text("marketStress")));
        Assert.True(JsonNode.DeepEquals(verdict, (await site.Api.GetAsync($"/api/runs/{run.Text("id")}/run.json"))["verdict"]));
        Assert.Equal((verdict.Text("text"), "unknown"), (summary.Text("verdict"), summary.Text("vulnerability")));
        Assert.Contains(verdict.Text("text"), Assert.Single(site.Mail.To(Analyst)).TextBody!.ReplaceLineEndings("\n").Replace("\n\n", " "));
    }
}
