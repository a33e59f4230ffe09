using System.Text.Json.Nodes;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Review;
using SystemicRisk.Pipeline.Tests.Support;
using SystemicRisk.Sources;
using SystemicRisk.TestSupport;
using static SystemicRisk.Pipeline.Tests.Support.Site;

namespace SystemicRisk.Pipeline.Tests.Review;

/// <summary>The faults that real files have had, and real files that have none.</summary>
public class RealDataTests
{
    [SharedFact]
    public async Task Of_us_2019_neither_edfs_divided_by_100_nor_market_values_in_dollars_reach_the_stakeholders()
    {
        await using var site = await Stage.StartAsync();
        List<Sample> files = [.. Paths("us-2019").Select(Sample.Read)];
        await site.Api.PutAsync(files);
        Assert.Null((await site.Api.ClosedAsync(1))["hold"]);

        Sample edfs = files.Single(file => file.Name == "edf-from-cds.csv").Scaled(0.01m, column => column == "edf_pct");
        Sample prices = files.Single(file => file.Name == "equity.csv");
        await site.Api.PutAsync(edfs, prices.Scaled(1e6m, column => column == "market_cap"), prices.Scaled(1e-3m, column => column == "market_cap") with { Name = "billions.csv" });
        await site.UntilAsync("three notices", () => site.Mail.To(Operator).Count == 3);
        await site.SettleAsync();

        var refused = (await site.Api.DropsAsync()).Where(drop => drop.Text("status") == "refused").ToDictionary(drop => drop.Text("name"), drop => drop.Text("reason"));
        Assert.Contains("about 1/100 of that in edf-from-cds.csv (of ", refused["edf-from-cds.csv"]);
        Assert.Contains("no firm can be above", refused["equity.csv"]);
        Assert.Contains("about 1/1,000 of", refused["billions.csv"]);
        Assert.Single(await site.Api.RunIdsAsync());
        Assert.Single(site.Mail.To(Analyst));
    }

    [SharedFact]
    public async Task The_ffiecs_file_of_four_filers_starts_no_report()
    {
        await using var site = await Stage.StartAsync(new() { ["SystemicRisk:RequiredSources"] = "y9c" });
        site.Computes = ["fair-value:benchmark"];
        await site.Api.PutAsync(Paths("us-2021-2025").Where(path => !path.Contains("BHCF", StringComparison.Ordinal) || path.Contains("BHCF2025", StringComparison.Ordinal)).Select(Sample.Read));
        Assert.Null((await site.Api.ClosedAsync(1))["hold"]);

        await site.Api.PutAsync(Sample.Read(SharedData.PathOf("data/layouts/y9c/BHCF20251231.ZIP")));
        await site.UntilAsync("the notice", () => site.Mail.To(Operator).Count > 0);
        await site.SettleAsync();

        Assert.Contains("they lack 378 of the 382 firms of 2025Q3", Assert.Single(site.Mail.To(Operator)).TextBody!.ReplaceLineEndings(" "));
        JsonNode drops = await site.Api.GetAsync("/api/drops");
        Assert.Equal(("2025Q3", "2025Q4"), (drops.Text("ready"), drops.Items("drops").First().Items("incomplete").Single().Text("quarter")));
        Assert.Contains("2025Q3", Assert.Single(site.Mail.To(Analyst)).Subject);
    }

    [SharedFact]
    public void Of_18_real_quarters_only_the_one_that_lost_silicon_valley_bank_is_in_doubt()
    {
        List<ParsedDrop> drops = Read("us-2021-2025");
        List<Quarter> quarters = [.. drops.SelectMany(drop => drop.Quarters(InputKind.Y9c)).Order()];
        Assert.Equal(18, quarters.Count);
        string reason = Assert.Single(quarters.SelectMany(quarter => ReasonsIn(drops, quarter)));
        Assert.StartsWith("2023Q1: Among the 20 largest firms of 2022Q4, gone from the FR Y-9C filings: SVB ", reason);
        Assert.EndsWith("(1031449). No input says why.", reason);
    }

    [SharedTheory]
    [InlineData("us-2019", "2007Q3 2008Q1 2008Q3 2008Q4 2009Q1 2009Q2 2010Q1 2011Q3 2018Q3 2019Q1 2019Q3")]
    [InlineData("us-2025", "2020Q1 2020Q3 2025Q3")]
    [InlineData("paper-2016q4", "2016Q4")]
    [InlineData("y9c-2016q4", "2016Q4")]
    public void Sound_data_is_in_no_doubt_even_in_a_crisis(string folder, string quarters)
    {
        List<ParsedDrop> drops = Read(folder);
        Assert.Empty(Dataset.Merge(drops).Incomplete);
        Assert.Empty(quarters.Split(' ').SelectMany(quarter => ReasonsIn(drops, Quarter.Parse(quarter))));
    }

    private static IEnumerable<string> ReasonsIn(List<ParsedDrop> drops, Quarter quarter) =>
        from doubt in RunRecord.From(RunContext.Create(drops, null, quarter), ResultSet.Empty).Doubts
        select $"{quarter}: {InputDoubts.Of(doubt, InputDoubts.KeyOf(doubt, [], quarter, new([]))).Text}";

    private static IEnumerable<string> Paths(string folder) => DropReader.FilesUnder(SharedData.PathOf($"data/{folder}"));

    private static List<ParsedDrop> Read(string folder) => [.. Paths(folder).Select(path => DropReader.ReadFile(path, Templates.Default.ReadOptions))];
}
