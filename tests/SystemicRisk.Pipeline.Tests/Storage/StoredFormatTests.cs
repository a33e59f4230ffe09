using System.Globalization;
using System.Text.Json.Nodes;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Storage;
using SystemicRisk.Pipeline.Tests.Support;
using SystemicRisk.Sources;
using static SystemicRisk.Pipeline.Tests.Support.Site;

namespace SystemicRisk.Pipeline.Tests.Storage;

/// <summary>An upgrade finds the account as an earlier release left it. A sample, once committed, is never made again.</summary>
public class StoredFormatTests
{
    /// <summary>A revision with fewer would lack a headline, and be held.</summary>
    private static readonly string[] Benchmarks = [.. Catalog.Variants.Where(variant => Catalog.IsBenchmark(variant.Measure, variant.Name)).Select(variant => variant.Key)];

    public static TheoryData<int> Formats => [.. Enumerable.Range(1, StoredFormat.Version)];

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task A_stored_account_can_be_listed_queried_and_revised(int format)
    {
        string path = AccountSample.PathOf($"format-{format}");
        await using var site = await Stage.StartAsync();
        if (!File.Exists(path))
        {
            site.Computes = null;
            await MakeSampleAsync(site, path);
            Assert.Fail($"There was no sample of format {format}. Commit {path} to the tests' Storage/Fixtures folder.");
        }

        site.Computes = Benchmarks;
        AccountSample sample = await AccountSample.RestoreAsync(site.Storage, path);

        Assert.Equal(["accepted", "accepted", "accepted", "refused"], (await site.Api.DropsAsync()).Select(drop => drop.Text("status")));
        Assert.Equal(
            [InputKind.Y9c, InputKind.FinancialAccounts, InputKind.Edf],
            sample.Blobs.Where(blob => blob.Name.Contains("/parsed-", StringComparison.Ordinal))
                .SelectMany(blob => ParsedDropFormat.Read(new MemoryStream(blob.Bytes)).Kinds).Order());

        JsonNode old = await site.Api.ClosedAsync(1);
        Assert.Equal(("published", "sent"), (old.Text("standing"), old["email"]!.Items("deliveries").Single().Text("status")));
        Assert.Equal(
            (await site.Api.ResultsAsync(old)).Split('\n')[1..^1].Select(line => double.Parse(line.Split(',')[^1], CultureInfo.InvariantCulture)).Order(),
            (await site.Api.GetAsync($"/api/runs/{old.Text("id")}/results?limit=100000")).Items("results").Select(row => (double)row["value"]!).Order());

        // The console's views are made from the stored rows.
        JsonNode stored = (await site.Api.GetAsync($"/api/runs/{old.Text("id")}/results?measure=nvi&variant=benchmark&metric=nvi")).Items("results").Single();
        JsonNode point = (await site.Api.GetAsync($"/api/runs/{old.Text("id")}/series?measure=nvi&metric=nvi")).Items("points").Single();
        JsonNode headline = (await site.Api.GetAsync($"/api/runs/{old.Text("id")}/summary")).Items("dashboard").First()["headline"]!;
        Assert.All([point, headline], shown => Assert.Equal((double)stored["value"]!, (double)shown["value"]!));

        await site.Api.PutAsync(SampleDrops.Edf(SampleDrops.Quarter, scale: 1.2));
        JsonNode revised = await site.Api.ClosedAsync(2);

        Assert.Equal(("completed", 3), (revised.Text("status"), revised.Items("inputs").Count()));
        Assert.Contains($"replaces run {old.Text("id")}", Assert.Single(site.Mail.To(Analyst)).TextBody!.ReplaceLineEndings(" "));
        Assert.NotEqual(0, (int)(await site.Api.GetAsync($"/api/runs/{old.Text("id")}/diff/{revised.Text("id")}"))["total"]!);
    }

    /// <summary>The first release mailed a report and a what-if, and was killed while it computed a revision.</summary>
    [Fact]
    public async Task An_account_left_in_the_middle_of_a_run_goes_on_and_its_what_if_is_known_for_a_scenario()
    {
        await using var site = await Stage.StartAsync();
        site.Computes = Benchmarks;
        await AccountSample.RestoreAsync(site.Storage, AccountSample.PathOf("interrupted-format-1"));
        await site.UntilAsync("the revision", () => site.Mail.To(Analyst).Count > 0);

        List<JsonNode> runs = [.. (await site.Api.GetAsync("/api/runs")).Items("runs").Reverse()];
        Assert.Equal(["official completed", "scenario completed", "official failed", "official completed"], runs.Select(run => $"{run["kind"]} {run["status"]}"));
        Assert.Contains($"replaces run {runs[0].Text("id")}", Assert.Single(site.Mail.To(Analyst)).TextBody!.ReplaceLineEndings(" "));
    }

    private static async Task MakeSampleAsync(Stage site, string path)
    {
        await site.Api.PutAsync([.. SampleDrops.ThreeSources, new("notes.txt", "Not a table.\n")]);
        await site.Api.ClosedAsync(1);
        await site.SettleAsync();
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        await AccountSample.SaveAsync(site.Storage, path);
    }
}
