using System.Text;
using System.Text.RegularExpressions;
using SystemicRisk.Analysis.EarlyWarning;
using SystemicRisk.Sources;
using SystemicRisk.TestSupport;

namespace SystemicRisk.Analysis.Tests.Results;

public class MetricTests
{
    private static readonly string Docs = Path.Combine(SharedData.Repository, "docs");

    [Theory]
    [InlineData("r_squared_6m", true)]
    [InlineData("r_squared_18m", true)]
    [InlineData("response_0m", true)]
    [InlineData("r_squared_06m", false)]
    [InlineData("r_squared_m", false)]
    [InlineData("r_squared_6q", false)]
    public void AMetricIsFoundAtAnyHorizon(string name, bool found) => Assert.Equal(found, Catalog.FindMeasure("early-warning")!.Metrics.Find(name) is not null);

    [Fact]
    public void ADeclaredMetricAndItsNameReachTheSameRows()
    {
        var (writer, quarter) = (new ResultWriter("early-warning", "tail-forecast"), new Quarter(2019, 4));
        writer.Add(quarter, "series:nvi", EarlyWarningMetrics.TailFit.At(6), 0.25);
        writer.Add(quarter, "tests", 3);

        var result = writer.Finish();

        Assert.Equal((0.25, 3), (result.Value(quarter, "r_squared_6m", "series:nvi"), result.Value(quarter, EarlyWarningMetrics.Tests)));
    }

    /// <summary>With SYSRISK_RENEW_DOCS set, it writes the page.</summary>
    [Fact]
    public void TheManualsPageOfMetricsIsTheDeclaredOne()
    {
        var page = new StringBuilder("""
            # Metrics

            Every number in the results is one of these. `sysrisk list --metrics`, `GET /api/metrics` and the workbook's sheet
            `definitions` give the same. A fraction of 0.0153 is 1.53%. Each [method's page](methods.md) says which entities and
            periods have a row. A name that ends in `_Nm` has one metric for each horizon in months that the settings choose.

            <!-- Written from the declarations: SYSRISK_RENEW_DOCS=1 dotnet test --filter MetricTests -->

            """);
        var shown = new Dictionary<Metric, string>(ReferenceEqualityComparer.Instance);
        foreach (var measure in Catalog.Measures)
        {
            var borrowed = measure.Metrics.Select(metric => shown.GetValueOrDefault(metric)).OfType<string>().FirstOrDefault();
            var rows = measure.Metrics.Where(metric => shown.TryAdd(metric, measure.Name)).Select(Row).Distinct();
            page.Append($"\n## `{measure.Name}`\n\n{(borrowed is null ? "" : $"Besides those that it shares with `{borrowed}`:\n\n")}");
            page.Append("| Metric | Unit | Riskier | Meaning |\n|---|---|---|---|\n").AppendJoin("", rows);
        }

        string path = Path.Combine(Docs, "metrics.md");
        if (Environment.GetEnvironmentVariable("SYSRISK_RENEW_DOCS") is not null)
        {
            File.WriteAllText(path, page.ToString());
        }

        Assert.Equal(page.ToString(), File.ReadAllText(path));
    }

    [Fact]
    public void TheMethodsPagesNameOnlyDeclaredMetricsAsRows()
    {
        var named = (
            from measure in Catalog.Measures
            let section = Regex.Match(File.ReadAllText(Path.Combine(Docs, "methods", $"{measure.Name}.md")), @"^## Rows\n(.*?)^## ", RegexOptions.Multiline | RegexOptions.Singleline)
            from name in Regex.Matches(section.Value, "`([a-z0-9]+(?:_[a-z0-9]+)+)`").Select(match => match.Groups[1].Value)
            select (measure, name)).ToList();

        Assert.NotEmpty(named);
        Assert.All(named, row => Assert.True(row.measure.Metrics.Find(row.name) is not null, $"{row.measure.Name} has no {row.name}"));
    }

    private static string Row(Metric metric)
    {
        string name = Regex.Replace(metric.Name, @"_\d+m$", "_Nm"), meaning = Regex.Replace(metric.Meaning, @" The horizon is month \d+\.$", "");
        return $"| `{name}` | {metric.Unit.Title()} | {(metric.Riskier == Riskier.Neither ? "" : metric.Riskier)} | {meaning} |\n";
    }
}
