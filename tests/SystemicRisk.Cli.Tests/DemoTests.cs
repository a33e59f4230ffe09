using System.Text.Json.Nodes;
using SystemicRisk.Analysis;
using SystemicRisk.Cli.Demo;
using SystemicRisk.Sources;

namespace SystemicRisk.Cli.Tests;

[Collection(nameof(DemoRun))]
public sealed class DemoTests(DemoRun demo) : IDisposable
{
    private static readonly DemoScale Small = new(new Quarter(2009, 4)) { First = new(2008, 1), Banks = 15, RatedFirms = 15, ListedFirms = 4, Dealers = 4 };

    private readonly Workspace _work = new();

    [Fact]
    public void TheDemoExercisesEveryVariantAndShowsItsCrisis()
    {
        Assert.Equal(demo["report.pdf"], demo.Outcome.Output.Trim());
        Assert.InRange(new FileInfo(demo["report.pdf"]).Length, 100_000, 5_000_000);
        Assert.True((bool)JsonNode.Parse(File.ReadAllText(demo["run.json"]))!["synthetic"]!);

        var results = demo.Results;
        var withRows = results.Keys.Select(key => string.Join(':', key.Split(',', 3)[..2])).ToHashSet();
        Assert.Empty(Catalog.Variants.Select(variant => variant.Key).Except(withRows));
        Assert.All(results.Values, value => Assert.True(double.IsFinite(value)));
        Assert.True(results["nvi,benchmark,2008Q4,system,nvi"] > 5 * results["nvi,benchmark,2005Q4,system,nvi"]);
        Assert.True(results["fire-sale,benchmark,2007Q4,system,av"] > 1.2 * results["fire-sale,benchmark,2013Q4,system,av"]);
    }

    [Fact]
    public void ALaterQuarterAddsToTheHistoryAndChangesNone()
    {
        var files = SyntheticDrops.Write(_work["now"], Small).Where(file => file.StartsWith("y9c", StringComparison.Ordinal)).ToList();
        SyntheticDrops.Write(_work["later"], Small with { Last = Small.Last + 2 });
        Assert.Equal(8, files.Count);
        Assert.All(files, file => Assert.Equal(File.ReadAllText(_work[$"now/{file}"]), File.ReadAllText(_work[$"later/{file}"])));
    }

    [Fact]
    public void EveryFileIsMarkedAndEveryFilingAddsUp()
    {
        var drops = SyntheticDrops.Write(_work["drops"], Small).Select(file => DropReader.ReadFile(_work[$"drops/{file}"], Templates.Default.ReadOptions)).ToList();
        Assert.All(drops, drop => Assert.True(Dataset.Merge([drop]).IsSynthetic, drop.Name));
        Assert.All(Dataset.Merge(drops).Y9c.Values.SelectMany(quarter => quarter.Filings), filing =>
        {
            Assert.Equal(filing["BHCK2170"], filing["BHCK2948"] + filing["BHCK3210"], 1e-6);
            Assert.Equal(filing["BHCK2122"], filing["BHCK5369"] + filing["BHCKB529"], 1e-6);
            Assert.Contains("(SYNTHETIC)", filing.Name);
        });
    }

    public void Dispose() => _work.Dispose();
}
