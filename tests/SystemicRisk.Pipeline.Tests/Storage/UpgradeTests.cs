using System.Net;
using System.Text.Json.Nodes;
using SystemicRisk.Pipeline.Tests.Support;
using static SystemicRisk.Pipeline.Tests.Support.Site;

namespace SystemicRisk.Pipeline.Tests.Storage;

/// <summary>An upgrade finds a report on its way. Format 1 had no holds.</summary>
public class UpgradeTests
{
    [Theory]
    [InlineData("release")]
    [InlineData("correct")]
    public async Task A_hold_of_format_2_stays_until_it_is_released_or_overtaken(string action)
    {
        await using var site = await Stage.StartAsync();
        await AccountSample.RestoreAsync(site.Storage, AccountSample.PathOf("held-format-2"));
        await site.SettleAsync();
        JsonNode held = Assert.Single((await site.Api.GetAsync("/api/runs")).Items("runs"));
        Assert.Equal("held", held.Text("standing"));
        Assert.StartsWith("edf.csv: most default probabilities are below", (string?)held["hold"]!["reasons"]![0]);
        await site.Api.ActAsync(held.Text("id"), "resend", HttpStatusCode.Conflict, """{"email": true}""");

        await (action == "release" ? site.Api.ActAsync(held.Text("id"), action, HttpStatusCode.Accepted) : site.RunAsync(SampleDrops.Edf(SampleDrops.Quarter)));
        Assert.Equal(action == "release" ? "published" : "overtaken", (await site.Api.ClosedAsync(1)).Text("standing"));
        Assert.StartsWith((await site.Api.LatestAsync())!, Assert.Single(site.Mail.To(Analyst)).MessageId);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(2, true)]
    public async Task Stuck_mail_is_not_yet_published_and_goes_once_unless_its_file_is_withdrawn(int format, bool isWithdrawn)
    {
        await using var site = await Stage.StartAsync();
        await (format == 2
            ? AccountSample.RestoreAsync(site.Storage, AccountSample.PathOf("stuck-format-2"))
            : AccountSample.RestoreAsync(site.Storage, AccountSample.PathOf("format-1"), (_, json) => json.Replace("\"sent\"", "\"retrying\"").Replace("\"closed\":true", "\"closed\":false")));
        JsonNode stuck = Assert.Single((await site.Api.GetAsync("/api/runs")).Items("runs"));
        Assert.Equal(("sending", null), (stuck.Text("standing"), await site.Api.LatestAsync()));

        // The first sample was stored without its PDF.
        var pdf = site.Storage.Reports.GetBlobClient($"{stuck.Text("id")}/report.pdf");
        _ = format == 1 ? await pdf.UploadAsync(new BinaryData("%PDF-")) : null;
        await (isWithdrawn ? site.Api.WithdrawAsync("edf.csv") : Task.CompletedTask);
        site.Clock.Advance(90);
        JsonNode run = await site.Api.ClosedAsync(1);
        await site.SettleAsync();

        Assert.Equal(isWithdrawn ? ("not-delivered", 0) : ("published", 1), (run.Text("standing"), site.Mail.To(Analyst).Count));
        Assert.Single(await site.Api.RunIdsAsync());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task A_report_that_had_bounced_is_not_delivered_and_is_not_sent_by_the_upgrade(int format)
    {
        await using var site = await Stage.StartAsync();
        await AccountSample.RestoreAsync(site.Storage, AccountSample.PathOf($"format-{format}"), (_, json) => json.Replace("\"sent\"", "\"bounced\""));
        await site.SettleAsync();

        Assert.Equal("not-delivered", Assert.Single((await site.Api.GetAsync("/api/runs")).Items("runs")).Text("standing"));
        Assert.Null(await site.Api.LatestAsync());
        Assert.Empty(site.Mail.To(Analyst));
    }
}
