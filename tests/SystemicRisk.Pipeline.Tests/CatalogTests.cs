using System.Collections.Concurrent;
using System.IO.Compression;
using System.Text.Json.Nodes;
using SystemicRisk.Analysis;
using SystemicRisk.Cli;
using SystemicRisk.Cli.Demo;
using SystemicRisk.Pipeline.Tests.Support;
using static SystemicRisk.Pipeline.Tests.Support.Site;

namespace SystemicRisk.Pipeline.Tests;

/// <summary>The whole catalog through the pipeline, on the demo's kinds of file.</summary>
public sealed class CatalogTests : IDisposable
{
    private const string SmallBlocks = """{"granger": {"million_tests_per_block": 0.05}}""";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("sysrisk-test-");

    [Fact]
    public async Task Every_measure_gives_the_command_lines_bytes_with_granger_in_blocks_and_early_warning_second()
    {
        string zip = Path.Combine(_folder.FullName, "drops.zip"), drops = Path.Combine(_folder.FullName, "drops"), output = Path.Combine(_folder.FullName, "out");
        SyntheticDrops.Write(drops, new(SampleDrops.Quarter) { First = new(2006, 1), Banks = 30, RatedFirms = 30, ListedFirms = 8, Dealers = 6 });
        await ZipFile.CreateFromDirectoryAsync(drops, zip);
        Assert.Equal(0, await CommandLine.RunAsync(["report", zip, "--out", output, "--no-pdf"], TextWriter.Null, TextWriter.Null));

        await using var site = await Deployment.StartAsync(new() { ["SystemicRisk:Settings"] = SmallBlocks });
        ConcurrentDictionary<string, bool> blocks = [];
        site.Faults.After = call => _ = call.IsWrite && call.Path.Contains("/blocks/granger.003abenchmark/", StringComparison.Ordinal) && blocks.TryAdd(call.Path, true);
        await site.Storage.Drops.GetBlobClient("drops.zip").UploadAsync(zip);
        JsonNode run = await site.Api.ClosedAsync(1);

        string results = await site.Api.ResultsAsync(run);
        Assert.Empty(run.Items("failed"));
        Assert.Equal(await File.ReadAllTextAsync(Path.Combine(output, "results.csv")), results);
        Assert.All(Catalog.Measures, measure => Assert.Contains($"\n{measure.Name},", results));
        Assert.All(Catalog.Variants.Where(variant => variant.Stage == 2), variant => Assert.Contains($"\n{variant.Measure},{variant.Name},", results));
        Assert.InRange(blocks.Count, 2, 16);
        Assert.Empty(await site.Storage.Reports.GetBlobsAsync(new() { Prefix = $"{run.Text("id")}/blocks/" }).ToListAsync());

        // The email carries page one in both bodies, and the workbook is there to fetch.
        MimeKit.MimeMessage message = Assert.Single(site.Mail.To(Analyst));
        Assert.StartsWith("[SYNTHETIC]", message.Subject);
        JsonNode nvi = (await site.Api.GetAsync($"/api/runs/{run.Text("id")}/results?measure=nvi&variant=benchmark&period=2019Q3&entity=system&metric=nvi")).Items("results").Single();
        Assert.All([message.TextBody, message.HtmlBody], body => Assert.Contains($"{(double)nvi["value"]! * 100:F2}%", body));
        await using var workbook = new ZipArchive(new MemoryStream(await site.Api.Http.GetByteArrayAsync($"/api/runs/{run.Text("id")}/results.xlsx")));
        Assert.InRange(workbook.Entries.Count(entry => entry.FullName.StartsWith("xl/worksheets/sheet", StringComparison.Ordinal)), Catalog.Measures.Count, 100);
    }

    public void Dispose() => _folder.Delete(recursive: true);
}
