using System.Globalization;
using CsvHelper;
using SystemicRisk.Analysis;

namespace SystemicRisk.Cli.Tests;

[Collection(nameof(DemoRun))]
public class MetricListTests(DemoRun demo)
{
    [Fact]
    public async Task EveryMetricOfTheDemoIsListedWithUnitAndMeaning()
    {
        var outcome = await Workspace.RunAsync("list", "--metrics");
        using var csv = new CsvReader(new StringReader(outcome.Output), CultureInfo.InvariantCulture);
        var listed = csv.GetRecords(new { measure = "", metric = "", unit = "", meaning = "" }).ToDictionary(row => (row.measure, row.metric));

        Assert.StartsWith("measure,metric,unit,meaning\n", outcome.Output);
        Assert.Empty(Written().Except(listed.Keys));
        Assert.All(listed.Values, row => Assert.True(row.unit.Length > 0 && row.meaning.EndsWith('.'), row.metric));
        Assert.Equal("USD millions", listed[("market", "srisk")].unit);
        Assert.EndsWith("Lower is riskier.", listed[("merton", "distance_to_default")].meaning);
    }

    [Fact]
    public void ValuesInTheDemoFitTheirUnits()
    {
        var misfits =
            from row in demo.Results
            let unit = Catalog.FindMeasure(row.Key[..row.Key.IndexOf(',')])!.Metrics.Find(row.Key[(row.Key.LastIndexOf(',') + 1)..])!.Unit
            where !(unit switch
            {
                MetricUnit.Count => row.Value >= 0 && double.IsInteger(row.Value),
                MetricUnit.Rank => row.Value >= 1 && double.IsInteger(row.Value),
                MetricUnit.Flag => row.Value is 0 or 1,
                MetricUnit.PValue => row.Value is >= 0 and <= 1,
                MetricUnit.Correlation => Math.Abs(row.Value) <= 1 + 1e-12,
                _ => true,
            })
            select row;

        Assert.Empty(misfits.Take(5));
    }

    private HashSet<(string, string)> Written() => [.. demo.Results.Keys.Select(key => (key[..key.IndexOf(',')], key[(key.LastIndexOf(',') + 1)..]))];
}
