namespace SystemicRisk.Cli.Tests.Compatibility;

/// <summary>Names are taken from rows that are really written, so a metric that is declared and no longer computed counts as gone.</summary>
[Collection(nameof(DemoRun))]
public sealed class ReleasedResultTests(DemoRun demo)
{
    private const string RareVariants = "nvi:benchmark,contagion:benchmark,clearing:concentrated-network,fire-sale:benchmark,repo-fire-sale:benchmark,granger:benchmark";

    private const string RareResults = """
        {
          "clearing": { "scenario_loss": 1, "bankruptcy_cost": 10, "draws": 100 },
          "granger": { "pairs": [{ "from": "SYN001", "to": "SYN002" }] },
          "fire-sale": { "scenarios": { "recapitalize": { "best_injection": 20000 } } },
          "repo-fire-sale": { "scenarios": { "recapitalize": { "best_injection": 20000 } } }
        }
        """;

    [Fact]
    public void Variants() => Baseline.AssertKept("variants.txt", demo.Results.Keys.Select(key => string.Join(':', key.Split(',', 3)[..2])));

    [Fact]
    public async Task Metrics()
    {
        // Without insured deposits, and with these settings, the metrics appear that the demo has no occasion for.
        using var work = new Workspace();
        string[] drops = [.. Directory.GetFileSystemEntries(demo["drops"]).Where(path => Path.GetFileName(path) != "deposits")];
        var outcome = await Workspace.RunAsync(
            ["report", .. drops, "--out", work["out"], "--no-pdf", "--settings", work.Write("settings.json", RareResults), "--only", RareVariants]);
        Assert.True(outcome.Code == 0, outcome.Error);

        var rows = demo.Results.Keys.Concat(Workspace.Results(work["out/results.csv"]).Keys);
        Baseline.AssertKept("metrics.txt", rows.Select(key => $"{key[..key.IndexOf(',')]} {key[(key.LastIndexOf(',') + 1)..]}"));
    }
}
